/** Linux input event codes, under the kernel's names without their prefix. */
export const Key = {
  LEFT: 0x110,
  JOYSTICK: 0x120,
  THUMB: 0x121,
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
  TOOL_PEN: 0x140,
  TOOL_FINGER: 0x145,
  TOUCH: 0x14a,
  STYLUS: 0x14b,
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
  THROTTLE: 6,
  RUDDER: 7,
  WHEEL: 8,
  GAS: 9,
  BRAKE: 10,
  HAT0X: 16,
  HAT0Y: 17,
  HAT2X: 20,
  HAT2Y: 21,
  HAT3Y: 23,
  MT_SLOT: 0x2f,
  MT_POSITION_X: 0x35,
  MT_POSITION_Y: 0x36,
  MT_TRACKING_ID: 0x39,
} as const;

export const Property = { POINTER: 0, DIRECT: 1, ACCELEROMETER: 6 } as const;

export const Feedback = { RUMBLE: 0x50, PERIODIC: 0x51, SPRING: 0x53, SINE: 0x5a } as const;

export const Bus = { USB: 3, BLUETOOTH: 5, VIRTUAL: 6 } as const;

export function isPadKey(code: number): boolean {
  const isIn = (first: number, last: number): boolean => code >= first && code <= last;
  return isIn(Key.JOYSTICK, Key.THUMBR) || isIn(Key.DPAD_UP, Key.DPAD_RIGHT) || code >= Key.TRIGGER_HAPPY1;
}

/** Stands for the click of a pad's touchpad, which comes from another node and so has no code on the pad's own. */
export const TOUCHPAD_CLICK = -2;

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
  readonly bus: number;
  readonly vendorId: number;
  readonly productId: number;
  readonly version: number;
  /** Codes, in ascending order. */
  readonly keys: readonly number[];
  readonly axes: readonly number[];
  readonly relativeAxes: readonly number[];
  readonly properties: readonly number[];
  readonly feedback: readonly number[];
}
