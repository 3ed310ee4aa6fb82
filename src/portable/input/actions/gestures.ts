import type { Cause } from '../../core/report.js';
import type { ActionSpec } from './options.js';
import { type Reader, Reading } from './readers.js';

/** The most milliseconds from a tap's press to its release, and to the next tap's press. */
const TAP_GAP = 300;

/** Turns a control's presses into those of an action that needs several taps, a long hold, or both. */
export class Gesture {
  isHeld = false;
  presses = 0;
  releases = 0;
  /** How much of the hold has passed. */
  progress = 0;
  readonly #hold: number;
  readonly #taps: number;
  #count = 0;
  #tappedAt = -Infinity;
  /** NaN unless the control is down with the last of the taps. */
  #armedAt = NaN;

  constructor({ hold, taps }: ActionSpec) {
    this.#hold = hold;
    this.#taps = taps;
  }

  /** Whether `step` needs the time. */
  isBusy(presses: number): boolean {
    return presses > 0 || (!this.isHeld && !Number.isNaN(this.#armedAt));
  }

  forget(): void {
    this.#count = 0;
  }

  /** Takes what the control did since the last update. */
  step(presses: number, isDown: boolean, time: number): void {
    this.presses = this.releases = 0;
    for (let press = 0; press < presses; press++) {
      this.#release();
      // A game's clock may go backward, as when a level starts again.
      this.#count = time >= this.#tappedAt && time - this.#tappedAt <= TAP_GAP ? this.#count + 1 : 1;
      this.#tappedAt = time;
      if (this.#count < this.#taps) continue;
      this.#count = 0;
      this.#armedAt = time;
      if (this.#hold === 0) this.#press();
    }
    if (!isDown) this.#release();
    else if (this.isBusy(0)) {
      this.progress = Math.max(0, Math.min(1, (time - this.#armedAt) / this.#hold));
      if (this.progress === 1) this.#press();
    }
  }

  #press(): void {
    this.isHeld = true;
    this.presses++;
    this.progress = 1;
  }

  #release(): void {
    if (this.isHeld) this.releases++;
    this.isHeld = false;
    this.progress = 0;
    this.#armedAt = NaN;
  }
}

/** What a press may become in place of a tap. */
export interface Rivals {
  readonly chords: readonly Reader[];
  /** The `hold` of each action that has the same control. */
  readonly holds: readonly number[];
}

const chordReading = new Reading();

/** Turns a control's quick release into a press and a release of its action. */
export class Tap {
  readonly isHeld = false;
  readonly progress = 0;
  presses = 0;
  releases = 0;
  readonly #pressAt: number;
  #chords: readonly Reader[] = [];
  #limit = TAP_GAP;
  #isSpoiled = false;
  /** When an update first saw the press that is under way, and the one that has ended since the last. NaN for none. */
  #downAt = NaN;
  #endedDownAt = NaN;
  /** Those that began and ended between two updates. */
  #unseen = 0;

  constructor({ pressAt }: ActionSpec) {
    this.#pressAt = pressAt;
  }

  /** A press that new bindings find, or end, is no tap. */
  bind({ chords, holds }: Rivals): void {
    [this.#chords, this.#limit, this.#isSpoiled] = [chords, Math.min(TAP_GAP, ...holds), true];
  }

  /** Takes each change as it comes. */
  follow(wasDown: boolean, isDown: boolean, cause: Cause): void {
    this.#isSpoiled ||= cause !== 'input';
    for (let at = 0; isDown && at < this.#chords.length; at++) {
      this.#chords[at]!(chordReading);
      this.#isSpoiled ||= chordReading.value >= this.#pressAt;
    }
    if (isDown) return;
    if (wasDown && !this.#isSpoiled && Number.isNaN(this.#downAt)) this.#unseen++;
    else if (wasDown && !this.#isSpoiled) this.#endedDownAt = this.#downAt;
    this.#isSpoiled = false;
    this.#downAt = NaN;
  }

  isBusy(presses: number): boolean {
    return presses > 0 || !Number.isNaN(this.#endedDownAt);
  }

  forget(): void {
    this.#unseen = 0;
    this.#endedDownAt = NaN;
  }

  step(presses: number, isDown: boolean, time: number): void {
    this.presses = this.releases = this.#unseen + Number(time - this.#endedDownAt < this.#limit);
    this.forget();
    if (isDown && presses > 0) this.#downAt = time;
  }
}
