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
  'unknown',
] as const;
export type Kind = (typeof KINDS)[number];

export const BATTERY_LEVELS = ['empty', 'low', 'medium', 'full', 'wired'] as const;
export type BatteryLevel = (typeof BATTERY_LEVELS)[number];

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
  /**
   * Runs the motors for `duration` milliseconds, timed by the device where it can be. The next call comes by then, and within 30 s.
   * Never throws: returns false if the device refused.
   */
  set(levels: MotorLevels, duration: number): boolean;
}

export const STANDARD_GRAVITY = 9.80665;

/** X points right, Y up and Z toward the player, with the pad held level. */
export interface Vector3 {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

export interface MotionSample {
  /** Radians a second, anticlockwise about each axis. */
  readonly gyroscope: Vector3 | null;
  /** Metres a second squared, gravity included. */
  readonly accelerometer: Vector3 | null;
}

export interface MotionSensors {
  /** Sensors cost battery and bandwidth, so they are off until this is called. */
  start(): void;
  stop(): void;
  /** The latest sample, or null while stopped. */
  read(): MotionSample | null;
}

/** Each member exists only where the device has the feature. */
export interface GamepadHardware {
  /** Each channel from 0 to 255. */
  readonly setLed?: (red: number, green: number, blue: number) => void;
  /** Shows a player number from 1 on, or none for null. */
  readonly setPlayer?: (player: number | null) => void;
  readonly motion?: MotionSensors;
}

export const SONY = 0x054c;
export const NINTENDO = 0x057e;
