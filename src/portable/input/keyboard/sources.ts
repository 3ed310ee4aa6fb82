import { aNumber, satisfying } from '../../util/arguments.js';
import type { KeyboardMouse } from './keyboard-mouse.js';
import type { TerminalInput, TerminalOutput } from './terminal-mode.js';
import { DEFAULT_KEY_TIMEOUT } from './terminal-presses.js';
import { listenToTerminal } from './terminal.js';
import { type DomTarget, type Emitter, listenToDom, listenToSdlWindow } from './windows.js';

/** A page's window or any other `EventTarget`, a window of @kmamal/sdl, or a terminal's input stream. */
export type KeyboardMouseSource = DomTarget | Emitter;

export interface KeyboardMouseOptions {
  /** Where keys come from. */
  keyboard?: KeyboardMouseSource;
  /** Where the mouse comes from. By default `keyboard`, unless that is a terminal, whose mouse selects text. */
  mouse?: KeyboardMouseSource;
  /** Milliseconds for which a key counts as held in a terminal that reports no releases. By default 700. */
  keyTimeout?: number;
  /** The terminal's output, where it is not `process.stdout`. */
  terminalOutput?: TerminalOutput;
}

const hasMethod = (value: unknown, name: string): boolean =>
  typeof (value as Record<string, unknown> | null)?.[name] === 'function';
const isStream = (source: unknown): source is TerminalInput => hasMethod(source, 'on') && hasMethod(source, 'resume');
const isDomTarget = (source: unknown): source is DomTarget => hasMethod(source, 'addEventListener');

const aSource = satisfying<KeyboardMouseSource>(
  "an EventTarget, a window of @kmamal/sdl or a terminal's input stream",
  (value) => isDomTarget(value) || (hasMethod(value, 'on') && hasMethod(value, 'off')),
);

export const KEYBOARD_MOUSE_OPTIONS = {
  keyboard: aSource,
  mouse: aSource,
  keyTimeout: aNumber(1, 60_000),
  terminalOutput: satisfying<TerminalOutput>('a writable stream', (value) => hasMethod(value, 'write')),
};

export interface KeyboardMouseListening {
  /** Lets the program use a terminal for something else meanwhile. */
  setPaused(isPaused: boolean): void;
  stop(): void;
}

export function listenToKeyboardMouse(
  keyboardMouse: KeyboardMouse,
  options: KeyboardMouseOptions,
): KeyboardMouseListening {
  const { keyboard, mouse = isStream(keyboard) ? undefined : keyboard, keyTimeout = DEFAULT_KEY_TIMEOUT } = options;
  const sources = [...new Set([keyboard, mouse])].flatMap((source): Partial<KeyboardMouseListening>[] => {
    const wanted = { keyboard: source === keyboard, mouse: source === mouse };
    if (!source) return [];
    if (isDomTarget(source)) return [{ stop: listenToDom(source, keyboardMouse, wanted) }];
    if (!isStream(source)) return [{ stop: listenToSdlWindow(source, keyboardMouse, wanted) }];
    return [listenToTerminal(source, keyboardMouse, { ...wanted, keyTimeout, output: options.terminalOutput })];
  });
  return {
    setPaused: (isPaused) => sources.forEach((source) => source.setPaused?.(isPaused)),
    stop: () => sources.splice(0).forEach((source) => source.stop?.()),
  };
}
