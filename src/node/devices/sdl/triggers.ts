import { debugFailure } from '../../../portable/checks/debug.js';
import {
  EFFECTS_LENGTH,
  FIRST_FIRMWARE_WITH_NEW_RUMBLE,
  writeMotors,
  writeTrigger,
} from '../../../portable/hid/dualsense-effects.js';
import { type Side, TRIGGER_OFF, type TriggerEffect } from '../../../portable/vocabulary/forces.js';
import type { MotorLevels } from '../../../portable/vocabulary/hardware.js';
import { blockFor } from '../../system/block.js';
import { GuardedOutputs } from '../outputs.js';
import type { JoystickSdl } from './joystick-library.js';
import type { Pointer } from './library.js';

/** A thread of SDL's does the writing, a report every 10 ms. */
const WRITE_TIME = 60;

/** A DualSense's adaptive triggers, which SDL's own driver passes on as they are. */
export class SdlTriggers extends GuardedOutputs {
  readonly #sdl: JoystickSdl;
  readonly #held = new Set<Side>();
  readonly #joystick: Pointer;
  readonly #motors: () => MotorLevels;
  #sentAt = -Infinity;

  constructor(sdl: JoystickSdl, joystick: Pointer, motors: () => MotorLevels) {
    super();
    this.#motors = motors;
    this.#sdl = sdl;
    this.#joystick = joystick;
  }

  readonly set = (side: Side, effect: Required<TriggerEffect>): void => {
    if (this.isClosed) return;
    if (effect.type === 'off') this.#held.delete(side);
    else this.#held.add(side);
    if (this.#held.size > 0) this.guard();
    const effects = new Uint8Array(EFFECTS_LENGTH);
    writeTrigger(effects, side, effect);
    const levels = this.#motors();
    const hasNewRumble = this.#sdl.JoystickGetFirmwareVersion(this.#joystick) >= FIRST_FIRMWARE_WITH_NEW_RUMBLE;
    // SDL runs the older kind at half strength, and so must we, or it would jump.
    if (levels.strongMagnitude + levels.weakMagnitude > 0)
      writeMotors(effects, levels, hasNewRumble, hasNewRumble ? 255 : 127);
    if (this.#sdl.JoystickSendEffect(this.#joystick, effects, effects.length) !== 0)
      debugFailure('set a trigger', this.#sdl.takeError());
    this.#sentAt = performance.now();
    if (this.#held.size === 0) this.unguard();
  };

  /** A trigger's effect has no end. */
  flush(): void {}

  stopNow(): void {
    for (const side of this.#held) this.set(side, TRIGGER_OFF);
    if (performance.now() - this.#sentAt < WRITE_TIME) blockFor(WRITE_TIME);
  }
}
