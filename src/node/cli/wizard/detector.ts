import type { GamepadDescription } from '../../../portable/core/describe.js';
import type { Half, MappingField, RawInput } from '../../../portable/mapping/types.js';
import { isAxisName, isPressed } from '../../../portable/vocabulary/controls.js';

export interface Step {
  readonly control: MappingField['control'];
  readonly half: Half;
  readonly prompt: string;
}

/** Distances from rest. An axis that wanders as far as `MOVED` by itself is a sensor or a loose wire. */
const MOVED = 0.55;
const RETURNED = 0.3;

/** A worn stick comes to rest anywhere this near the middle. */
const MIDDLE = 0.4;
const END = 0.6;

/** Milliseconds in which the rest catches up with an axis that creeps. A hand is many times faster. */
const DRIFT_TIME = 3000;

/** One raw axis while the wizard runs: where it rests, and how far it has been pushed. */
class AxisWatch {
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

export type RawReading = NonNullable<GamepadDescription['raw']>;

const CALIBRATION_TIME = 700;

/** Some triggers read 0 until they are first moved. They then jump to the low end, cross the middle, and return there. */
const SETTLE_TIME = 400;

/** Others jump there at the pad's first report. One that outstays the control that was pushed by this long is such. */
const JUMP_TIME = 1200;

const SINGLE_DIRECTIONS = [1, 2, 4, 8];

/** Finds out which raw control someone pushed and let go of. */
export class Detector {
  #firstSeenAt: number | undefined;
  #isCalibrated = false;
  #stuckButtons: number[] = [];
  #axes: AxisWatch[] = [];
  #digital: RawInput | null = null;
  #lastUnsettledAt = 0;

  get isCalibrated(): boolean {
    return this.#isCalibrated;
  }

  get isMidGesture(): boolean {
    return this.#digital !== null || this.#axes.some(({ peak }) => peak !== null);
  }

  forgetGesture(): void {
    this.#digital = null;
    for (const axis of this.#axes) axis.peak = null;
  }

  /** Returns the input once everything is back at rest, so that one push never answers two steps. */
  feed(raw: RawReading, step: Step, time: number): RawInput | null {
    if (!this.#isCalibrated) return this.#calibrate(raw, time);
    this.#stuckButtons = this.#stuckButtons.filter((index) => raw.buttons[index]);
    const button = raw.buttons.findIndex((value, index) => value && !this.#stuckButtons.includes(index));
    const hat = raw.hats.findIndex((value) => SINGLE_DIRECTIONS.includes(value));
    if (button !== -1) this.#digital ??= { kind: 'button', index: button };
    if (hat !== -1) this.#digital ??= { kind: 'hat', index: hat, mask: raw.hats[hat]! };
    const isTrigger = step.control.endsWith('Trigger');
    for (const axis of this.#axes) axis.follow(raw.axes[axis.index] ?? 0, time, isTrigger);

    const moved = this.#axes.filter(({ peak }) => peak !== null);
    const returned = moved.filter((axis) => axis.hasReturned(isTrigger));
    const away = moved.filter((axis) => !returned.includes(axis));
    const mayHaveJumped = (this.#digital !== null || returned.length > 0) && away.every((axis) => axis.isAtAnEnd);
    if (button !== -1 || raw.hats.some(Boolean) || !mayHaveJumped) {
      this.#lastUnsettledAt = time;
      return null;
    }
    const patience = away.length > 0 ? JUMP_TIME : isTrigger && moved.some((axis) => axis.isCentred) ? SETTLE_TIME : 0;
    if (time - this.#lastUnsettledAt < patience) return null;
    for (const axis of moved) axis.settle();

    // Many pads report a trigger as a button and an axis, and pressure-sensitive buttons likewise.
    const analog = returned.sort((a, b) => b.travel - a.travel)[0]?.asInput(isTrigger) ?? null;
    const input = isTrigger || isAxisName(step.control) ? (analog ?? this.#digital) : (this.#digital ?? analog);
    this.forgetGesture();
    return input;
  }

  #calibrate({ axes, buttons }: RawReading, time: number): null {
    this.#firstSeenAt ??= time;
    axes.forEach((value, index) => (this.#axes[index] ??= new AxisWatch(index)).learnRest(value, time));
    this.#stuckButtons = [...buttons.keys()].filter((index) => buttons[index]);
    this.#isCalibrated = time - this.#firstSeenAt >= CALIBRATION_TIME;
    return null;
  }
}
