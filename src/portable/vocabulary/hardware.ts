import type { ForceOutput, Forces, Side, TriggerEffect } from './forces.js';
import type { MotionFeed, MotionSensors } from './motion.js';

export const FAMILIES = ['xbox', 'playstation', 'nintendo'] as const;
export type Family = (typeof FAMILIES)[number];

export const KINDS = [
  'gamepad',
  'wheel',
  'pedals',
  'handbrake',
  'flight stick',
  'throttle',
  'arcade stick',
  'dance mat',
  'guitar',
  'drums',
  'radio',
  'turntable',
  'unknown',
] as const;
export type Kind = (typeof KINDS)[number];

export const CONNECTIONS = ['usb', 'bluetooth', 'built-in', 'virtual'] as const;
export type Connection = (typeof CONNECTIONS)[number];

/** A finger on a touchpad. `x` and `y` run from -1 (left, top) to 1. */
export interface Touch {
  readonly id: number;
  readonly surface: number;
  readonly x: number;
  readonly y: number;
}

/** Each from 0 to 1. */
export interface MotorLevels {
  readonly strongMagnitude: number;
  readonly weakMagnitude: number;
  readonly leftTrigger: number;
  readonly rightTrigger: number;
}

export const MOTORS_OFF: MotorLevels = { strongMagnitude: 0, weakMagnitude: 0, leftTrigger: 0, rightTrigger: 0 };

export interface Motors {
  readonly hasMain: boolean;
  readonly hasTriggers: boolean;
  /** The fewest milliseconds between two calls of `set`, where more would clog the link. */
  readonly gap?: number;
  /**
   * Runs the motors for `duration` milliseconds, timed by the device where it can be. The next call comes by then, and within 30 s.
   * Never throws: returns false if the device refused, or calls `refusedLater` if that shows only afterwards.
   */
  set(levels: MotorLevels, duration: number, refusedLater?: () => void): boolean;
}

/** Each member exists only where the device has the feature. */
export interface GamepadHardware {
  /** Each channel from 0 to 255. */
  readonly setLed?: (red: number, green: number, blue: number) => void;
  /** Shows a player number from 1 on, or none for null. */
  readonly setPlayer?: (player: number | null) => void;
  readonly motion?: MotionSensors;
  /** Sets how one of a DualSense's triggers feels. */
  readonly setTrigger?: (side: Side, effect: TriggerEffect) => void;
  readonly forces?: Forces;
}

/** A device's side of `GamepadHardware`. Its arguments have been checked. */
export interface DeviceHardware extends Pick<GamepadHardware, 'setLed' | 'setPlayer'> {
  readonly motion?: MotionFeed;
  readonly setTrigger?: (side: Side, effect: Required<TriggerEffect>) => void;
  readonly forces?: ForceOutput;
}

/** Which lights are on for each player, as on the consoles: a DualSense has five, and a Switch pad or DualShock 3 four. */
const PLAYER_LIGHTS = { 4: [0b0001, 0b0010, 0b0100, 0b1000], 5: [0b00100, 0b01010, 0b10101, 0b11011, 0b11111] };

export function playerLights(player: number | null, lights: 4 | 5): number {
  return player === null ? 0 : PLAYER_LIGHTS[lights][(player - 1) % lights]!;
}

export const MICROSOFT = 0x045e;
export const SONY = 0x054c;
export const NINTENDO = 0x057e;
