import { type MotorLevels, type Motors, MOTORS_OFF } from '../../../portable/vocabulary/hardware.js';
import { stopOnSignal } from '../stop-on-signal.js';
import { type Pointer, type Sdl, takeError } from './library.js';

/** SDL's longest. Its own timing needs polling to work, and it takes 0 to mean for ever. */
const HOLD_TIME = 0xffff;

const toUint16 = (level: number): number => Math.round(level * 0xffff);

export class SdlMotors implements Motors {
  readonly hasMain: boolean;
  readonly hasTriggers: boolean;
  readonly #sdl: Sdl;
  readonly #stopsWithProcess: boolean;
  readonly #refused: (cause: string) => void;
  #joystick: Pointer | null;
  #running = false;
  #hasRefused = false;
  #unguard: (() => void) | undefined;

  /** `stopsWithProcess`: the kernel silences the device when the process dies, as it does for evdev. */
  constructor(sdl: Sdl, joystick: Pointer, stopsWithProcess: boolean, refused: (cause: string) => void) {
    this.#sdl = sdl;
    this.#joystick = joystick;
    this.#stopsWithProcess = stopsWithProcess;
    this.#refused = refused;
    this.hasMain = sdl.JoystickHasRumble(joystick) !== 0;
    this.hasTriggers = sdl.JoystickHasRumbleTriggers(joystick) !== 0;
  }

  set({ strongMagnitude, weakMagnitude, leftTrigger, rightTrigger }: MotorLevels): boolean {
    const sdl = this.#sdl;
    const joystick = this.#joystick;
    if (!joystick) return false;

    // The low-frequency motor, which comes first, is the strong one.
    const main = this.hasMain
      ? sdl.JoystickRumble(joystick, toUint16(strongMagnitude), toUint16(weakMagnitude), HOLD_TIME)
      : 0;
    const triggers = this.hasTriggers
      ? sdl.JoystickRumbleTriggers(joystick, toUint16(leftTrigger), toUint16(rightTrigger), HOLD_TIME)
      : 0;
    this.#setRunning(strongMagnitude + weakMagnitude + leftTrigger + rightTrigger > 0);
    if (main === 0 && triggers === 0) return true;
    const cause = takeError(sdl);
    if (this.#running && !this.#hasRefused) this.#refused(cause);
    this.#hasRefused = true;
    return false;
  }

  close(): void {
    if (this.#running) this.set(MOTORS_OFF);
    this.#joystick = null;
  }

  #setRunning(running: boolean): void {
    if (running === this.#running) return;
    this.#running = running;
    if (!running) this.#unguard?.();
    else if (!this.#stopsWithProcess) this.#unguard = stopOnSignal(() => this.set(MOTORS_OFF));
  }
}
