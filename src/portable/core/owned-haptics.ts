import type { Effect, GamepadHapticEffectType, GamepadHapticsResult, Haptics } from '../web/gamepad-haptic-actuator.js';

/** One user's access to shared motors. Shutting it off stops that user's effect and nobody else's. */
export class OwnedHaptics implements Haptics {
  readonly effects: readonly GamepadHapticEffectType[];
  readonly #shared: Haptics;
  readonly #changed: () => void;
  #pending = 0;
  #enabled = true;

  constructor(shared: Haptics, changed: () => void = () => {}) {
    this.#shared = shared;
    this.#changed = changed;
    this.effects = shared.effects;
  }

  get isPlaying(): boolean {
    return this.#pending > 0;
  }

  play(effect: Effect, done: (result: GamepadHapticsResult) => void): void {
    if (!this.#enabled) return done('preempted');
    this.#pending++;
    this.#shared.play(effect, (result) => {
      this.#pending--;
      this.#changed();
      done(result);
    });
    this.#changed();
  }

  stop(): void {
    if (this.#enabled) this.#shared.stop();
  }

  setEnabled(enabled: boolean): void {
    this.#enabled = enabled;
    if (!enabled && this.isPlaying) this.#shared.stop();
  }
}
