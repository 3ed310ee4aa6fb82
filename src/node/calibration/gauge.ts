import type { AnalogControl } from './axes.js';
import type { Travel } from './calibration.js';

/** A control, or one side of a stick's axis, counts as moved once it has gone this far from its rest. */
const ENOUGH = 0.4;

/** Anything that wanders further at rest is being touched. */
const MAX_NOISE = 0.05;

/** A pedal may overshoot its rest by this much of its travel as it springs back. */
const OVERSHOOT = 0.15;

const rounded = (value: number): number => Number(value.toFixed(6));

/** What has been seen of one control. */
export class Gauge {
  readonly control: AnalogControl;
  /** Where the mapping expects it to rest: 0, or an end. */
  readonly #expectedRest: number;
  readonly #resting: { readonly position: number; readonly time: number }[] = [];
  #min = Infinity;
  #max = -Infinity;

  constructor(control: AnalogControl, expectedRest: number) {
    this.control = control;
    this.#expectedRest = expectedRest;
  }

  /** How far it has been from where it was first seen. */
  get excursion(): number {
    const first = this.#resting[0]?.position;
    return first === undefined ? 0 : Math.max(this.#max - first, first - this.#min);
  }

  /** From 0 to 1. */
  get progress(): number {
    if (this.#resting.length === 0) return 0;
    const [below, above] = this.#sides(this.#rest).map((side) => Math.min(1, side / ENOUGH)) as [number, number];
    return this.#isOneWay ? Math.max(below, above) : (below + above) / 2;
  }

  /** Null unless it has been moved. */
  get travel(): Travel | null {
    if (this.#resting.length === 0) return null;
    const [min, rest, max] = [this.#min, this.#rest, this.#max].map(rounded) as [number, number, number];
    const [below, above] = this.#sides(rest);
    if (Math.max(below, above) < ENOUGH) return null;
    const wander = Math.max(...this.#resting.map(({ position }) => Math.abs(position - this.#rest)));
    const noise = rounded(Math.min(MAX_NOISE, wander));
    // A side that was not tried keeps its whole length.
    if (!this.#isOneWay) return { min: below < ENOUGH ? -1 : min, rest, max: above < ENOUGH ? 1 : max, noise };
    // A lever stays where it is left, so only the mapping can say which end is off.
    if (Math.min(below, above) > OVERSHOOT * (max - min))
      return { min, rest: this.#expectedRest > 0 ? max : min, max, noise };
    return above > below ? { min: rest, rest, max, noise } : { min, rest, max: rest, noise };
  }

  add(position: number, time: number, isResting: boolean): void {
    if (isResting || this.#resting.length === 0) this.#resting.push({ position, time });
    this.#min = Math.min(this.#min, position);
    this.#max = Math.max(this.#max, position);
  }

  /** What came after `time` was the start of a movement. */
  endRestAt(time: number): void {
    while (this.#resting.length > 1 && this.#resting.at(-1)!.time > time) this.#resting.pop();
  }

  get #rest(): number {
    const sorted = this.#resting.map(({ position }) => position).sort((one, other) => one - other);
    return sorted[sorted.length >> 1]!;
  }

  get #isOneWay(): boolean {
    return this.#expectedRest !== 0 || Math.abs(this.#rest) > 0.5;
  }

  #sides(rest: number): [below: number, above: number] {
    return [rest - this.#min, this.#max - rest];
  }
}
