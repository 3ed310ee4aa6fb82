import type { RawInput } from '../../../portable/mapping/types.js';
import { isPressed } from '../../../portable/vocabulary/controls.js';

/** Distances from rest. An axis that wanders as far as `MOVED` by itself is a sensor or a loose wire. */
const MOVED = 0.55;
const RETURNED = 0.3;

/** A worn stick comes to rest anywhere this near the middle. */
const MIDDLE = 0.4;
const END = 0.6;

/** Milliseconds in which the rest catches up with an axis that creeps. A hand is many times faster. */
const DRIFT_TIME = 3000;

/** One raw axis while the wizard runs: where it rests, and how far it has been pushed. */
export class AxisWatch {
  readonly index: number;
  /** Once it has moved: its furthest value on the side where it went first. */
  peak: number | null = null;
  /** NaN for an axis that is too noisy to use, which no comparison then selects. */
  #rest = 0;
  #value = 0;
  #seenAt = 0;
  #low = Infinity;
  #high = -Infinity;

  constructor(index: number) {
    this.index = index;
  }

  get isCentred(): boolean {
    return Math.abs(this.#rest) < MIDDLE;
  }

  get isAtAnEnd(): boolean {
    return Math.abs(this.#value) > END;
  }

  get travel(): number {
    return Math.abs(this.#peakOffset);
  }

  learnRest(value: number, time: number): void {
    this.#low = Math.min(this.#low, value);
    this.#high = Math.max(this.#high, value);
    this.#rest = this.#high - this.#low > MOVED ? NaN : (this.#low + this.#high) / 2;
    this.#seenAt = time;
  }

  follow(value: number, time: number, mayRestLow: boolean): void {
    const offset = value - this.#rest;
    // A stick that rests off centre has less far to go on that side.
    const needed = Math.max(MIDDLE, MOVED * Math.min(1, 1 - this.#rest * Math.sign(offset)));
    const isFurther = Math.abs(offset) > Math.max(needed, this.travel) && offset * this.#peakOffset >= 0;
    if (isFurther || (mayRestLow && this.isCentred && value > Math.max(END, this.peak ?? 0) && offset > needed))
      this.peak = value;
    if (this.peak === null && Math.abs(offset) < RETURNED)
      this.#rest += offset * Math.min(1, (time - this.#seenAt) / DRIFT_TIME);
    this.#value = value;
    this.#seenAt = time;
  }

  hasReturned(mayRestLow: boolean): boolean {
    const value = this.#value;
    if (Math.abs(value - this.#rest) <= RETURNED) return true;
    const isPastItsRest = (value - this.#rest) * this.#peakOffset < 0;
    if (!this.isCentred) return isPastItsRest;
    if (mayRestLow && this.peak! > 0 && value < -END) return true;
    return Math.abs(value) < MIDDLE && Math.abs(value - this.peak!) > MIDDLE;
  }

  /** Takes where it stands for its rest, if that is far from the one before. */
  settle(): void {
    if (Math.abs(this.#value - this.#rest) > RETURNED) this.#rest = this.#value;
  }

  asInput(isTrigger: boolean): RawInput {
    const { index } = this;
    const direction = this.#peakOffset > 0 ? 1 : -1;
    const pulledAtRest = (1 + this.#rest * direction) / 2;
    // A line knows only whole axes and halves. A worn trigger would stay pressed on the whole, so it gets the far half.
    const isWhole = isTrigger ? !isPressed(pulledAtRest) : pulledAtRest < 0.25;
    return { kind: 'axis', index, half: isWhole ? 0 : direction, inverted: isWhole && direction < 0 };
  }

  get #peakOffset(): number {
    return this.peak === null ? 0 : this.peak - this.#rest;
  }
}
