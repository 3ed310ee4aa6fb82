import type { Pad } from '../core/pad.js';
import type { MotionSample } from '../vocabulary/hardware.js';

const SAMPLE_INTERVAL = 8;

/** Runs the sensors of the pads that it is given, and passes on each sample that differs from the one before. */
export class MotionSampler {
  readonly #poll: () => void;
  readonly #sampled: (pad: Pad, sample: MotionSample) => void;
  readonly #latest = new Map<Pad, string>();
  #timer: ReturnType<typeof setInterval> | undefined;

  constructor(poll: () => void, sampled: (pad: Pad, sample: MotionSample) => void) {
    this.#poll = poll;
    this.#sampled = sampled;
  }

  /** By the device's own sensors, which count their users, so the program's `start()` and `stop()` stay its own. */
  set(pad: Pad, isWanted: boolean): void {
    const motion = pad.device.hardware.motion;
    if (!motion || isWanted === this.#latest.has(pad)) return;
    if (isWanted) {
      this.#latest.set(pad, '');
      motion.start();
      this.#timer ??= setInterval(this.#sample, SAMPLE_INTERVAL);
      return;
    }
    this.#latest.delete(pad);
    motion.stop();
    if (this.#latest.size > 0) return;
    clearInterval(this.#timer);
    this.#timer = undefined;
  }

  readonly #sample = (): void => {
    this.#poll();
    for (const [pad, before] of this.#latest) {
      const sample = pad.device.hardware.motion!.read();
      const text = JSON.stringify(sample);
      if (!sample || text === before) continue;
      this.#latest.set(pad, text);
      this.#sampled(pad, sample);
    }
  };
}
