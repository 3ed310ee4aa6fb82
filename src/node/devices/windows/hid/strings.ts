/** A device's name and serial number. Threads of the pool ask for them, since some devices never answer. */
import { clearTimeout, setTimeout } from 'node:timers';
import { debug, tryTo } from '../../../../portable/util/debug.js';
import { wideText, type WindowsCall } from '../../../ffi/windows-library.js';
import { blockFor } from '../../../system/block.js';
import { openFile, windows } from './kernel32.js';

/**
 * In milliseconds. A device that works answers in a few. A refusal shows only through the event loop, so a program that is
 * starting waits this long for one, once for all its pads.
 */
const PATIENCE_AT_START = 25;
const GIVE_UP_AFTER = 1000;

/** All of Konami's are known to hang. */
const KONAMI = 0x1ccf;

export class DeviceStrings {
  /** Whether the device may be listed. One that is plugged in later waits for its answers, so that the game need not. */
  isReady: boolean;
  /** Counts the answers that came after the empty text had been taken for them. */
  revision = 0;
  readonly name: () => string = () => '';
  readonly serial: () => string = () => '';
  readonly #calls: Promise<unknown>[] = [];
  readonly #deadline: number;

  /** `changed` is called when `isReady` or `revision` may have. */
  constructor(path: string, vendorId: number, isStarting: boolean, changed: () => void) {
    // A device that is held can still be opened with no access asked for.
    const handle = vendorId === KONAMI ? null : tryTo('open a HID device for its name', () => openFile(path, 0));
    this.isReady = isStarting || handle === null;
    this.#deadline = isStarting ? performance.now() + PATIENCE_AT_START : 0;
    if (handle === null) return;
    this.name = this.#ask(windows().HidD_GetProductString, handle);
    this.serial = this.#ask(windows().HidD_GetSerialNumberString, handle);
    const ready = (): void => {
      this.isReady = true;
      changed();
    };
    const giveUp = setTimeout(() => {
      debug(`${path} has not told its name and serial number`);
      windows().CancelIoEx(handle, 0);
      ready();
    }, GIVE_UP_AFTER).unref();
    void Promise.all(this.#calls).then(() => {
      clearTimeout(giveUp);
      windows().CloseHandle(handle);
      ready();
    });
  }

  #ask(call: WindowsCall, handle: number): () => string {
    const text = Buffer.alloc(254);
    let hasEnded = false;
    let taken: string | undefined;
    const ended = (): void => {
      hasEnded = true;
      if (taken !== undefined && taken !== wideText(text)) this.revision++;
    };
    this.#calls.push(call.later(handle, text, text.length).then(ended));
    return () => {
      // The text shows the answer while the event loop is blocked. It is taken a moment later, when it is all there.
      for (
        let isFilled = false;
        !hasEnded && !isFilled && taken === undefined && performance.now() < this.#deadline;
        blockFor(1)
      )
        isFilled = text.readUInt16LE() !== 0;
      taken ??= wideText(text);
      return wideText(text);
    };
  }
}
