import { Fusion } from '../motion/fusion.js';
import type { MotionFeed, TimedSample } from '../vocabulary/motion.js';

/** How far a pad has turned to the right and downward, as the player sees it, in radians. Its sensors run until `stop()`. */
export class Aim {
  /** Between the last two updates. */
  x = 0;
  y = 0;
  readonly feed: MotionFeed;
  readonly stop: () => void;
  readonly #fusion = new Fusion();
  readonly #isIgnored: () => boolean;
  #pendingX = 0;
  #pendingY = 0;

  /** A turn that comes while `isIgnored` is dropped. */
  constructor(feed: MotionFeed, isIgnored: () => boolean) {
    this.#isIgnored = isIgnored;
    this.feed = feed;
    this.stop = feed.listen((sample) => this.#add(sample));
  }

  latch(): void {
    this.feed.pull();
    this.x = this.#pendingX;
    this.y = this.#pendingY;
    this.#pendingX = this.#pendingY = 0;
  }

  #add(sample: TimedSample): void {
    this.#fusion.add(sample);
    if (this.#isIgnored()) return;
    const { step, up } = this.#fusion;
    // The level axis that points right: the pad's own, or on its side the one across the way that it points.
    const onSide = Math.abs(up.x);
    const rightX = 1 - up.x * up.x + onSide * up.y;
    const rightY = -up.x * up.y - onSide * up.x;
    const rightZ = -up.x * up.z;
    const length = Math.sqrt(rightX * rightX + rightY * rightY + rightZ * rightZ) || 1;
    this.#pendingX -= step.x * up.x + step.y * up.y + step.z * up.z;
    this.#pendingY -= (step.x * rightX + step.y * rightY + step.z * rightZ) / length;
  }
}
