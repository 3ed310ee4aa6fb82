/** Linux input event codes, under the kernel's names without their prefix. */
export const Key = {
  JOYSTICK: 0x120,
  SOUTH: 0x130,
  EAST: 0x131,
  C: 0x132,
  NORTH: 0x133,
  WEST: 0x134,
  Z: 0x135,
  TL: 0x136,
  TR: 0x137,
  TL2: 0x138,
  TR2: 0x139,
  SELECT: 0x13a,
  START: 0x13b,
  MODE: 0x13c,
  THUMBL: 0x13d,
  THUMBR: 0x13e,
  DPAD_UP: 0x220,
  DPAD_DOWN: 0x221,
  DPAD_LEFT: 0x222,
  DPAD_RIGHT: 0x223,
  TRIGGER_HAPPY1: 0x2c0,
  RECORD: 0xa7,
} as const;

export const Abs = {
  X: 0,
  Y: 1,
  Z: 2,
  RX: 3,
  RY: 4,
  RZ: 5,
  GAS: 9,
  BRAKE: 10,
  HAT0X: 16,
  HAT0Y: 17,
  HAT2X: 20,
  HAT2Y: 21,
  HAT3Y: 23,
} as const;

export function isPadKey(code: number): boolean {
  return (code >= Key.JOYSTICK && code <= Key.THUMBR) || code >= Key.TRIGGER_HAPPY1;
}

/** The evdev code behind each raw button, axis and hat (a hat goes by its X axis). */
export interface ControlCodes {
  readonly button: readonly number[];
  readonly axis: readonly number[];
  readonly hat: readonly number[];
}

/** What Linux says of an input device. */
export interface EvdevInfo {
  /** As the kernel gives it; SDL rewrites names. */
  readonly name: string;
  readonly vendorId: number;
  readonly productId: number;
  /** Codes, in ascending order. */
  readonly keys: readonly number[];
  readonly axes: readonly number[];
  readonly isMotionSensor: boolean;
}
