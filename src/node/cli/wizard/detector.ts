import type { GamepadDescription } from '../../../portable/core/describe.js';
import type { RawInput } from '../../../portable/mapping/types.js';
import { isAxisName } from '../../../portable/vocabulary/controls.js';
import type { Step } from './steps.js';

export type RawReading = NonNullable<GamepadDescription['raw']>;

const CALIBRATION_TIME = 700;

/** Distances from rest. An axis that wanders as far as `MOVED` by itself is a sensor or a loose wire. */
const MOVED = 0.55;
const RETURNED = 0.3;

/** Some triggers read 0 until they are first moved. They then jump to the low end, cross the middle, and return there. */
const SETTLE_TIME = 400;

const SINGLE_DIRECTIONS = [1, 2, 4, 8];

/** Finds out which raw control someone pushed and let go of. */
export class Detector {
  #firstSeenAt: number | undefined;
  #isCalibrated = false;
  #stuckButtons: number[] = [];
  #low: number[] = [];
  #high: number[] = [];
  /** NaN for an axis that is too noisy to use, which no comparison then selects. */
  #rest: number[] = [];

  #digital: RawInput | null = null;
  /** For each axis that has moved, its furthest value on the side where it went first. */
  readonly #peaks = new Map<number, number>();
  #lastUnsettledAt = 0;

  get isCalibrated(): boolean {
    return this.#isCalibrated;
  }

  get isMidGesture(): boolean {
    return this.#digital !== null || this.#peaks.size > 0;
  }

  forgetGesture(): void {
    this.#digital = null;
    this.#peaks.clear();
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
    const mayRestLow = (index: number): boolean => isTrigger && Math.abs(this.#rest[index]!) < RETURNED;
    raw.axes.forEach((value, index) => {
      if (mayRestLow(index) && value > 0.8) this.#peaks.set(index, value);
      const travel = value - this.#rest[index]!;
      const peakTravel = (this.#peaks.get(index) ?? this.#rest[index]!) - this.#rest[index]!;
      if (Math.abs(travel) > Math.max(MOVED, Math.abs(peakTravel)) && travel * peakTravel >= 0)
        this.#peaks.set(index, value);
    });

    const away = [...this.#peaks.keys()].filter((index) => Math.abs(raw.axes[index]! - this.#rest[index]!) > RETURNED);
    const isAtOtherEnd = (index: number): boolean =>
      mayRestLow(index) && this.#peaks.get(index)! > 0 && raw.axes[index]! < -0.8;
    if (button !== -1 || raw.hats.some(Boolean) || !away.every(isAtOtherEnd)) {
      this.#lastUnsettledAt = time;
      return null;
    }
    if ([...this.#peaks.keys()].some(mayRestLow) && time - this.#lastUnsettledAt < SETTLE_TIME) return null;
    for (const index of away) this.#rest[index] = raw.axes[index]!;

    // Many pads report a trigger as a button and an axis, and pressure-sensitive buttons likewise.
    const analog = this.#furthestAxis();
    const input = isTrigger || isAxisName(step.control) ? (analog ?? this.#digital) : (this.#digital ?? analog);
    this.forgetGesture();
    return input;
  }

  #calibrate({ axes, buttons }: RawReading, time: number): null {
    this.#firstSeenAt ??= time;
    this.#low = axes.map((value, index) => Math.min(value, this.#low[index] ?? value));
    this.#high = axes.map((value, index) => Math.max(value, this.#high[index] ?? value));
    this.#rest = this.#low.map((low, index) =>
      this.#high[index]! - low > MOVED ? NaN : (low + this.#high[index]!) / 2,
    );
    this.#stuckButtons = [...buttons.keys()].filter((index) => buttons[index]);
    this.#isCalibrated = time - this.#firstSeenAt >= CALIBRATION_TIME;
    return null;
  }

  #furthestAxis(): RawInput | null {
    const travel = ([index, peak]: [number, number]): number => Math.abs(peak - this.#rest[index]!);
    const [furthest] = [...this.#peaks].sort((a, b) => travel(b) - travel(a));
    if (!furthest) return null;
    const [index, peak] = furthest;
    const rest = this.#rest[index]!;
    if (Math.abs(rest) > 0.5) return { kind: 'axis', index, half: 0, inverted: rest > 0 };
    return { kind: 'axis', index, half: peak > rest ? 1 : -1, inverted: false };
  }
}
