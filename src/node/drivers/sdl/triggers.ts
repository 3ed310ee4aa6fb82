import { debugFailure } from '../../../portable/checks/debug.js';
import { EFFECTS_LENGTH, writeTrigger } from '../../../portable/hid/adaptive-triggers.js';
import { type Side, TRIGGER_OFF, type TriggerEffect } from '../../../portable/vocabulary/forces.js';
import { pause } from '../../system/pause.js';
import { stopOnSignal } from '../stop-on-signal.js';
import type { JoystickSdl } from './joystick-library.js';
import type { Pointer } from './library.js';

/** A thread of SDL's does the writing, a report every 10 ms. */
const WRITE_TIME = 60;

/** A DualSense's adaptive triggers, which SDL's own driver passes on as they are. */
export class SdlTriggers {
  readonly #sdl: JoystickSdl;
  readonly #held = new Set<Side>();
  #joystick: Pointer | null;
  #unguard: (() => void) | null = null;
  #sentAt = -Infinity;

  constructor(sdl: JoystickSdl, joystick: Pointer) {
    this.#sdl = sdl;
    this.#joystick = joystick;
  }

  readonly set = (side: Side, effect: Required<TriggerEffect>): void => {
    if (!this.#joystick) return;
    if (effect.type === 'off') this.#held.delete(side);
    else this.#held.add(side);
    if (this.#held.size > 0) this.#unguard ??= stopOnSignal(() => this.#letGo());
    const effects = new Uint8Array(EFFECTS_LENGTH);
    writeTrigger(effects, side, effect);
    if (this.#sdl.JoystickSendEffect(this.#joystick, effects, effects.length) !== 0)
      debugFailure('set a trigger', this.#sdl.takeError());
    this.#sentAt = performance.now();
    if (this.#held.size === 0) this.#leave();
  };

  close(isGone: boolean): void {
    if (!isGone) this.#letGo();
    this.#leave();
    this.#joystick = null;
  }

  #letGo(): void {
    for (const side of this.#held) this.set(side, TRIGGER_OFF);
    if (performance.now() - this.#sentAt < WRITE_TIME) pause(WRITE_TIME);
  }

  #leave(): void {
    this.#unguard?.();
    this.#unguard = null;
  }
}
