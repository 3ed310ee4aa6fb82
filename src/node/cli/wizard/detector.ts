import type { GamepadDescription } from '../../../portable/core/describe.js';
import type { RawInput } from '../../../portable/mapping/types.js';
import { isAxisName } from '../../../portable/vocabulary/controls.js';
import { AxisWatch } from './axis-watch.js';
import type { Step } from './steps.js';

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
