import { anObject, invalid, oneOf } from '../util/arguments.js';
import type { MotorLevels } from '../vocabulary/hardware.js';
import { type INTERNAL, requireInternal, shapeAsInterface, STATE } from './internal.js';

export const EFFECT_TYPES = ['dual-rumble', 'trigger-rumble'] as const;

export type GamepadHapticEffectType = (typeof EFFECT_TYPES)[number];
export type GamepadHapticsResult = 'complete' | 'preempted';

/** Times in milliseconds, strengths from 0 to 1. All default to 0. */
export interface GamepadEffectParameters {
  duration?: number;
  startDelay?: number;
  strongMagnitude?: number;
  weakMagnitude?: number;
  leftTrigger?: number;
  rightTrigger?: number;
}

export interface Effect extends MotorLevels {
  readonly type: GamepadHapticEffectType;
  readonly duration: number;
  readonly startDelay: number;
}

/** What plays an actuator's effects. */
export interface Haptics {
  readonly effects: readonly GamepadHapticEffectType[];
  /** Preempts the current effect. Calls `done` exactly once, and never throws. */
  play(effect: Effect, done: (result: GamepadHapticsResult) => void): void;
  stop(): void;
}

/** Converts as Web IDL does, so `"200"` is a valid duration. */
function toNumber(value: unknown, subject: string, max: number): number {
  const number = value === undefined ? 0 : typeof value === 'symbol' ? NaN : Number(value);
  if (Number.isFinite(number) && number >= 0 && number <= max) return number;
  throw invalid(subject, max === 1 ? 'a number from 0 to 1' : 'a finite number of 0 or more', value);
}

function parseEffect(type: unknown, params: unknown): Effect {
  const knownType = oneOf(EFFECT_TYPES)(type, 'playEffect: type');
  const given = anObject(params ?? {}, 'playEffect: params');
  const read = (name: string, max: number): number => toNumber(given[name], `playEffect: ${name}`, max);
  const usesTriggers = knownType === 'trigger-rumble';
  return {
    type: knownType,
    duration: read('duration', Infinity),
    startDelay: read('startDelay', Infinity),
    strongMagnitude: read('strongMagnitude', 1),
    weakMagnitude: read('weakMagnitude', 1),
    leftTrigger: usesTriggers ? read('leftTrigger', 1) : 0,
    rightTrigger: usesTriggers ? read('rightTrigger', 1) : 0,
  };
}

export class GamepadHapticActuator {
  readonly #haptics: Haptics;
  /** @internal */
  declare readonly [STATE]: Pick<Haptics, 'effects'>;

  /** @internal */
  constructor(key: typeof INTERNAL, haptics: Haptics) {
    requireInternal(key);
    this.#haptics = haptics;
    this[STATE] = Object.freeze({ effects: Object.freeze([...haptics.effects]) });
  }

  get effects(): readonly GamepadHapticEffectType[] {
    return this[STATE].effects;
  }

  /** Chromium's older way to say what the actuator plays; libraries still test it. */
  get type(): GamepadHapticEffectType {
    return this.effects[0]!;
  }

  /**
   * Plays an effect in place of the one before, and resolves when it ends.
   *
   * @example
   * await pad.vibrationActuator?.playEffect('dual-rumble', { duration: 200, strongMagnitude: 1 });
   */
  playEffect(type: GamepadHapticEffectType, params: GamepadEffectParameters = {}): Promise<GamepadHapticsResult> {
    return new Promise((resolve) => {
      const effect = parseEffect(type, params);
      if (!this.effects.includes(type)) {
        throw new DOMException(`playEffect: this gamepad cannot play "${type}"`, 'NotSupportedError');
      }
      this.#haptics.play(effect, resolve);
    });
  }

  reset(): Promise<GamepadHapticsResult> {
    return new Promise((resolve) => {
      this.#haptics.stop();
      resolve('complete');
    });
  }

  /**
   * Runs both main motors. Resolves false if the pulse was cut short.
   *
   * @example
   * await pad.vibrationActuator?.pulse(0.5, 100);
   */
  async pulse(value: number, duration: number): Promise<boolean> {
    if (!Number.isFinite(Number(value))) throw invalid('pulse: value', 'a finite number', value);
    const magnitude = Math.min(1, Math.max(0, value));
    const result = await this.playEffect('dual-rumble', {
      duration: toNumber(duration ?? NaN, 'pulse: duration', Infinity),
      strongMagnitude: magnitude,
      weakMagnitude: magnitude,
    });
    return result === 'complete';
  }
}

shapeAsInterface(GamepadHapticActuator, 'GamepadHapticActuator');
