import { Abs } from '../../../../portable/vocabulary/evdev-codes.js';
import type { AxisInfo } from '../sys/input.js';

/**
 * The kernel holds 0 for every axis until a device's first report, and many pads report only on a change. On a stick that
 * runs from 0 to 255, that would be fully up and left.
 */
export class FirstReport {
  /** The codes whose 0 says nothing yet. */
  readonly unreported: Set<number>;
  readonly #axes: ReadonlyMap<number, AxisInfo>;
  readonly #isUinput: boolean;
  readonly #expected: number;
  #centred = 0;
  #hasMoved = false;

  /** Null if the device has reported, or if 0 is a fine value for it. One axis at 0 is a stick that is held. */
  static awaitedBy(axes: ReadonlyMap<number, AxisInfo>, isUinput: boolean): FirstReport | null {
    const all = [...axes.values()];
    if (all.length < 2 || all.some(({ value }) => value !== 0)) return null;
    // Where a stick's centre is 0, a report at rest changes nothing and is never seen. So only a stick's code is waited for.
    const isSigned = (code: number): boolean => (axes.get(code)?.min ?? 0) < 0;
    const isAtRest = (code: number): boolean =>
      all[0]!.min < 0 && (code > Abs.RZ || (isSigned(Abs.RX) && (code === Abs.Z || code === Abs.RZ)));
    const unreported = [...axes.keys()].filter((code) => !isSigned(code) && !isAtRest(code));
    return unreported.length > 0 ? new FirstReport(axes, unreported, isUinput) : null;
  }

  private constructor(axes: ReadonlyMap<number, AxisInfo>, unreported: readonly number[], isUinput: boolean) {
    this.#axes = axes;
    this.#isUinput = isUinput;
    this.unreported = new Set(unreported);
    this.#expected = Math.max(1, Math.min(this.unreported.size, 4) / 2);
  }

  note(code: number, value: number): void {
    this.#hasMoved ||= value !== 0 && this.#axes.has(code);
    if (!this.unreported.delete(code)) return;
    const { min, max } = this.#axes.get(code)!;
    if (Math.abs((value - min) / (max - min) - 0.5) < 0.15) this.#centred++;
  }

  /**
   * Whether the report was a whole one, so that an axis that it leaves at 0 really is there. Hardware sends all its axes at
   * once. A program may send one at a time, and shows a whole report by bringing the sticks to their centres.
   */
  endReport(): boolean {
    const isWhole = (this.#hasMoved && !this.#isUinput) || this.#centred >= this.#expected;
    this.#centred = 0;
    return isWhole || this.unreported.size === 0;
  }
}
