import type { Connection } from './hardware.js';

/** Linux input event codes, under the kernel's names without their prefix, or with another where two would clash. */
export const Key = {
  A: 30,
  F12: 88,
  ARROW_UP: 103,
  ARROW_LEFT: 105,
  ARROW_RIGHT: 106,
  ARROW_DOWN: 108,
  MENU: 139,
  BACK: 158,
  RECORD: 167,
  HOMEPAGE: 172,
  BTN_1: 0x101,
  BTN_2: 0x102,
  LEFT: 0x110,
  RIGHT: 0x111,
  FORWARD: 0x115,
  MOUSE_BACK: 0x116,
  JOYSTICK: 0x120,
  THUMB: 0x121,
  BASE: 0x126,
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
  GEAR_DOWN: 0x150,
  GEAR_UP: 0x151,
  NEXT: 0x197,
  PREVIOUS: 0x19c,
  DPAD_UP: 0x220,
  DPAD_DOWN: 0x221,
  DPAD_LEFT: 0x222,
  DPAD_RIGHT: 0x223,
  GRIPL: 0x224,
  GRIPR: 0x225,
  GRIPL2: 0x226,
  GRIPR2: 0x227,
  HAPPY1: 0x2c0,
  HAPPY2: 0x2c1,
  HAPPY3: 0x2c2,
  HAPPY4: 0x2c3,
  HAPPY5: 0x2c4,
  HAPPY6: 0x2c5,
  HAPPY7: 0x2c6,
  HAPPY8: 0x2c7,
  HAPPY10: 0x2c9,
  HAPPY37: 0x2e4,
  HAPPY38: 0x2e5,
  HAPPY39: 0x2e6,
  HAPPY40: 0x2e7,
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
  HAT1X: 18,
  HAT1Y: 19,
  HAT2X: 20,
  HAT2Y: 21,
  HAT3Y: 23,
  MT_SLOT: 0x2f,
  MT_POSITION_X: 0x35,
  MT_POSITION_Y: 0x36,
  MT_TRACKING_ID: 0x39,
} as const;

export const Property = { POINTER: 0, DIRECT: 1, ACCELEROMETER: 6 } as const;

export const Feedback = {
  ...{ RUMBLE: 0x50, PERIODIC: 0x51, CONSTANT: 0x52, SPRING: 0x53, DAMPER: 0x55 },
  ...{ SQUARE: 0x58, TRIANGLE: 0x59, SINE: 0x5a },
} as const;

export const Bus = { USB: 3, BLUETOOTH: 5, VIRTUAL: 6, GAMEPORT: 0x14, I2C: 0x18, HOST: 0x19, SPI: 0x1c } as const;

const CONNECTION_OF_BUS: Partial<Record<number, Connection>> = {
  [Bus.USB]: 'usb',
  [Bus.BLUETOOTH]: 'bluetooth',
  [Bus.VIRTUAL]: 'virtual',
  [Bus.I2C]: 'built-in',
  [Bus.HOST]: 'built-in',
  [Bus.SPI]: 'built-in',
};

export const connectionOf = (bus: number): Connection | null => CONNECTION_OF_BUS[bus] ?? null;

export function isPadKey(code: number): boolean {
  return (
    code >= Key.JOYSTICK && (code <= Key.THUMBR || (code >= Key.DPAD_UP && code <= Key.GRIPR2) || code >= Key.HAPPY1)
  );
}

/** Stands for the click of a pad's touchpad, which comes from another node and so has no code on the pad's own. */
export const TOUCHPAD_CLICK = -2;

/** For a control that is read by its descriptor, and to which Linux gives no code that we know. */
export const NO_CODE = -3;

/** The evdev code behind each raw button, axis and hat (a hat goes by its X axis). */
export interface ControlCodes {
  readonly button: readonly number[];
  readonly axis: readonly number[];
  readonly hat: readonly number[];
  /** The codes among `axis` whose range goes below 0, where the ranges are known. */
  readonly signed?: readonly number[];
  /** The keys among `button` that come from another of the pad's nodes. */
  readonly borrowed?: readonly number[];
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
