import { checkOptions, oneOf } from '../../portable/checks/arguments.js';
import type { Device } from '../../portable/core/device.js';
import { reportError } from '../../portable/listeners/report-error.js';
import { VirtualGamepad } from '../../portable/virtual/virtual-gamepad.js';
import { AXES, Button, isPressed, type StandardButtonName } from '../../portable/vocabulary/controls.js';
import { Abs } from '../../portable/vocabulary/evdev-codes.js';
import type { Effect } from '../../portable/web/gamepad-haptic-actuator.js';
import { UinputDevice, type UinputEvent } from '../devices/linux/uinput/device.js';
import type { KernelEffect } from '../devices/linux/uinput/feedback.js';
import { playForHost } from './host-rumble.js';
import { type Model, MODELS, specOf, STICK_AXES, TRIGGER_AXES, TRIGGER_MAX } from './models.js';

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
