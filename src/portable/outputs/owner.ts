import { type Force, type Side, TRIGGER_OFF, type TriggerEffect } from '../vocabulary/forces.js';
import type { Effect, GamepadHapticEffectType, GamepadHapticsResult, Haptics } from '../web/gamepad-haptic-actuator.js';
import type { Channel, Done, OutputScheduler } from './scheduler.js';

/** One manager's or receiver's use of a device's outputs. Shutting it off stops what it started, and nobody else's. */
export class OutputOwner implements Haptics {
  readonly effects: readonly GamepadHapticEffectType[];
  readonly #scheduler: OutputScheduler;
  readonly #rumbleChanged: () => void;
  readonly #lender: OutputOwner | undefined;
  readonly #borrowers = new Set<OutputOwner>();
  readonly #triggers = new Map<Side, Required<TriggerEffect>>();
  #isWanted = true;
  #isEnabled = true;

  constructor(scheduler: OutputScheduler, rumbleChanged: () => void, lender?: OutputOwner) {
    this.effects = scheduler.effects;
    this.#scheduler = scheduler;
    this.#rumbleChanged = rumbleChanged;
    this.#lender = lender;
  }

  /** An owner for a receiver, which is shut off with this one too. */
  lend(): OutputOwner {
    const borrower = new OutputOwner(this.#scheduler, this.#rumbleChanged, this);
    this.#borrowers.add(borrower);
    borrower.setEnabled(true);
    return borrower;
  }

  isPlaying(channel: Channel): boolean {
    return this.#scheduler.ownerOf(channel) === this || [...this.#borrowers].some((it) => it.isPlaying(channel));
  }

  play(effect: Effect, done: Done): void {
    if (!this.#isEnabled) return done('preempted');
    this.#scheduler.rumble(this, effect, (result) => {
      this.#rumbleChanged();
      done(result);
    });
    this.#rumbleChanged();
  }

  /** Whoever started the motors, as `reset()` does in a browser. */
  stop(): void {
    if (this.#isEnabled) this.#scheduler.stop('motors');
  }

  playForce(force: Required<Force>): Promise<GamepadHapticsResult> {
    return new Promise((done) => (this.#isEnabled ? this.#scheduler.playForce(this, force, done) : done('preempted')));
  }

  release(channel: Channel): void {
    if (this.#scheduler.ownerOf(channel) === this) this.#scheduler.stop(channel);
  }

  setTrigger(side: Side, effect: Required<TriggerEffect>): void {
    if (effect.type === 'off') this.#triggers.delete(side);
    else this.#triggers.set(side, effect);
    if (this.#isEnabled) this.#scheduler.setTrigger(this, side, effect);
  }

  /** Triggers come back with `true`. Motors and forces do not: a wheel must not start by itself. */
  setEnabled(isWanted: boolean): void {
    const isEnabled = (this.#isWanted = isWanted) && (!this.#lender || this.#lender.#isEnabled);
    if (isEnabled === this.#isEnabled) return;
    this.#isEnabled = isEnabled;
    for (const borrower of this.#borrowers) borrower.setEnabled(borrower.#isWanted);
    if (!isEnabled) for (const channel of ['motors' as const, ...this.#scheduler.forces]) this.release(channel);
    for (const [side, effect] of this.#triggers)
      this.#scheduler.setTrigger(this, side, isEnabled ? effect : TRIGGER_OFF);
  }

  close(): void {
    this.setEnabled(false);
    if (this.#lender) this.#lender.#borrowers.delete(this);
  }
}
