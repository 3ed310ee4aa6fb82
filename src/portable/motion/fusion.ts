import { STANDARD_GRAVITY, type TimedSample, type Vector3 } from '../vocabulary/motion.js';

/** In place, so that following a pad allocates nothing. */
export interface Quaternion {
  x: number;
  y: number;
  z: number;
  w: number;
}

/** Follows `q` by a turn about an axis of the turned body, whose length is the angle in radians. */
export function turn(q: Quaternion, aboutX: number, aboutY: number, aboutZ: number): void {
  const angle = Math.sqrt(aboutX * aboutX + aboutY * aboutY + aboutZ * aboutZ);
  if (angle === 0) return;
  const scale = Math.sin(angle / 2) / angle;
  const x = aboutX * scale;
  const y = aboutY * scale;
  const z = aboutZ * scale;
  const w = Math.cos(angle / 2);
  const newX = q.w * x + q.x * w + q.y * z - q.z * y;
  const newY = q.w * y - q.x * z + q.y * w + q.z * x;
  const newZ = q.w * z + q.x * y - q.y * x + q.z * w;
  const newW = q.w * w - q.x * x - q.y * y - q.z * z;
  const length = Math.sqrt(newX * newX + newY * newY + newZ * newZ + newW * newW);
  q.x = newX / length;
  q.y = newY / length;
  q.z = newZ / length;
  q.w = newW / length;
}

/** The world's up, in the axes of a body that is turned by `q`. */
function findUp({ x, y, z, w }: Quaternion, into: { x: number; y: number; z: number }): void {
  into.x = 2 * (x * y + w * z);
  into.y = 1 - 2 * (x * x + z * z);
  into.z = 2 * (y * z - w * x);
}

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
class GyroBias {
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

/** Milliseconds. What the pad did in a longer gap is not known. */
const LONGEST_STEP = 1000;

/** Milliseconds in which the tilt follows the accelerometer. A hand's jolts are shorter. */
const TILT_TIME = 1000;

/** How far from 1 g a reading may be, as a part of it, and still be taken for gravity. */
const JOLT = 0.15;

/** A pad's orientation from its samples: the gyroscope turns it, and the accelerometer keeps it upright. */
export class Fusion {
  readonly orientation: Quaternion = { x: 0, y: 0, z: 0, w: 1 };
  /** Of length 1, in the pad's axes. */
  readonly up = { x: 0, y: 1, z: 0 };
  /** The radians that the last sample turned about each of the pad's axes, without the bias. */
  readonly step = { x: 0, y: 0, z: 0 };
  readonly #bias = new GyroBias();
  #timestamp = NaN;
  #isUpright = false;

  add({ gyroscope, accelerometer, timestamp }: TimedSample): void {
    const { step } = this;
    const gap = timestamp - this.#timestamp;
    const elapsed = gap > 0 && gap <= LONGEST_STEP ? gap : 0;
    this.#timestamp = timestamp;
    step.x = step.y = step.z = 0;
    if (gyroscope && elapsed > 0) {
      const { rates } = this.#bias;
      this.#bias.add(gyroscope, accelerometer, elapsed);
      step.x = ((gyroscope.x - rates[0]!) * elapsed) / 1000;
      step.y = ((gyroscope.y - rates[1]!) * elapsed) / 1000;
      step.z = ((gyroscope.z - rates[2]!) * elapsed) / 1000;
      this.#turn(step.x, step.y, step.z);
    }
    if (accelerometer) this.#right(accelerometer, elapsed);
  }

  /** Turns it about the vertical until it points straight ahead. Its tilt stays. */
  recenter(): void {
    const { orientation, up } = this;
    const angle = -2 * Math.atan2(orientation.y, orientation.w);
    this.#turn(up.x * angle, up.y * angle, up.z * angle);
  }

  #turn(x: number, y: number, z: number): void {
    turn(this.orientation, x, y, z);
    findUp(this.orientation, this.up);
  }

  #right({ x, y, z }: Vector3, elapsed: number): void {
    const { up } = this;
    const length = Math.sqrt(x * x + y * y + z * z);
    const trust = 1 - Math.abs(length / STANDARD_GRAVITY - 1) / JOLT;
    if (trust <= 0) return;
    const part = this.#isUpright ? Math.min(1, (trust * elapsed) / TILT_TIME) : 1;
    this.#isUpright = true;
    const aboutX = y * up.z - z * up.y;
    const aboutY = z * up.x - x * up.z;
    const aboutZ = x * up.y - y * up.x;
    const sine = Math.sqrt(aboutX * aboutX + aboutY * aboutY + aboutZ * aboutZ);
    const angle = Math.atan2(sine, x * up.x + y * up.y + z * up.z) * part;
    // Exactly upside down, any level axis will do.
    if (sine === 0) this.#turn(0, 0, angle);
    else this.#turn((aboutX / sine) * angle, (aboutY / sine) * angle, (aboutZ / sine) * angle);
  }
}
