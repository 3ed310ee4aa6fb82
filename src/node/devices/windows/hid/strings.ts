/** A device's name and serial number. Some devices hang when they are asked, so a thread of the pool asks. */
import { clearTimeout, setTimeout } from 'node:timers';
import { debug, tryTo } from '../../../../portable/checks/debug.js';
import { blockFor } from '../../../system/block.js';
import { wideText, type WindowsCall } from '../../../system/windows-library.js';
import { openFile, windows } from './kernel32.js';

/** In milliseconds. A device that works answers in a few. */
const PATIENCE = 250;

/** All of Konami's are known to hang. */
const KONAMI = 0x1ccf;

/** Each waits for its answer, until the patience has run out, and is empty without one. */
export function askStrings(path: string, vendorId: number): Record<'name' | 'serial', () => string> {
  // A device that is held can still be opened with no access asked for.
  const handle = vendorId === KONAMI ? null : tryTo('open a HID device for its name', () => openFile(path, 0));
  if (handle === null) return { name: () => '', serial: () => '' };
  const deadline = performance.now() + PATIENCE;
  const calls: Promise<unknown>[] = [];
  const ask = (call: WindowsCall): (() => string) => {
    const text = Buffer.alloc(254);
    let hasEnded = false;
    let answer: string | undefined;
    calls.push(call.later(handle, text, text.length).then(() => (hasEnded = true)));
    return () => {
      // The text shows the answer while the event loop is blocked. It is taken a moment later, when it is all there.
      for (
        let isFilled = false;
        answer === undefined && !hasEnded && !isFilled && performance.now() < deadline;
        blockFor(1)
      )
        isFilled = text.readUInt16LE() !== 0;
      return (answer ??= wideText(text));
    };
  };
  const strings = { name: ask(windows().HidD_GetProductString), serial: ask(windows().HidD_GetSerialNumberString) };
  const giveUp = setTimeout(() => {
    debug(`${path} has not told its name and serial number`);
    windows().CancelIoEx(handle, 0);
  }, 4 * PATIENCE).unref();
  void Promise.all(calls).then(() => {
    clearTimeout(giveUp);
    windows().CloseHandle(handle);
  });
  return strings;
}
