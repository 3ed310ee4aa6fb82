import { type EvdevInfo, Feedback } from '../../../../portable/vocabulary/evdev-codes.js';
import { type Force, FORCE_TYPES, type ForceOutput, type ForceType } from '../../../../portable/vocabulary/forces.js';
import type { EffectFields, EffectSlot } from './effect-slot.js';

const CODES = {
  constant: Feedback.CONSTANT,
  spring: Feedback.SPRING,
  damper: Feedback.DAMPER,
  periodic: Feedback.SINE,
};
const WAVEFORMS = { sine: Feedback.SINE, square: Feedback.SQUARE, triangle: Feedback.TRIANGLE };

const FULL = 0x7fff;

/** The kernel counts a whole turn as 0x10000, from down through left. */
const directionOf = (angle: number): number => 0xc000 + ((angle / (2 * Math.PI)) % 1) * 0x10000;

/** The strength is both how steeply the force grows and the most that it reaches, to either side of both axes. */
function condition(strength: number, center: number): EffectFields {
  const [limit, slope] = [strength * 0xffff, strength * FULL];
  return {
    ...{ rightLimit: limit, leftLimit: limit, rightSlope: slope, leftSlope: slope, center: center * FULL },
    ...{ downLimit: limit, upLimit: limit, downSlope: slope, upSlope: slope },
    // With the opposite one, some wheels push away from the centre.
    direction: directionOf(Math.PI),
  };
}

function fieldsOf(force: Required<Force>, offered: readonly number[]): EffectFields {
  switch (force.type) {
    case 'constant':
      return { type: Feedback.CONSTANT, direction: directionOf(force.angle), level: force.strength * FULL };
    case 'spring':
      return { type: Feedback.SPRING, ...condition(force.strength, force.center) };
    case 'damper':
      return { type: Feedback.DAMPER, ...condition(force.strength, 0) };
    case 'periodic':
      return {
        type: Feedback.PERIODIC,
        direction: directionOf(force.angle),
        waveform: offered.includes(WAVEFORMS[force.waveform]) ? WAVEFORMS[force.waveform] : Feedback.SINE,
        period: force.period,
        magnitude: force.strength * FULL,
      };
  }
}

/** A wheel's or a stick's forces. The kernel ends each at its time, and all when the file descriptor closes, a kill included. */
export class EvdevForces implements ForceOutput {
  readonly types: readonly ForceType[];
  readonly #offered: readonly number[];
  readonly #createSlot: () => EffectSlot;
  readonly #slots = new Map<ForceType, EffectSlot>();
  #isClosed = false;

  constructor({ feedback }: EvdevInfo, createSlot: () => EffectSlot) {
    this.types = FORCE_TYPES.filter((type) => feedback.includes(CODES[type]));
    this.#offered = feedback;
    this.#createSlot = createSlot;
  }

  set(type: ForceType, force: Required<Force> | null): boolean {
    if (this.#isClosed) return false;
    if (!this.#slots.has(type)) this.#slots.set(type, this.#createSlot());
    return this.#slots
      .get(type)!
      .set(force && { ...fieldsOf(force, this.#offered), length: Math.ceil(force.duration) });
  }

  close(): void {
    for (const type of this.#slots.keys()) this.set(type, null);
    this.#isClosed = true;
  }
}
