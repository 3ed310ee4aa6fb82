import { followPointer, type KeyboardMouse, MOUSE_BUTTONS } from './keyboard-mouse.js';
import { type TerminalEvent, type TerminalKey, TerminalParser } from './terminal-keys.js';
import { type TerminalInput, TerminalMode, type TerminalOutput } from './terminal-mode.js';
import { TerminalPresses } from './terminal-presses.js';
import type { Wanted } from './windows.js';

/** A terminal gives the pointer's place in cells, which are about this many pixels. */
const CELL = { width: 8, height: 16 };

const [MOVED, WHEEL, FURTHER_BUTTONS] = [32, 64, 128];

/** How long a lone ESC may be the start of a sequence that a slow link has split. */
const ESCAPE_TIME = 150;

/** A paste whose end has not come by then never will. */
const PASTE_TIME = 1000;

/** For a terminal that does not mark pasted text: nobody types so many different keys between two reads. */
function looksPasted(events: readonly TerminalEvent[]): boolean {
  const typed = events.flatMap((event) => (event.type === 'key' && event.isText ? event.code : []));
  return typed.length >= 6 && new Set(typed).size >= 4;
}

export interface TerminalOptions extends Wanted {
  readonly output: TerminalOutput | undefined;
  readonly keyTimeout: number;
}

/** `stop` restores the terminal. */
export function listenToTerminal(
  input: TerminalInput,
  keyboardMouse: KeyboardMouse,
  options: TerminalOptions,
): { setPaused(isPaused: boolean): void; stop(): void } {
  const parser = new TerminalParser();
  const decoder = new TextDecoder();
  const pointer = followPointer(keyboardMouse);
  const presses = new TerminalPresses(keyboardMouse, options.keyTimeout, () => mode.askAboutReleases());

  let flushTimer: ReturnType<typeof setTimeout> | undefined;

  const onKey = (key: TerminalKey, isPasted: boolean): void => {
    if (key.withControl && ['KeyC', 'KeyZ'].includes(key.code) && key.action !== 'release') {
      keyboardMouse.releaseAll();
      // A prompt that the program shows meanwhile sees to these itself.
      if (!mode.isPaused || input.listenerCount('data') === 1) mode.pressControl(key.code);
    }
    if (options.keyboard && !isPasted && !mode.isPaused) presses.apply(key);
  };
  const onMouse = ({ bits, x, y, isRelease }: TerminalEvent & { type: 'mouse' }): void => {
    const number = bits & 3;
    pointer({ x: x * CELL.width, y: y * CELL.height });
    if (bits & WHEEL) keyboardMouse.turnWheel([0, 0, -1, 1][number]!, [-1, 1, 0, 0][number]!);
    else if (!(bits & MOVED))
      keyboardMouse.setButton(MOUSE_BUTTONS[number + (bits & FURTHER_BUTTONS ? 3 : 0)], !isRelease);
  };
  const onData = (chunk: Uint8Array | string): void => {
    clearTimeout(flushTimer);
    handle(parser.parse(typeof chunk === 'string' ? chunk : decoder.decode(chunk, { stream: true })));
    const { awaits } = parser;
    if (awaits) flushTimer = setTimeout(() => handle(parser.flush()), awaits === 'paste' ? PASTE_TIME : ESCAPE_TIME);
  };
  const handle = (events: readonly TerminalEvent[]): void => {
    const isPasted = looksPasted(events);
    for (const event of events) {
      if (event.type === 'key') onKey(event, isPasted);
      else if (event.type === 'kitty') presses.setHasReleases(event.hasReleases);
      else if (event.type === 'blur') keyboardMouse.releaseAll();
      else if (options.mouse) onMouse(event);
    }
  };
  const onEnd = (): void => keyboardMouse.releaseAll();

  const mode = new TerminalMode(input, options.output, options);
  input.on('data', onData);
  input.on('end', onEnd);
  input.resume();
  return {
    setPaused(isPaused) {
      if (isPaused === mode.isPaused) return;
      presses.close();
      keyboardMouse.releaseAll();
      mode.setPaused(isPaused);
      // A readline interface pauses the stream as it closes.
      if (!isPaused) input.resume();
    },
    stop() {
      clearTimeout(flushTimer);
      presses.close();
      input.off('data', onData);
      input.off('end', onEnd);
      mode.close();
      if (input.listenerCount('data') === 0) input.pause();
    },
  };
}
