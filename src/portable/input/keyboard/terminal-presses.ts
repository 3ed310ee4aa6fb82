import type { KeyboardMouse } from './keyboard-mouse.js';
import type { TerminalKey } from './terminal-keys.js';

/** Longer than the usual waits before a key repeats: X11's 660 ms is the longest. */
export const DEFAULT_KEY_TIMEOUT = 700;

/** Keyboards repeat faster than this, macOS's 90 ms being the slowest, and fingers tap slower. */
const REPEAT_GAP = 105;

/** No keyboard starts to repeat sooner. */
const SHORTEST_DELAY = 200;

/** Once a key repeats, it is let go after this long without another. */
const REPEAT_TIMEOUT = 150;

/** After this many, a repeat that is late is still a repeat. */
const STEADY_REPEATS = 3;

/** What the same key means if it comes again now. `either` is a second tap or the first repeat, as the next will tell. */
type Next = 'repeat' | 'tap' | 'either';

interface Held {
  next: Next;
  readonly repeats: number;
  readonly timers: ReturnType<typeof setTimeout>[];
}

/** Holds a terminal's keys until their release. Where none will come, the time between them tells taps from a held key. */
export class TerminalPresses {
  readonly #keyboardMouse: KeyboardMouse;
  readonly #keyTimeout: number;
  readonly #askAboutReleases: () => void;
  readonly #held = new Map<string, Held>();
  /** Keys that are past their time-out, and that a release is still expected for. */
  readonly #overdue = new Set<string>();
  #hasReleases = false;

  constructor(keyboardMouse: KeyboardMouse, keyTimeout: number, askAboutReleases: () => void) {
    this.#keyboardMouse = keyboardMouse;
    this.#keyTimeout = keyTimeout;
    this.#askAboutReleases = askAboutReleases;
  }

  apply(key: TerminalKey): void {
    const { code, action, isText } = key;
    this.#hasReleases ||= action !== undefined;
    const before = this.#keyboardMouse.keys.has(code) ? this.#held.get(code) : undefined;
    this.#forget(code);
    // Pasted text has no releases in any terminal.
    if (!action && (isText || !this.#hasReleases)) return this.#infer(code, before);
    this.#keyboardMouse.presumedKeys.delete(code);
    if (action !== 'repeat') this.#keyboardMouse.setKey(code, action !== 'release');
    // Switching to the alternate screen turns release reports off, so if none comes we ask the terminal again.
    if (!action) this.#hold(code, 'repeat', 0, [[this.#keyTimeout, () => this.#askAbout(code)]]);
  }

  /** The terminal's answer. */
  setHasReleases(hasReleases: boolean): void {
    this.#hasReleases = hasReleases;
    if (!hasReleases) for (const code of this.#overdue) this.#release(code);
  }

  /** Until the terminal answers again, what it sends may be auto-repeat in its plain mode. */
  close(): void {
    this.#hasReleases = false;
    for (const code of this.#held.keys()) this.#forget(code);
  }

  #infer(code: string, before: Held | undefined): void {
    if (before?.next === 'repeat') return this.#repeat(code, before.repeats + 1);
    if (before?.next !== 'either') return this.#press(code, 0);
    this.#hold(code, 'repeat', 0, [[REPEAT_GAP, () => this.#press(code, REPEAT_GAP)]]);
  }

  /** `age` is how long ago it happened. A key whose opposite comes can no longer be held. */
  #press(code: string, age: number): void {
    this.#release(code);
    for (const opposite of this.#keyboardMouse.oppositesOf(code)) if (this.#held.has(opposite)) this.#release(opposite);
    this.#keyboardMouse.inferredKeys.add(code);
    this.#keyboardMouse.presumedKeys.add(code);
    this.#keyboardMouse.setKey(code, true);
    const held = this.#hold(code, age > 0 ? 'tap' : 'repeat', 0, [
      [REPEAT_GAP - age, () => (held.next = 'tap')],
      [SHORTEST_DELAY - age, () => (held.next = 'either')],
      [this.#keyTimeout - age, () => this.#release(code)],
    ]);
  }

  #repeat(code: string, repeats: number): void {
    this.#keyboardMouse.confirmKey(code);
    const held = this.#hold(code, 'repeat', repeats, [
      [REPEAT_GAP, () => (held.next = repeats < STEADY_REPEATS ? 'tap' : 'repeat')],
      [Math.min(this.#keyTimeout, REPEAT_TIMEOUT), () => this.#release(code)],
    ]);
  }

  #hold(code: string, next: Next, repeats: number, steps: readonly (readonly [number, () => void])[]): Held {
    const held = { next, repeats, timers: steps.map(([time, step]) => setTimeout(step, Math.max(0, time))) };
    this.#held.set(code, held);
    return held;
  }

  #askAbout(code: string): void {
    this.#overdue.add(code);
    this.#askAboutReleases();
  }

  #release(code: string): void {
    this.#forget(code);
    this.#keyboardMouse.setKey(code, false);
    this.#keyboardMouse.presumedKeys.delete(code);
  }

  #forget(code: string): void {
    for (const timer of this.#held.get(code)?.timers ?? []) clearTimeout(timer);
    this.#held.delete(code);
    this.#overdue.delete(code);
  }
}
