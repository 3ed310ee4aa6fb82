import type { Travel } from './calibration.js';

/** A control, or one side of a stick's axis, counts as moved once it has gone this far from its rest. */
const ENOUGH = 0.4;

/** Anything that wanders further at rest is being touched. */
const MAX_NOISE = 0.05;

/** A pedal may overshoot its rest by this much of its travel as it springs back. */
const OVERSHOOT = 0.15;

/** An axis that rests further out than this runs one way. */
const FURTHEST_CENTRE = 0.5;

/** A move of this size has a direction. */
const MOVE = 0.1;

const rounded = (value: number): number => Number(value.toFixed(6));

/** What is known of a control before it is measured. */
export interface Expectation {
  /** 0, or an end. */
  readonly rest: number;
  /** `guess`: only from where it first stood. `likely`: from its mapping. `sure`: it is a gamepad's stick or trigger. */
  readonly trust: 'guess' | 'likely' | 'sure';
}

interface Range {
  min: number;
  max: number;
}

/** Records one axis, as its mapping reads it. Its rest is where it comes back to: a hand may be on it at the start or the end. */
export class AxisRangeRecorder {
  /** It stood still for all the time that the player was asked to leave it alone. */
  hasRested = false;
  readonly #expected: Expectation;
  /** Empty if it had not reported at the start, since its first report then shows it moving. */
  readonly #atStart: { readonly position: number; readonly time: number }[] = [];
  readonly #whole: Range = { min: Infinity, max: -Infinity };
  /** Null until it first turns back. What came before may have been a hand letting go. */
  #sinceTurn: Range | null = null;
  #first = NaN;
  #furthest = NaN;
  #last = NaN;

  /** `start` is null for an axis that has not reported. */
  constructor(expected: Expectation, start: number | null) {
    this.#expected = expected;
    if (start === null) return;
    this.#atStart.push({ position: start, time: -Infinity });
    this.add(start, -Infinity, false);
  }

  /** How far it has been from where it was first seen. */
  get excursion(): number {
    return Math.max(this.#whole.max - this.#first, this.#first - this.#whole.min) || 0;
  }

  /** From 0 to 1. */
  get progress(): number {
    const [{ min, max }, rest] = [this.#range, this.#rest];
    if (!(max > min)) return 0;
    if (this.#isOneWay && (this.#expected.rest !== 0 || this.#start !== null)) return Math.min(1, (max - min) / ENOUGH);
    const centre = this.#start === null ? 0 : rest;
    return [centre - min, max - centre].reduce((sum, side) => sum + Math.max(0, Math.min(1, side / ENOUGH)) / 2, 0);
  }

  /** Null unless it has been moved. */
  get travel(): Travel | null {
    const [min, rest, max] = [this.#range.min, this.#rest, this.#range.max].map(rounded) as [number, number, number];
    const [below, above] = [rest - min, max - rest];
    if (!(Math.max(below, above) >= ENOUGH)) return null;
    const resting = [...this.#atStart.map(({ position }) => position), ...(this.#hasComeBack ? [this.#last] : [])];
    const wander = this.#rest === this.#start ? Math.max(...resting.map((it) => Math.abs(it - this.#rest))) : 0;
    const noise = rounded(Math.min(MAX_NOISE, wander));
    // A side that was not tried keeps its whole length.
    if (!this.#isOneWay) return { min: below < ENOUGH ? -1 : min, rest, max: above < ENOUGH ? 1 : max, noise };
    // A lever stays where it is left, so only the mapping can say which end is off.
    if (Math.min(below, above) > OVERSHOOT * (max - min))
      return { min, rest: this.#expected.rest > 0 ? max : min, max, noise };
    return above > below ? { min: rest, rest, max, noise } : { min, rest, max: rest, noise };
  }

  /** Whether its travel has it resting where such a control cannot. */
  get restsWrongly(): boolean {
    const [{ rest, trust }, { travel }] = [this.#expected, this];
    if (!travel || trust === 'guess' || (trust === 'likely' && this.#hasComeBack)) return false;
    return rest === 0 ? this.#isOneWay : travel.rest === (rest < 0 ? travel.max : travel.min);
  }

  add(position: number, time: number, isResting: boolean): void {
    if (isResting && this.#atStart.length > 0) this.#atStart.push({ position, time });
    if (Number.isNaN(this.#first)) this.#first = this.#furthest = position;
    const way = Math.abs(this.#furthest - this.#first) > MOVE ? Math.sign(this.#furthest - this.#first) : 0;
    if ((position - this.#furthest) * way >= 0) this.#furthest = position;
    else if (Math.abs(position - this.#furthest) > MOVE)
      this.#sinceTurn ??= { min: this.#furthest, max: this.#furthest };
    for (const range of [this.#whole, this.#sinceTurn ?? this.#whole])
      [range.min, range.max] = [Math.min(range.min, position), Math.max(range.max, position)];
    this.#last = position;
  }

  /** What came after `time` was the start of a movement. */
  endRestAt(time: number): void {
    while (this.#atStart.length > 1 && this.#atStart.at(-1)!.time > time) this.#atStart.pop();
  }

  get #start(): number | null {
    const sorted = this.#atStart.map(({ position }) => position).sort((one, other) => one - other);
    return sorted[sorted.length >> 1] ?? null;
  }

  get #hasComeBack(): boolean {
    return Math.abs((this.#start ?? Infinity) - this.#last) <= MAX_NOISE;
  }

  get #rest(): number {
    const [start, last, { rest, trust }] = [this.#start, this.#last, this.#expected];
    if (start === null || this.#hasComeBack) return start ?? last;
    if (trust === 'guess') return this.hasRested ? start : last;
    return Math.abs(start - rest) <= Math.abs(last - rest) ? start : last;
  }

  get #range(): Range {
    const wasHeld = this.#start !== null && this.#start !== this.#rest;
    return wasHeld ? (this.#sinceTurn ?? { min: this.#last, max: this.#last }) : this.#whole;
  }

  get #isOneWay(): boolean {
    return this.#expected.rest !== 0 || Math.abs(this.#rest) > FURTHEST_CENTRE;
  }
}
