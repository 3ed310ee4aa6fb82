import type { Device } from '../../portable/core/device.js';
import { checkOptions, oneOf } from '../../portable/util/arguments.js';
import { reportError } from '../../portable/util/debug.js';
import { playForHost, VirtualGamepad } from '../../portable/virtual/virtual-gamepad.js';
import {
  AXES,
  Button,
  isPressed,
  type StandardAxisName,
  type StandardButtonName,
} from '../../portable/vocabulary/controls.js';
import { Abs, Bus, Key } from '../../portable/vocabulary/evdev-codes.js';
import type { Effect } from '../../portable/web/gamepad-haptic-actuator.js';
import { type UinputAxis, UinputDevice, type UinputEvent, type UinputSpec } from '../devices/linux/uinput/device.js';
import type { KernelEffect } from '../devices/linux/uinput/feedback.js';

/** A real pad as its Linux driver presents it. Both have the sticks, triggers and d-pad on the same axes. */
export interface Model extends Omit<UinputSpec, 'keys' | 'axes'> {
  readonly keys: Partial<Record<StandardButtonName, number>>;
  readonly stickRange: Omit<UinputAxis, 'code'>;
}

const STICK_AXES: Record<StandardAxisName, number> = {
  leftX: Abs.X,
  leftY: Abs.Y,
  rightX: Abs.RX,
  rightY: Abs.RY,
};
const TRIGGER_AXES: Partial<Record<string, number>> = { leftTrigger: Abs.Z, rightTrigger: Abs.RZ };
const TRIGGER_MAX = 255;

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

export const SYSTEM_IDENTITIES = ['xbox360', 'dualshock4'] as const;

export interface SystemGamepadOptions {
  /** Which pad other programs see. By default `xbox360`. */
  identity?: (typeof SYSTEM_IDENTITIES)[number];
}

export type SystemGamepad = Omit<VirtualGamepad, 'setBattery' | 'setTouches' | 'setMotion'>;

function buttonEvents(model: Model, { buttons, buttonNames }: Device, index: number): UinputEvent[] {
  const name = buttonNames[index] as StandardButtonName;
  const held = (button: number): number => Number(isPressed(buttons[button]!));
  const [key, axis] = [model.keys[name], TRIGGER_AXES[name]];
  const events: UinputEvent[] = [];
  if (key !== undefined) events.push(['key', key, held(index)]);
  if (axis !== undefined) events.push(['axis', axis, Math.round(buttons[index]! * TRIGGER_MAX)]);
  if (name.startsWith('dpad')) {
    events.push(['axis', Abs.HAT0X, held(Button.dpadRight) - held(Button.dpadLeft)]);
    events.push(['axis', Abs.HAT0Y, held(Button.dpadDown) - held(Button.dpadUp)]);
  }
  return events;
}

function stickEvent({ stickRange: { min, max, value: centre } }: Model, { axes }: Device, index: number): UinputEvent {
  const value = axes[index]!;
  return ['axis', STICK_AXES[AXES[index]!], Math.round(centre + value * (value < 0 ? centre - min : max - centre))];
}

function fromKernel(effect: KernelEffect | null): Partial<Effect> {
  if (!effect) return {};
  const { strong, weak, delay, length } = effect;
  return {
    strongMagnitude: strong / 0xffff,
    weakMagnitude: weak / 0xffff,
    startDelay: delay,
    duration: length || Infinity,
  };
}

/**
 * On Linux, makes a pad that every program on the machine sees, and whose rumble comes back as events. It keeps the
 * process alive until `disconnect()`.
 *
 * @example
 * const pad = await createSystemGamepad({ identity: 'dualshock4' });
 * pad.setAxis('leftX', 1);
 */
export async function createSystemGamepad(options?: SystemGamepadOptions): Promise<SystemGamepad> {
  const { identity = 'xbox360' } = checkOptions('createSystemGamepad', options, { identity: oneOf(SYSTEM_IDENTITIES) });
  const model = MODELS[identity];
  const pad = new VirtualGamepad({});
  const { device } = pad;
  const kernel = await UinputDevice.create(specOf(model), (effect) => playForHost(device, fromKernel(effect)));
  device.observe({
    reported(report) {
      const eventsOf = (at: number): readonly UinputEvent[] =>
        report.isAxis(at)
          ? [stickEvent(model, device, report.index(at))]
          : buttonEvents(model, device, report.index(at));
      kernel.report(...Array.from({ length: report.length }, (_, at) => eventsOf(at)).flat());
    },
    statusChanged() {},
    unplugged: () => void kernel.destroy().catch(reportError),
  });
  return pad;
}
