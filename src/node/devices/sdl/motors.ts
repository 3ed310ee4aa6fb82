import { clearInterval, setInterval } from 'node:timers';
import { debugFailure } from '../../../portable/checks/debug.js';
import { type MotorLevels, type Motors, MOTORS_OFF } from '../../../portable/vocabulary/hardware.js';
import { blockFor } from '../../system/block.js';
import { GuardedOutputs, type Refused } from '../outputs.js';
import { Playing } from '../playing.js';
import type { JoystickSdl } from './joystick-library.js';
import type { Pointer } from './library.js';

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

const toUint16 = (level: number): number => Math.round(level * 0xffff);

/** The main motors, or those in the triggers. A device can refuse one pair and not the other. */
interface Pair {
  readonly send: JoystickSdl['JoystickRumble'];
  isRunning: boolean;
}

export interface MotorHost {
  /** Updates SDL and reads its events. */
  poll(): void;
  readonly refused: Refused;
}

export class SdlMotors extends GuardedOutputs implements Motors {
  readonly hasMain: boolean;
  readonly hasTriggers: boolean;
  readonly playing = new Playing();
  readonly #sdl: JoystickSdl;
  readonly #host: MotorHost;
  readonly #main: Pair;
  readonly #triggers: Pair;
  readonly #joystick: Pointer;
  /** Null while an effect plays. */
  #updatesSinceStop: number | null = 0;
  #updatedAt = 0;
  #updater: NodeJS.Timeout | undefined;

  constructor(sdl: JoystickSdl, joystick: Pointer, host: MotorHost) {
    super();
    this.#sdl = sdl;
    this.#joystick = joystick;
    this.#host = host;
    this.hasMain = sdl.JoystickHasRumble(joystick) !== 0;
    this.hasTriggers = sdl.JoystickHasRumbleTriggers(joystick) !== 0;
    this.#main = { send: sdl.JoystickRumble, isRunning: false };
    this.#triggers = { send: sdl.JoystickRumbleTriggers, isRunning: false };
  }

  set(levels: MotorLevels, duration: number = 0): boolean {
    if (this.isClosed) return false;
    const { strongMagnitude, weakMagnitude, leftTrigger, rightTrigger } = levels;
    this.playing.note(levels, duration);
    const isWanted = strongMagnitude + weakMagnitude + leftTrigger + rightTrigger > 0;
    const wasGuarded = this.isGuarded;
    if (isWanted || this.#isRunning) this.guard();
    // The low-frequency motor, which comes first, is the strong one.
    const main = !this.hasMain || this.#drive(this.#main, strongMagnitude, weakMagnitude, duration);
    const triggers = !this.hasTriggers || this.#drive(this.#triggers, leftTrigger, rightTrigger, duration);
    this.#updatesSinceStop = isWanted ? null : (this.#updatesSinceStop ?? 0);
    // A start that was refused leaves nothing to wait for.
    if (isWanted && !wasGuarded && !this.#isRunning) this.unguard();
    return main && triggers;
  }

  stopNow(): void {
    if (!this.isGuarded) return;
    this.set(MOTORS_OFF);
    do {
      blockFor(UPDATE_INTERVAL);
      this.#sdl.JoystickUpdate();
    } while (!this.#hasSettled());
    this.unguard();
  }

  /** It also keeps SDL updating, and the process alive, until the motors have stopped. */
  protected override guard(): void {
    super.guard();
    this.#updater ??= setInterval(() => {
      this.#host.poll();
      this.#updated();
    }, UPDATE_INTERVAL);
  }

  flush(): void {
    if (performance.now() - this.#updatedAt >= UPDATE_INTERVAL) this.#updated();
  }

  #updated(): void {
    this.#updatedAt = performance.now();
    if (this.#updatesSinceStop === null && this.playing.isOverdue) this.set(MOTORS_OFF);
    if (this.#hasSettled()) this.unguard();
  }

  protected override unguard(): void {
    super.unguard();
    clearInterval(this.#updater);
    this.#updater = undefined;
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
