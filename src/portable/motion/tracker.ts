import { invalid } from '../util/arguments.js';
import { type MotionSample, STANDARD_GRAVITY, type TimedSample, type Vector3 } from '../vocabulary/motion.js';
import { Fusion, type Quaternion } from './fusion.js';

/** Its objects are reused, so copy what you keep. */
export interface MotionTracker {
  /** The turn from lying level and pointing ahead, in the axes of the samples. */
  readonly orientation: Readonly<Quaternion>;
  /** What the accelerometer would read if the pad were still: 9.81 upward, in the pad's axes. */
  readonly gravity: Vector3;
  /** Give it every sample, in order. */
  update(sample: MotionSample & { readonly timestamp: number }): void;
  /** Makes the way that the pad points now straight ahead. Its tilt stays true. */
  recenter(): void;
}

function checkVector(vector: Vector3 | null, subject: string): void {
  if (vector === null || (Number.isFinite(vector?.x) && Number.isFinite(vector.y) && Number.isFinite(vector.z))) return;
  throw invalid(subject, 'null, or an object with the finite numbers x, y and z', vector);
}

function checkSample(sample: TimedSample): void {
  if (typeof sample !== 'object' || sample === null) throw invalid('update: sample', 'an object', sample);
  checkVector(sample.gyroscope, 'update: sample.gyroscope');
  checkVector(sample.accelerometer, 'update: sample.accelerometer');
  if (!Number.isFinite(sample.timestamp))
    throw invalid('update: sample.timestamp', 'a finite number', sample.timestamp);
}

/**
 * Makes a tracker that turns a pad's motion samples into its orientation.
 *
 * @example
 * const tracker = createMotionTracker();
 * for (const sample of motion.readAll()) tracker.update(sample);
 * console.log(tracker.orientation);
 */
export function createMotionTracker(): MotionTracker {
  const fusion = new Fusion();
  const gravity = { x: 0, y: STANDARD_GRAVITY, z: 0 };
  return {
    orientation: fusion.orientation,
    gravity,
    update(sample) {
      checkSample(sample);
      fusion.add(sample);
      gravity.x = fusion.up.x * STANDARD_GRAVITY;
      gravity.y = fusion.up.y * STANDARD_GRAVITY;
      gravity.z = fusion.up.z * STANDARD_GRAVITY;
    },
    recenter: () => fusion.recenter(),
  };
}
