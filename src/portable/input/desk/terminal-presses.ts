import type { Desk } from './desk.js';
import type { TerminalKey } from './terminal-keys.js';

/** Longer than the usual waits before a key repeats: X11's 660 ms is the longest. */
export const DEFAULT_KEY_TIMEOUT = 700;

/** Once a key repeats, it does so many times a second. */
const REPEAT_TIMEOUT = 150;

/** Holds a terminal's keys until their release, or for a time-out where none will come. */
export class TerminalPresses {
  readonly #desk: Desk;
  readonly #keyTimeout: number;
  readonly #askAboutReleases: () => void;
  readonly #timeouts = new Map<string, ReturnType<typeof setTimeout>>();
  /** Keys that are past their time-out, and that a release is still expected for. */
  readonly #overdue = new Set<string>();
  #hasReleases = false;

  constructor(desk: Desk, keyTimeout: number, askAboutReleases: () => void) {
    this.#desk = desk;
    this.#keyTimeout = keyTimeout;
    this.#askAboutReleases = askAboutReleases;
  }

  apply(key: TerminalKey): void {
    const { code, action } = key;
    this.#hasReleases ||= action !== undefined;
    clearTimeout(this.#timeouts.get(code));
    this.#overdue.delete(code);
    if (action === 'repeat') return;
    const time = this.#desk.keys.has(code) ? Math.min(this.#keyTimeout, REPEAT_TIMEOUT) : this.#keyTimeout;
    this.#desk.setKey(code, action !== 'release');
    if (action) return;
    const timeout = setTimeout(() => this.#timeOut(key), time);
    this.#timeouts.set(code, timeout);
  }

  /** The terminal's answer. */
  setHasReleases(hasReleases: boolean): void {
    this.#hasReleases = hasReleases;
    if (hasReleases) return;
    for (const code of this.#overdue) this.#desk.setKey(code, false);
    this.#overdue.clear();
  }

  close(): void {
    for (const timeout of this.#timeouts.values()) clearTimeout(timeout);
  }

  /** Pasted text has no releases. Nor has a screen that the program has switched to since, which only asking can tell. */
  #timeOut({ code, isText }: TerminalKey): void {
    if (isText || !this.#hasReleases) return this.#desk.setKey(code, false);
    this.#overdue.add(code);
    this.#askAboutReleases();
  }
}
