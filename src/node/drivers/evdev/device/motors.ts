import { causeOf } from '../../../../portable/checks/text.js';
import { type EvdevInfo, Feedback } from '../../../../portable/vocabulary/evdev-codes.js';
import { type MotorLevels, type Motors, MOTORS_OFF } from '../../../../portable/vocabulary/hardware.js';
import { EFFECT_SIZE, EffectField, EventKind, uploadEffect, writeEvents } from '../../../linux/evdev.js';
import type { Refused } from '../../rumble-refusal.js';

const HOLD_TIME = 0xffff;
const SINE_PERIOD = 40;

/** Rumble by force feedback. The kernel stops the effect when the descriptor closes, however the process ends. */
export class EvdevMotors implements Motors {
  readonly hasMain = true;
  readonly hasTriggers = false;
  readonly #effect = Buffer.alloc(EFFECT_SIZE);
  readonly #hasRumble: boolean;
  readonly #refused: Refused;
  #descriptor: number | null;
  #isRunning = false;

  static canPlay({ feedback }: EvdevInfo): boolean {
    return feedback.includes(Feedback.RUMBLE) || feedback.includes(Feedback.SINE);
  }

  constructor(descriptor: number, { feedback }: EvdevInfo, refused: Refused) {
    this.#descriptor = descriptor;
    this.#hasRumble = feedback.includes(Feedback.RUMBLE);
    this.#refused = refused;
    this.#effect.writeInt16LE(-1, EffectField.id);
  }

  set({ strongMagnitude: strong, weakMagnitude: weak }: MotorLevels): boolean {
    const descriptor = this.#descriptor;
    if (descriptor === null) return false;
    const isWanted = strong + weak > 0;
    try {
      if (isWanted) this.#upload(descriptor, strong, weak);
      if (isWanted || this.#isRunning)
        writeEvents(descriptor, [[EventKind.FF, this.#effect.readUInt16LE(EffectField.id), Number(isWanted)]]);
      this.#isRunning = isWanted;
      return true;
    } catch (error) {
      // An unplugged device refuses too, before we hear that it is gone.
      if ((error as NodeJS.ErrnoException).code !== 'ENODEV') this.#refused(causeOf(error));
      return false;
    }
  }

  close(): void {
    this.set(MOTORS_OFF);
    this.#descriptor = null;
  }

  #upload(descriptor: number, strong: number, weak: number): void {
    const fields = this.#hasRumble
      ? { type: Feedback.RUMBLE, strong: strong * 0xffff, weak: weak * 0xffff }
      : { type: Feedback.PERIODIC, waveform: Feedback.SINE, period: SINE_PERIOD, magnitude: (strong + weak) * 0x3fff };
    for (const [name, value] of Object.entries({ ...fields, length: HOLD_TIME }))
      this.#effect.writeUInt16LE(Math.round(value), EffectField[name as keyof typeof EffectField]);
    uploadEffect(descriptor, this.#effect);
  }
}
