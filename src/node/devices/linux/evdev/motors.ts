import { type EvdevInfo, Feedback } from '../../../../portable/vocabulary/evdev-codes.js';
import type { MotorLevels, Motors } from '../../../../portable/vocabulary/hardware.js';
import type { EffectFields, EffectSlot } from './effect-slot.js';

const SINE_PERIOD = 40;

/** The kernel leaves longer effects unspecified. */
const LONGEST_EFFECT = 32_767;

/**
 * Rumble by force feedback. The kernel ends an effect at its time, even while our event loop is blocked, and when the
 * file descriptor closes, however the process ends.
 */
export class EvdevMotors implements Motors {
  readonly hasMain = true;
  readonly hasTriggers = false;
  readonly #hasRumble: boolean;
  readonly #createSlot: () => EffectSlot;
  #slot: EffectSlot | undefined;
  #isClosed = false;

  static canPlay({ feedback }: EvdevInfo): boolean {
    return feedback.includes(Feedback.RUMBLE) || feedback.includes(Feedback.SINE);
  }

  constructor({ feedback }: EvdevInfo, createSlot: () => EffectSlot) {
    this.#hasRumble = feedback.includes(Feedback.RUMBLE);
    this.#createSlot = createSlot;
  }

  set(
    { strongMagnitude: strong, weakMagnitude: weak }: MotorLevels,
    duration: number,
    refusedLater?: () => void,
  ): boolean {
    if (this.#isClosed) return false;
    if (strong + weak === 0) return this.#slot?.set(null) ?? true;
    const fields: EffectFields = this.#hasRumble
      ? { type: Feedback.RUMBLE, strong: strong * 0xffff, weak: weak * 0xffff }
      : { type: Feedback.PERIODIC, waveform: Feedback.SINE, period: SINE_PERIOD, magnitude: (strong + weak) * 0x3fff };
    this.#slot ??= this.#createSlot();
    return this.#slot.set({ ...fields, length: Math.min(Math.ceil(duration), LONGEST_EFFECT) }, refusedLater);
  }

  close(): void {
    if (!this.#isClosed) this.#slot?.set(null);
    this.#isClosed = true;
  }
}
