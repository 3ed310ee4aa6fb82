import { type Motors, MOTORS_OFF } from '../vocabulary/hardware.js';
import type { Effect, GamepadHapticEffectType, GamepadHapticsResult, Haptics } from '../web/gamepad-haptic-actuator.js';

/** Linux times an effect for 32 s at most, so a longer effect sets them again. */
const RENEWAL_TIME = 30_000;

/** Times effects on a set of motors. Its timer keeps the process alive until an effect ends. */
export class EffectPlayer implements Haptics {
  readonly effects: readonly GamepadHapticEffectType[];
  readonly #motors: Motors;
  #done: ((result: GamepadHapticsResult) => void) | null = null;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #running = false;

  constructor(motors: Motors) {
    this.#motors = motors;
    this.effects = [
      ...(motors.hasMain ? (['dual-rumble'] as const) : []),
      ...(motors.hasTriggers ? (['trigger-rumble'] as const) : []),
    ];
  }

  play(effect: Effect, done: (result: GamepadHapticsResult) => void): void {
    // One effect that follows straight on from another leaves no gap in the motors.
    this.#settle('preempted');
    this.#done = done;
    if (effect.startDelay === 0) return this.#run(effect, effect.duration);
    this.#wait(effect, effect.startDelay);
    this.#silence();
  }

  stop(): void {
    this.#finish('preempted');
  }

  #wait(effect: Effect, delay: number): void {
    const step = Math.min(delay, RENEWAL_TIME);
    this.#timer = setTimeout(
      () => (delay > step ? this.#wait(effect, delay - step) : this.#run(effect, effect.duration)),
      step,
    );
  }

  #run(effect: Effect, remaining: number): void {
    if (remaining === 0) return this.#finish('complete');
    const step = Math.min(remaining, RENEWAL_TIME);
    // Before the motors are set, since a virtual pad's listener may start another effect from there.
    this.#timer = setTimeout(() => this.#run(effect, remaining - step), step);
    this.#running = true;
    const done = this.#done;
    const refusedLater = (): void => void (this.#done === done && this.#finish('preempted'));
    if (!this.#motors.set(effect, remaining, refusedLater)) this.#finish('preempted');
  }

  #finish(result: GamepadHapticsResult): void {
    this.#settle(result);
    this.#silence();
  }

  #settle(result: GamepadHapticsResult): void {
    const done = this.#done;
    this.#done = null;
    clearTimeout(this.#timer);
    done?.(result);
  }

  #silence(): void {
    if (!this.#running) return;
    this.#running = false;
    this.#motors.set(MOTORS_OFF, 0);
  }
}
