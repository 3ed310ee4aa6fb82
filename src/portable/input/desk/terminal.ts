import { type Desk, followPointer, MOUSE_BUTTONS } from './desk.js';
import { type TerminalEvent, type TerminalKey, TerminalParser } from './terminal-keys.js';
import { type TerminalInput, TerminalMode, type TerminalOutput } from './terminal-mode.js';
import { TerminalPresses } from './terminal-presses.js';
import type { Wanted } from './windows.js';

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
  const presses = new TerminalPresses(desk, options.keyTimeout, () => mode.askAboutReleases());

  const onKey = (key: TerminalKey): void => {
    if (key.withControl && ['KeyC', 'KeyZ'].includes(key.code) && key.action !== 'release') {
      desk.releaseAll();
      mode.pressControl(key.code);
    }
    if (options.keyboard) presses.apply(key);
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
      else if (event.type === 'kitty') presses.setHasReleases(event.hasReleases);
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
    presses.close();
    input.off('data', onData);
    input.off('end', onEnd);
    mode.close();
    if (input.listenerCount('data') === 0) input.pause();
  };
}
