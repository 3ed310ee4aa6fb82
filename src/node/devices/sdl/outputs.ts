import { clearInterval, setInterval } from 'node:timers';
import {
  EFFECTS_LENGTH,
  FIRST_FIRMWARE_WITH_NEW_RUMBLE,
  writeMotors,
  writeTrigger,
} from '../../../portable/hid/dualsense-effects.js';
import type { OutputScheduler } from '../../../portable/outputs/scheduler.js';
import { debugFailure } from '../../../portable/util/debug.js';
import type { Side, TriggerEffect } from '../../../portable/vocabulary/forces.js';
import { type MotorLevels, type Motors, MOTORS_OFF } from '../../../portable/vocabulary/hardware.js';
import { blockFor } from '../../system/block.js';
import { type Refused, StopOnExit } from '../stop-on-exit.js';
import type { Pointer, Sdl } from './library.js';

/** SDL ends an effect by itself in an update, so also in a loop that polls and never lets our timer run. */
const LONGEST_EFFECT = 0xffff;

/** HIDAPI drivers send a change that they held back, and refresh a Switch pad's motors, only from inside an update. */
const UPDATE_INTERVAL = 10;

/**
 * A Switch pad is written to every 30 ms, a stop can wait behind one change, and a thread of SDL's does the writing.
 * Updates are counted, since time also passes while a starved process does nothing.
 */
const UPDATES_AFTER_STOP = 10;

/** How often a stop that is refused is tried again. */
const STOP_RETRIES = 100;

/** A thread of SDL's writes a trigger's effect, with a report every 10 ms. */
const TRIGGER_WRITE_TIME = 60;

const toUint16 = (level: number): number => Math.round(level * 0xffff);

/** The main motors, or those in the triggers. A device can refuse one pair and not the other. */
interface Pair {
  readonly send: Sdl['JoystickRumble'];
  isRunning: boolean;
}

export interface MotorHost {
  /** Updates SDL and reads its events. */
  poll(): void;
  readonly refused: Refused;
  readonly hasUndeclaredMotors: boolean;
}

export class SdlOutputs extends StopOnExit implements Motors {
  readonly hasMain: boolean;
  readonly hasTriggers: boolean;
  readonly #sdl: Sdl;
  readonly #host: MotorHost;
  readonly #main: Pair;
  readonly #triggers: Pair;
  readonly #joystick: Pointer;
  /** Null while an effect plays. */
  #updatesSinceStop: number | null = 0;
  #updatedAt = 0;
  #triggerSentAt = -Infinity;
  #updater: NodeJS.Timeout | undefined;

  constructor(scheduler: OutputScheduler, sdl: Sdl, joystick: Pointer, host: MotorHost) {
    super(scheduler);
    this.#sdl = sdl;
    this.#joystick = joystick;
    this.#host = host;
    this.hasMain = sdl.JoystickHasRumble(joystick) !== 0 || host.hasUndeclaredMotors;
    this.hasTriggers = sdl.JoystickHasRumbleTriggers(joystick) !== 0;
    this.#main = { send: sdl.JoystickRumble, isRunning: false };
    this.#triggers = { send: sdl.JoystickRumbleTriggers, isRunning: false };
  }

  set(levels: MotorLevels, duration: number = 0): boolean {
    if (this.isClosed) return false;
    const { strongMagnitude, weakMagnitude, leftTrigger, rightTrigger } = levels;
    const isWanted = strongMagnitude + weakMagnitude + leftTrigger + rightTrigger > 0;
    const wasUpdating = this.#updater !== undefined;
    if (isWanted || this.#isRunning) this.#keepUpdating();
    // The low-frequency motor, which comes first, is the strong one.
    const main = !this.hasMain || this.#drive(this.#main, strongMagnitude, weakMagnitude, duration);
    const triggers = !this.hasTriggers || this.#drive(this.#triggers, leftTrigger, rightTrigger, duration);
    this.#updatesSinceStop = isWanted ? null : (this.#updatesSinceStop ?? 0);
    // A start that was refused leaves nothing to wait for.
    if (isWanted && !wasUpdating && !this.#isRunning) this.#stopUpdating();
    return main && triggers;
  }

  /** For a DualSense, whose effects SDL's own driver passes on as they are. */
  readonly setTrigger = (side: Side, effect: Required<TriggerEffect>): void => {
    if (this.isClosed) return;
    if (this.scheduler.holdsTrigger) this.guard();
    const effects = new Uint8Array(EFFECTS_LENGTH);
    writeTrigger(effects, side, effect);
    const { levels } = this.scheduler;
    const hasNewRumble = this.#sdl.JoystickGetFirmwareVersion(this.#joystick) >= FIRST_FIRMWARE_WITH_NEW_RUMBLE;
    // SDL runs the older kind at half strength, and so must we, or it would jump.
    if (levels.strongMagnitude + levels.weakMagnitude > 0)
      writeMotors(effects, levels, hasNewRumble, hasNewRumble ? 255 : 127);
    if (this.#sdl.JoystickSendEffect(this.#joystick, effects, effects.length) !== 0)
      debugFailure('set a trigger', this.#sdl.takeError());
    this.#triggerSentAt = performance.now();
    if (!this.#updater) this.#stopUpdating();
  };

  override stopNow(): void {
    super.stopNow();
    while (this.#updater) {
      blockFor(UPDATE_INTERVAL);
      this.#sdl.JoystickUpdate();
      this.#updated();
    }
    if (performance.now() - this.#triggerSentAt < TRIGGER_WRITE_TIME) blockFor(TRIGGER_WRITE_TIME);
  }

  override flush(): void {
    if (this.#updater && performance.now() - this.#updatedAt >= UPDATE_INTERVAL) this.#updated();
  }

  override close(isGone: boolean): void {
    super.close(isGone);
    this.#stopUpdating();
  }

  /** This also keeps the process alive until the motors have stopped. */
  #keepUpdating(): void {
    this.guard();
    this.#updater ??= setInterval(() => {
      this.#host.poll();
      this.#updated();
    }, UPDATE_INTERVAL);
  }

  #updated(): void {
    this.#updatedAt = performance.now();
    this.scheduler.endOverdue();
    if (this.#hasSettled()) this.#stopUpdating();
  }

  #stopUpdating(): void {
    clearInterval(this.#updater);
    this.#updater = undefined;
    if (!this.scheduler.holdsTrigger) this.unguard();
  }

  get #isRunning(): boolean {
    return this.#main.isRunning || this.#triggers.isRunning;
  }

  /** Returns false if the pair would not start. */
  #drive(pair: Pair, low: number, high: number, duration: number): boolean {
    const isWanted = low + high > 0;
    if (!isWanted && !pair.isRunning) return true;
    if (pair.send(this.#joystick, toUint16(low), toUint16(high), Math.min(Math.ceil(duration), LONGEST_EFFECT)) === 0) {
      pair.isRunning = isWanted;
      return true;
    }
    const cause = this.#sdl.takeError();
    if (isWanted) this.#host.refused(cause);
    else debugFailure('stop the motors', cause);
    return !isWanted;
  }

  /** Call once after each update. */
  #hasSettled(): boolean {
    if (this.#updatesSinceStop === null) return false;
    const wasRunning = this.#isRunning;
    this.set(MOTORS_OFF);
    this.#updatesSinceStop = wasRunning && !this.#isRunning ? 0 : this.#updatesSinceStop + 1;
    return this.#updatesSinceStop >= (this.#isRunning ? STOP_RETRIES : UPDATES_AFTER_STOP);
  }
}
