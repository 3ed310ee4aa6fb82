import { type Force, type ForceType, type Side, SIDES, TRIGGER_OFF, type TriggerEffect } from '../vocabulary/forces.js';
import { type DeviceHardware, type MotorLevels, type Motors, MOTORS_OFF } from '../vocabulary/hardware.js';
import type { Effect, GamepadHapticEffectType, GamepadHapticsResult, Haptics } from '../web/gamepad-haptic-actuator.js';

/** Each plays one effect at a time, and the latest wins. */
export type Channel = 'motors' | ForceType;

export type Done = (result: GamepadHapticsResult) => void;

export interface OutputBackend {
  /** `Haptics` where effects are passed on, and timed elsewhere: over a link, or by a combined pad's members. */
  readonly motors: Motors | Haptics | null;
  readonly hardware: DeviceHardware;
}

interface Running {
  readonly owner: object;
  readonly done?: Done;
  timer?: ReturnType<typeof setTimeout>;
}

/** Linux times an effect for 32 s at most, so a longer one sets the motors again. */
const RENEWAL_TIME = 30_000;

/** More than a timer is usually late, so that an effect which follows straight on leaves no gap. */
const GRACE = 20;

/** Decides what a device's motors, forces and triggers do, for whom, and until when. An effect that has an end keeps the process alive. */
export class OutputScheduler {
  readonly #backend: OutputBackend;
  readonly #running = new Map<Channel, Running>();
  /** Each owner's effect, the latest last. */
  readonly #triggers: Record<Side, Map<object, Required<TriggerEffect>>> = { left: new Map(), right: new Map() };
  #levels = MOTORS_OFF;
  #until = Infinity;
  #setAt = -Infinity;
  /** Runs while a change of the levels waits for the motors' `gap` to pass. */
  #paceTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(backend: OutputBackend) {
    this.#backend = backend;
  }

  get effects(): readonly GamepadHapticEffectType[] {
    const { motors } = this.#backend;
    if (motors && 'effects' in motors) return motors.effects;
    return [
      ...(motors?.hasMain ? (['dual-rumble'] as const) : []),
      ...(motors?.hasTriggers ? (['trigger-rumble'] as const) : []),
    ];
  }

  get forces(): readonly ForceType[] {
    return this.#backend.hardware.forces?.types ?? [];
  }

  /** What the motors should be doing now. */
  get levels(): MotorLevels {
    return performance.now() < this.#until ? this.#levels : MOTORS_OFF;
  }

  get holdsTrigger(): boolean {
    return this.#triggers.left.size + this.#triggers.right.size > 0;
  }

  ownerOf(channel: Channel): object | undefined {
    return this.#running.get(channel)?.owner;
  }

  rumble(owner: object, effect: Effect, done: Done): void {
    const motors = this.#backend.motors!;
    if ('play' in motors) {
      const running = this.#begin('motors', { owner });
      return motors.play(effect, (result) => {
        if (this.#running.get('motors') === running) this.#running.delete('motors');
        done(result);
      });
    }
    const running = this.#begin('motors', { owner, done });
    const wait = (time: number, then: (left: number) => void): void => {
      running.timer = setTimeout(() => then(Math.max(0, time - RENEWAL_TIME)), Math.min(time, RENEWAL_TIME));
    };
    const run = (left: number): void => {
      if (left === 0) return this.stop('motors', 'complete');
      // Before the motors are set, since a virtual pad's listener may start another effect from there.
      wait(left, run);
      this.#setLevels(effect, left);
    };
    const delay = (left: number): void => (left > 0 ? wait(left, delay) : run(effect.duration));
    delay(effect.startDelay);
    if (effect.startDelay > 0) this.#setLevels(MOTORS_OFF, 0);
  }

  playForce(owner: object, force: Required<Force>, done: Done): void {
    const { type, duration } = force;
    const timer = duration < Infinity ? setTimeout(() => this.stop(type, 'complete'), duration) : undefined;
    this.#begin(type, { owner, done, timer });
    if (!this.#backend.hardware.forces!.set(type, force)) this.stop(type);
  }

  stop(channel: Channel, result: GamepadHapticsResult = 'preempted'): void {
    const { motors, hardware } = this.#backend;
    if (channel === 'motors' && motors && 'stop' in motors) return motors.stop();
    if (!this.#settle(channel, result)) return;
    if (channel === 'motors') this.#setLevels(MOTORS_OFF, 0);
    else hardware.forces!.set(channel, null);
  }

  /** The latest effect is felt. When its owner lets go, with `off`, the one before it comes back. */
  setTrigger(owner: object, side: Side, effect: Required<TriggerEffect>): void {
    const holders = this.#triggers[side];
    const isFelt = ([...holders.keys()].at(-1) ?? owner) === owner || effect.type !== 'off';
    holders.delete(owner);
    if (effect.type !== 'off') holders.set(owner, effect);
    if (isFelt) this.#backend.hardware.setTrigger?.(side, [...holders.values()].at(-1) ?? TRIGGER_OFF);
  }

  stopAll(): void {
    for (const channel of [...this.#running.keys()]) this.stop(channel);
    for (const side of SIDES.filter((it) => this.#triggers[it].size > 0)) {
      this.#triggers[side].clear();
      this.#backend.hardware.setTrigger?.(side, TRIGGER_OFF);
    }
  }

  /** Does what a timer would, for motors that do not stop by themselves in a loop that polls and never yields. */
  endOverdue(): void {
    if (performance.now() > this.#until + GRACE) this.stop('motors', 'complete');
  }

  /** Sends a change that was waiting, if its time has come. For every poll, for the same reason. */
  flush(): void {
    if (this.#paceTimer) this.#send(Math.max(1, this.#until - performance.now()));
  }

  #begin(channel: Channel, running: Running): Running {
    this.#settle(channel, 'preempted');
    this.#running.set(channel, running);
    return running;
  }

  #settle(channel: Channel, result: GamepadHapticsResult): boolean {
    const running = this.#running.get(channel);
    this.#running.delete(channel);
    clearTimeout(running?.timer);
    running?.done?.(result);
    return running !== undefined;
  }

  #setLevels(levels: MotorLevels, duration: number): void {
    if (levels === MOTORS_OFF && this.#levels === MOTORS_OFF) return;
    [this.#levels, this.#until] = [levels, Infinity];
    this.#send(duration);
    // Only now, since starting the motors can take time that must not come out of the effect's.
    if (this.#levels === levels && levels !== MOTORS_OFF) this.#until = performance.now() + duration;
  }

  #send(duration: number): void {
    const [motors, running] = [this.#backend.motors as Motors, this.#running.get('motors')];
    const wait = motors.gap ? this.#setAt + motors.gap - performance.now() : 0;
    clearTimeout(this.#paceTimer);
    this.#paceTimer = wait > 0 ? setTimeout(() => this.flush(), wait + 1) : undefined;
    if (wait > 0) return;
    this.#setAt = performance.now();
    const isOff = this.#levels === MOTORS_OFF;
    const refused = (): void => void (!isOff && this.#running.get('motors') === running && this.stop('motors'));
    if (!motors.set(this.#levels, isOff ? 0 : duration, refused)) refused();
  }
}
