import { debugFailure } from '../../util/debug.js';
import type { Wanted } from './windows.js';

/** Node's `process`, which portable code cannot name. */
interface Process {
  readonly pid: number;
  readonly platform: string;
  readonly stdout: TerminalOutput & { readonly isTTY?: boolean };
  prependListener(event: string, listener: () => void): unknown;
  off(event: string, listener: () => void): unknown;
  listenerCount(event: string): number;
  kill(pid: number, signal: string): unknown;
}

export interface TerminalInput {
  readonly isTTY?: boolean;
  readonly isRaw?: boolean;
  setRawMode?(isRaw: boolean): unknown;
  on(event: 'data' | 'end' | 'error', listener: (chunk: Uint8Array | string) => void): unknown;
  off(event: 'data' | 'end' | 'error', listener: (chunk: Uint8Array | string) => void): unknown;
  listenerCount(event: 'data'): number;
  pause(): unknown;
  resume(): unknown;
}

export interface TerminalOutput {
  write(text: string): unknown;
}

const WHICH_FLAGS = '\x1b[?u';

/** Asks for every key as a sequence, with releases and its place on a US layout; whether that took; for focus events; and for marks round pasted text. */
const KEYS = { on: `\x1b[>15u${WHICH_FLAGS}\x1b[?2004h\x1b[?1004h`, off: '\x1b[?2004l\x1b[?1004l\x1b[<u' };
const MOUSE = { on: '\x1b[?1003h\x1b[?1006h', off: '\x1b[?1006l\x1b[?1003l' };

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'];

/** Puts a terminal in the mode that reports keys, and back again however the process ends. */
export class TerminalMode {
  readonly #process = (globalThis as unknown as { process: Process }).process;
  readonly #input: TerminalInput;
  readonly #output: TerminalOutput | undefined;
  readonly #modes: readonly (typeof KEYS)[];
  readonly #wasRaw: boolean;
  readonly #listeners: (readonly [string, () => void])[];
  isPaused = false;
  #isOn = false;
  #isReporting = false;
  #isClosed = false;

  constructor(input: TerminalInput, output: TerminalOutput | undefined, wanted: Wanted) {
    const { stdout } = this.#process;
    this.#input = input;
    this.#output = output ?? (input.isTTY && stdout.isTTY ? stdout : undefined);
    this.#modes = [...(wanted.keyboard ? [KEYS] : []), ...(wanted.mouse ? [MOUSE] : [])];
    this.#wasRaw = input.isRaw ?? false;
    this.#listeners = [
      ['exit', () => this.#turn(false)],
      ...SIGNALS.map((name) => [name, () => this.#endBy(name)] as const),
    ];
    for (const [event, listener] of this.#listeners) this.#process.prependListener(event, listener);
    this.#turn(true);
  }

  /** In raw mode the terminal no longer turns Ctrl-C and Ctrl-Z into signals. */
  pressControl(code: string): void {
    if (!this.#input.isTTY) return;
    const { pid, platform } = this.#process;
    if (code === 'KeyC') {
      // On Windows a signal to oneself ends the process with no listener called.
      if (platform === 'win32') this.#turn(false);
      this.#process.kill(pid, 'SIGINT');
    }
    if (code !== 'KeyZ' || platform === 'win32') return;
    this.#turn(false);
    // To the whole job, as the key would. It returns when the job is continued.
    this.#process.kill(0, 'SIGTSTP');
    this.#turn(true);
  }

  /** A paused terminal stays raw, but sends plain keys, which a prompt can read. The prompt may leave it cooked. */
  setPaused(isPaused: boolean): void {
    this.isPaused = isPaused;
    if (this.#isOn) this.#apply();
  }

  askAboutReleases(): void {
    if (this.#isReporting) this.#output?.write(WHICH_FLAGS);
  }

  close(): void {
    this.#isClosed = true;
    for (const [event, listener] of this.#listeners) this.#process.off(event, listener);
    this.#turn(false);
  }

  #endBy(signal: string): void {
    // While still listening, in case the signal is repeated.
    this.#turn(false);
    // A program that handles the signal may go on. One that only waits to be the last listener, as we do, must find that it is.
    const [, listener] = this.#listeners.find(([event]) => event === signal)!;
    this.#process.off(signal, listener);
    if (this.#process.listenerCount(signal) > 0) return void setTimeout(() => this.#resume(signal, listener)).unref();
    this.close();
    this.#process.kill(this.#process.pid, signal);
  }

  #resume(signal: string, listener: () => void): void {
    if (this.#isClosed) return;
    this.#process.prependListener(signal, listener);
    this.#turn(true);
  }

  #turn(isOn: boolean): void {
    if (isOn === this.#isOn) return;
    this.#isOn = isOn;
    this.#apply();
  }

  #apply(): void {
    // After a hang-up there is no terminal to restore, and that is reported as an event.
    const log = (error: unknown): void => debugFailure("set the terminal's mode", error);
    const setRaw = (isRaw: boolean): unknown => this.#input.isTTY && this.#input.setRawMode?.(isRaw);
    this.#input.on('error', log);
    // First, because a job in the background is stopped here until it has the terminal again.
    if (this.#isOn) setRaw(true);
    const isReporting = this.#isOn && !this.isPaused;
    if (isReporting !== this.#isReporting)
      this.#output?.write(this.#modes.map(({ on, off }) => (isReporting ? on : off)).join(''));
    this.#isReporting = isReporting;
    if (!this.#isOn) setRaw(this.#wasRaw);
    this.#input.off('error', log);
  }
}
