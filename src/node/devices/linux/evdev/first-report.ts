import type { AxisInfo } from '../sys/input.js';

/**
 * The kernel holds 0 for every axis until a device's first report, and many pads report only on a change. On a stick that
 * runs from 0 to 255, that would be fully up and left.
 */
export class FirstReport {
  /** The codes whose 0 says nothing yet. */
  readonly unreported: Set<number>;
  readonly #axes: ReadonlyMap<number, AxisInfo>;
  readonly #expected: number;
  #centred = 0;

  /** Null if the device has reported, or if 0 is a fine value for it. One axis at 0 is a stick that is held. */
  static awaitedBy(axes: ReadonlyMap<number, AxisInfo>): FirstReport | null {
    const all = [...axes.values()];
    return all.length > 1 && all[0]!.min >= 0 && all.every(({ value }) => value === 0) ? new FirstReport(axes) : null;
  }

  private constructor(axes: ReadonlyMap<number, AxisInfo>) {
    this.#axes = axes;
    this.unreported = new Set([...axes].filter(([, { min }]) => min >= 0).map(([code]) => code));
    this.#expected = Math.max(1, Math.min(this.unreported.size, 4) / 2);
  }

  note(code: number, value: number): void {
    if (!this.unreported.delete(code)) return;
    const { min, max } = this.#axes.get(code)!;
    if (Math.abs((value - min) / (max - min) - 0.5) < 0.15) this.#centred++;
  }

  /** A report that brings the sticks to their centres is a whole one, so an axis that it leaves at 0 really is there. */
  endReport(): boolean {
    const isWhole = this.#centred >= this.#expected;
    this.#centred = 0;
    return isWhole || this.unreported.size === 0;
  }
}
