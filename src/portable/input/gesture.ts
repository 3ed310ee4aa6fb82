import type { ActionSpec } from './options.js';

/** Milliseconds from one tap's press to the next. */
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
