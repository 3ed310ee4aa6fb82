import { STANDARD_GRAVITY, type TimedSample, type Vector3 } from '../vocabulary/motion.js';
import { GyroBias } from './gyro-bias.js';
import { findUp, type Quaternion, turn } from './quaternion.js';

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
