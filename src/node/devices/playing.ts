import { type MotorLevels, MOTORS_OFF } from '../../portable/vocabulary/hardware.js';

const GRACE = 20;

/** What somebody else, SDL or the kernel, has been told to play, and ends by itself. */
export class Playing {
  #levels = MOTORS_OFF;
  #until = 0;

  note(levels: MotorLevels, duration: number): void {
    [this.#levels, this.#until] = [levels, performance.now() + duration];
  }

  /** By more than a timer is usually late, so that an effect which follows straight on leaves no gap. */
  get isOverdue(): boolean {
    return performance.now() > this.#until + GRACE;
  }

  readonly levels = (): MotorLevels => (performance.now() < this.#until ? this.#levels : MOTORS_OFF);
}
