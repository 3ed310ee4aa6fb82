import { STANDARD_GRAVITY, type Vector3 } from '../vocabulary/motion.js';

const DEGREE = Math.PI / 180;

/** Milliseconds. The pad is judged still or not over each stretch of this length. */
const STRETCH = 500;
const MIN_SAMPLES = 5;

/** The most that a still pad's readings scatter, and that its gravity moves between two stretches. A hand shakes more. */
const [RATE_NOISE, ACCELERATION_NOISE, TILT] = [0.6 * DEGREE, 0.03 * STANDARD_GRAVITY, 0.004 * STANDARD_GRAVITY];

/** The most that a gyroscope is off by. */
const LARGEST_BIAS = 4 * DEGREE;

/**
 * No sensor tells a steady turn about the vertical from bias. But bias wanders only slowly, with heat, so a rate counts
 * only if it is this near to the bias so far. The limit grows with each second since one last did.
 */
const [NEAR, WANDER] = [0.1 * DEGREE, 0.002 * DEGREE];

/** Stretches that are averaged. Earlier ones fade. */
const MEMORY = 120;

/** Learns what a gyroscope reads while its pad is still. It allocates nothing. */
export class GyroBias {
  readonly rates = new Float64Array(3);
  /** Of three rates and three accelerations, in this stretch. */
  readonly #sums = new Float64Array(6);
  readonly #squares = new Float64Array(6);
  /** The means of the stretch before, which waits to see that this one is still too. */
  readonly #previous = new Float64Array(6);
  #wasStill = false;
  #count = 0;
  #elapsed = 0;
  #stretches = 0;
  #secondsUnsure = 0;

  add(rate: Vector3, acceleration: Vector3 | null, milliseconds: number): void {
    this.#note(0, rate);
    if (acceleration) this.#note(3, acceleration);
    this.#count++;
    this.#elapsed += milliseconds;
    if (this.#elapsed < STRETCH || this.#count < MIN_SAMPLES) return;
    this.#endStretch();
    this.#sums.fill(0);
    this.#squares.fill(0);
    this.#count = this.#elapsed = 0;
  }

  #note(at: number, { x, y, z }: Vector3): void {
    const sums = this.#sums;
    const squares = this.#squares;
    sums[at]! += x;
    sums[at + 1]! += y;
    sums[at + 2]! += z;
    squares[at]! += x * x;
    squares[at + 1]! += y * y;
    squares[at + 2]! += z * z;
  }

  #endStretch(): void {
    const previous = this.#previous;
    const allowed = this.#stretches === 0 ? LARGEST_BIAS : NEAR + WANDER * this.#secondsUnsure;
    let isStill = true;
    let agrees = this.#wasStill;
    for (let at = 0; at < 6; at++) {
      const mean = (this.#sums[at]! /= this.#count);
      const scatter = Math.sqrt(Math.max(0, this.#squares[at]! / this.#count - mean * mean));
      isStill &&= scatter < (at < 3 ? RATE_NOISE : ACCELERATION_NOISE);
      isStill &&= at >= 3 || (Math.abs(mean - this.rates[at]!) < allowed && Math.abs(mean) < LARGEST_BIAS);
      agrees &&= Math.abs(mean - previous[at]!) < (at < 3 ? NEAR : TILT);
    }
    this.#secondsUnsure += this.#elapsed / 1000;
    if (isStill && agrees) this.#learn(previous);
    this.#wasStill = isStill;
    previous.set(this.#sums);
  }

  #learn(means: Float64Array): void {
    const { rates } = this;
    // A rate that was let in only by waiting starts the average afresh.
    for (let at = 0; at < 3; at++) if (Math.abs(means[at]! - rates[at]!) > NEAR) this.#stretches = 0;
    this.#stretches = Math.min(MEMORY, this.#stretches + 1);
    for (let at = 0; at < 3; at++) rates[at]! += (means[at]! - rates[at]!) / this.#stretches;
    this.#secondsUnsure = 0;
  }
}
