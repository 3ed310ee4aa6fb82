import type { Pad } from '../core/pad.js';
import type { TimedSample } from '../vocabulary/motion.js';

const POLL_INTERVAL = 8;

/** Runs the sensors of the pads that it is given, and passes on their samples. */
export class MotionSampler {
  readonly #poll: () => void;
  readonly #sampled: (pad: Pad, sample: TimedSample) => void;
  readonly #stoppers = new Map<Pad, () => void>();
  #timer: ReturnType<typeof setInterval> | undefined;

  constructor(poll: () => void, sampled: (pad: Pad, sample: TimedSample) => void) {
    this.#poll = poll;
    this.#sampled = sampled;
  }

  /** By the device's own sensors, which count their users, so the program's `start()` and `stop()` stay its own. */
  set(pad: Pad, isWanted: boolean): void {
    const motion = pad.device.hardware.motion;
    if (!motion || isWanted === this.#stoppers.has(pad)) return;
    if (isWanted) {
      this.#stoppers.set(
        pad,
        motion.listen((sample) => this.#sampled(pad, sample)),
      );
      if (motion.latest.gyroscope ?? motion.latest.accelerometer) this.#sampled(pad, motion.latest);
      this.#timer ??= setInterval(this.#poll, POLL_INTERVAL);
      return;
    }
    this.#stoppers.get(pad)!();
    this.#stoppers.delete(pad);
    if (this.#stoppers.size > 0) return;
    clearInterval(this.#timer);
    this.#timer = undefined;
  }
}
