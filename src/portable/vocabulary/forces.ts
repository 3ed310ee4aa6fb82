/** What pushes back on a hand: a wheel's motor, and the DualSense's triggers. */
export const FORCE_TYPES = ['constant', 'spring', 'damper', 'periodic'] as const;
export type ForceType = (typeof FORCE_TYPES)[number];

export const WAVEFORMS = ['sine', 'square', 'triangle'] as const;

/** Linux times nothing much longer. */
export const LONGEST_FORCE = 30_000;

interface Timed {
  /** Milliseconds, from 1 to 30,000. A spring and a damper also take `Infinity`. */
  readonly duration: number;
  /** Clamped to 0 to 1. A constant force takes -1 to 1. */
  readonly strength: number;
}

interface Directed extends Timed {
  /** Radians, clockwise from the right, which is the default. A wheel needs none. */
  readonly angle?: number;
}

export type Force =
  | (Directed & { readonly type: 'constant' })
  | (Timed & {
      readonly type: 'spring';
      /** Where it pulls the first axis to, from -1 to 1. By default 0. */
      readonly center?: number;
    })
  | (Timed & { readonly type: 'damper' })
  | (Directed & {
      readonly type: 'periodic';
      /** Milliseconds. By default 100. */
      readonly period?: number;
      readonly waveform?: (typeof WAVEFORMS)[number];
    });

export interface Forces {
  readonly types: readonly ForceType[];
  /** Takes the place of the running force of the same type. Those of different types add up. */
  play(force: Force): Promise<'complete' | 'preempted'>;
  /** By default all. */
  stop(type?: ForceType): void;
}

/** A device's side of `Forces`. */
export interface ForceOutput {
  readonly types: readonly ForceType[];
  /** The device ends the force at its time. Null stops it. Never throws: returns false if the device refused. */
  set(type: ForceType, force: Required<Force> | null): boolean;
}

export const SIDES = ['left', 'right'] as const;
export type Side = (typeof SIDES)[number];

/** `start` and `end` are parts of the trigger's travel. They and `strength` run from 0 to 1. */
export type TriggerEffect =
  | { readonly type: 'off' }
  | { readonly type: 'resistance'; readonly start?: number; readonly strength?: number }
  | { readonly type: 'weapon'; readonly start?: number; readonly end?: number; readonly strength?: number }
  | {
      readonly type: 'vibration';
      readonly start?: number;
      readonly strength?: number;
      /** Hertz, from 1 to 255. */
      readonly frequency?: number;
    };

export const TRIGGER_OFF = { type: 'off' } as const;
