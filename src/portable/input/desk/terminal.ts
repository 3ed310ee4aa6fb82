import { type Desk, followPointer, MOUSE_BUTTONS } from './desk.js';
import { type TerminalEvent, TerminalParser } from './terminal-keys.js';
import { type TerminalInput, TerminalMode, type TerminalOutput } from './terminal-mode.js';
import type { Wanted } from './windows.js';

/** Longer than the usual waits before a key repeats: X11's 660 ms is the longest. */
export const DEFAULT_KEY_TIMEOUT = 700;

/** Once a key repeats, it does so many times a second. */
const REPEAT_TIMEOUT = 150;

/** A terminal gives the pointer's place in cells, which are about this many pixels. */
const CELL = { width: 8, height: 16 };

const [MOVED, WHEEL, FURTHER_BUTTONS] = [32, 64, 128];

export interface TerminalOptions extends Wanted {
  readonly output: TerminalOutput | undefined;
  readonly keyTimeout: number;
}

/** Returns a function that stops listening and restores the terminal. */
export function listenToTerminal(input: TerminalInput, desk: Desk, options: TerminalOptions): () => void {
  const parser = new TerminalParser();
  const decoder = new TextDecoder();
  const pointer = followPointer(desk);
  const timeouts = new Map<string, ReturnType<typeof setTimeout>>();
  let hasReleases = false;

  const onKey = ({ code, withControl, action }: TerminalEvent & { type: 'key' }): void => {
    hasReleases ||= action !== undefined;
    clearTimeout(timeouts.get(code));
    if (withControl && ['KeyC', 'KeyZ'].includes(code) && action !== 'release') {
      desk.releaseAll();
      mode.pressControl(code);
    }
    if (!options.keyboard || action === 'repeat') return;
    const timeout = desk.keys.has(code) ? Math.min(options.keyTimeout, REPEAT_TIMEOUT) : options.keyTimeout;
    desk.setKey(code, action !== 'release');
    if (!hasReleases)
      timeouts.set(
        code,
        setTimeout(() => desk.setKey(code, false), timeout),
      );
  };
  const onMouse = ({ bits, x, y, isRelease }: TerminalEvent & { type: 'mouse' }): void => {
    const number = bits & 3;
    pointer({ x: x * CELL.width, y: y * CELL.height });
    if (bits & WHEEL) desk.turnWheel([0, 0, -1, 1][number]!, [-1, 1, 0, 0][number]!);
    else if (!(bits & MOVED)) desk.setButton(MOUSE_BUTTONS[number + (bits & FURTHER_BUTTONS ? 3 : 0)], !isRelease);
  };
  const onData = (chunk: Uint8Array | string): void => {
    for (const event of parser.parse(typeof chunk === 'string' ? chunk : decoder.decode(chunk, { stream: true }))) {
      if (event.type === 'key') onKey(event);
      else if (event.type === 'kitty') hasReleases = event.hasReleases;
      else if (event.type === 'blur') desk.releaseAll();
      else if (options.mouse) onMouse(event);
    }
  };
  const onEnd = (): void => desk.releaseAll();

  const mode = new TerminalMode(input, options.output, options);
  input.on('data', onData);
  input.on('end', onEnd);
  input.resume();
  return () => {
    for (const timeout of timeouts.values()) clearTimeout(timeout);
    input.off('data', onData);
    input.off('end', onEnd);
    mode.close();
    if (input.listenerCount('data') === 0) input.pause();
  };
}
