import type { StandardAxisName, StandardButtonName } from '../../portable/vocabulary/controls.js';
import { Abs, Bus, Key } from '../../portable/vocabulary/evdev-codes.js';
import type { UinputAxis, UinputSpec } from '../devices/linux/uinput/device.js';

/** A real pad as its Linux driver presents it. Both have the sticks, triggers and d-pad on the same axes. */
export interface Model extends Omit<UinputSpec, 'keys' | 'axes'> {
  readonly keys: Partial<Record<StandardButtonName, number>>;
  readonly stickRange: Omit<UinputAxis, 'code'>;
}

export const STICK_AXES: Record<StandardAxisName, number> = {
  leftX: Abs.X,
  leftY: Abs.Y,
  rightX: Abs.RX,
  rightY: Abs.RY,
};
export const TRIGGER_AXES: Partial<Record<string, number>> = { leftTrigger: Abs.Z, rightTrigger: Abs.RZ };
export const TRIGGER_MAX = 255;

const COMMON_KEYS = {
  south: Key.SOUTH,
  east: Key.EAST,
  leftShoulder: Key.TL,
  rightShoulder: Key.TR,
  select: Key.SELECT,
  start: Key.START,
  home: Key.MODE,
  leftStick: Key.THUMBL,
  rightStick: Key.THUMBR,
};

export const MODELS = {
  xbox360: {
    name: 'Microsoft X-Box 360 pad',
    bus: Bus.USB,
    vendorId: 0x045e,
    productId: 0x028e,
    version: 0x0114,
    keys: { ...COMMON_KEYS, west: Key.NORTH, north: Key.WEST },
    stickRange: { min: -32768, max: 32767, value: 0 },
  },
  dualshock4: {
    name: 'Sony Interactive Entertainment Wireless Controller',
    bus: Bus.USB,
    vendorId: 0x054c,
    productId: 0x09cc,
    version: 0x8111,
    keys: { ...COMMON_KEYS, west: Key.WEST, north: Key.NORTH, leftTrigger: Key.TL2, rightTrigger: Key.TR2 },
    stickRange: { min: 0, max: 255, value: 128 },
  },
} as const satisfies Record<string, Model>;

export function specOf({ keys, stickRange, ...identity }: Model): UinputSpec {
  return {
    ...identity,
    keys: Object.values(keys),
    axes: [
      ...Object.values(STICK_AXES).map((code) => ({ code, ...stickRange })),
      ...[Abs.Z, Abs.RZ].map((code) => ({ code, min: 0, max: TRIGGER_MAX, value: 0 })),
      ...[Abs.HAT0X, Abs.HAT0Y].map((code) => ({ code, min: -1, max: 1, value: 0 })),
    ],
  };
}
