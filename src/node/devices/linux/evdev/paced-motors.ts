import { clearTimeout, setTimeout } from 'node:timers';
import type { MotorLevels, Motors } from '../../../../portable/vocabulary/hardware.js';

/** Hands on a wish at most once in `gap` milliseconds. The latest is the one that goes, and it always does. */
export class PacedMotors implements Motors {
  readonly hasMain = true;
  readonly hasTriggers: boolean;
  readonly #motors: Motors;
  readonly #gap: number;
  #waiting: { levels: MotorLevels; until: number; refusedLater: (() => void) | undefined } | null = null;
  #timer: NodeJS.Timeout | undefined;
  #sentAt = -Infinity;

  constructor(motors: Motors, gap: number) {
    this.hasTriggers = motors.hasTriggers;
    this.#motors = motors;
    this.#gap = gap;
  }

  set(levels: MotorLevels, duration: number, refusedLater?: () => void): boolean {
    const now = performance.now();
    clearTimeout(this.#timer);
    this.#waiting = now - this.#sentAt < this.#gap ? { levels, until: now + duration, refusedLater } : null;
    if (!this.#waiting) this.#sentAt = now;
    else this.#timer = setTimeout(this.flush, this.#sentAt + this.#gap - now + 1).unref();
    return this.#waiting !== null || this.#motors.set(levels, duration, refusedLater);
  }

  /** For every poll too, since a game's loop may let no timer run. */
  readonly flush = (): void => {
    if (!this.#waiting) return;
    const { levels, until, refusedLater } = this.#waiting;
    if (!this.set(levels, Math.max(1, until - performance.now()), refusedLater)) refusedLater?.();
  };
}
