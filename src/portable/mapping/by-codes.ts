/** A layout from a Linux device's evdev codes, which stay true whatever numbers a driver and its options give them. */
import { Abs, type ControlCodes, Key } from '../vocabulary/evdev-codes.js';
import { parseGuid } from '../vocabulary/guid.js';
import { Hat } from '../vocabulary/raw-state.js';
import type { Binding, DeviceProfile, Half, RawInput } from './types.js';

type Control = Binding['control'];

export const axisInput = (index: number, half: Half = 0): RawInput => ({ kind: 'axis', index, half, inverted: false });

/** The generic HID driver numbers buttons straight through the gamepad codes, C and Z included, whatever they are. */
export function isNumberedThrough({ button }: ControlCodes): boolean {
  return button.includes(Key.C) && button.includes(Key.Z);
}

export function hasStandardCodes(codes: ControlCodes): boolean {
  // Pads made for Android put each button on the number that gives it the right code.
  return codes.button.includes(Key.SOUTH) && (!isNumberedThrough(codes) || codes.axis.includes(Abs.GAS));
}

const EIGHTBITDO = 0x2dc8;

/** In Android mode 8BitDo's pads send each button by its letter, and all but its Xbox-style ones have Nintendo's letters. */
function hasNintendoLetters({ guid, name }: DeviceProfile, codes: ControlCodes): boolean {
  const is8BitDo = parseGuid(guid).vendorId === EIGHTBITDO || /8bitdo/i.test(name);
  return is8BitDo && isNumberedThrough(codes) && !/ultimate|xbox/i.test(name);
}

const SWAPPED_FACE: Partial<Record<string, Control>> = { south: 'east', east: 'south', west: 'north', north: 'west' };

/** From Xbox's letters to Nintendo's, or back. */
export function swapFace(bindings: readonly Binding[]): Binding[] {
  return bindings.map((binding) => ({ ...binding, control: SWAPPED_FACE[binding.control] ?? binding.control }));
}

export function bindByCodes(device: DeviceProfile, codes: ControlCodes): Binding[] {
  const key = (code: number): RawInput | null =>
    codes.button.includes(code) ? { kind: 'button', index: codes.button.indexOf(code) } : null;
  const axis = (code: number): RawInput | null =>
    codes.axis.includes(code) ? axisInput(codes.axis.indexOf(code)) : null;
  const dpad = (code: number, mask: number, xpadOffset: number): RawInput | null =>
    key(code) ?? (codes.hat.length > 0 ? { kind: 'hat', index: 0, mask } : key(Key.TRIGGER_HAPPY1 + xpadOffset));

  // Xbox and Android pads send X, their west button, under the code that the kernel calls north.
  const followsKernel = (key(Key.TL2) ?? key(Key.DPAD_UP)) !== null && !axis(Abs.GAS) && device.family !== 'xbox';
  const zIsStick = !axis(Abs.RX) && (axis(Abs.GAS) ?? key(Key.TL2)) !== null;
  const inputs: Partial<Record<Control, RawInput | null>> = {
    south: key(Key.SOUTH),
    east: key(Key.EAST),
    west: key(followsKernel ? Key.WEST : Key.NORTH),
    north: key(followsKernel ? Key.NORTH : Key.WEST),
    leftShoulder: key(Key.TL),
    rightShoulder: key(Key.TR),
    leftTrigger: axis(Abs.BRAKE) ?? axis(Abs.HAT2Y) ?? (zIsStick ? null : axis(Abs.Z)) ?? key(Key.TL2),
    rightTrigger: axis(Abs.GAS) ?? axis(Abs.HAT2X) ?? (zIsStick ? null : axis(Abs.RZ)) ?? key(Key.TR2),
    select: key(Key.SELECT),
    start: key(Key.START),
    leftStick: key(Key.THUMBL),
    rightStick: key(Key.THUMBR),
    dpadUp: dpad(Key.DPAD_UP, Hat.up, 2),
    dpadDown: dpad(Key.DPAD_DOWN, Hat.down, 3),
    dpadLeft: dpad(Key.DPAD_LEFT, Hat.left, 0),
    dpadRight: dpad(Key.DPAD_RIGHT, Hat.right, 1),
    home: key(Key.MODE),
    share: key(Key.RECORD),
    leftX: axis(Abs.X),
    leftY: axis(Abs.Y),
    rightX: axis(zIsStick ? Abs.Z : Abs.RX),
    rightY: axis(zIsStick ? Abs.RZ : Abs.RY),
  };
  const bindings = Object.entries(inputs).flatMap(([control, input]): Binding | [] =>
    input ? { control: control as Control, half: 0, input } : [],
  );
  return hasNintendoLetters(device, codes) ? swapFace(bindings) : bindings;
}

/** xpad and xpadneo give an Elite pad's paddles four codes in a row: upper right, lower right, upper left, lower left. */
export function paddlesByCodes({ codes, family }: DeviceProfile): Binding[] {
  const first = [4, 36].map((offset) => codes?.button.indexOf(Key.TRIGGER_HAPPY1 + offset) ?? -1).find((at) => at >= 0);
  if (family !== 'xbox' || first === undefined) return [];
  const paddles = ['paddle1', 'paddle3', 'paddle2', 'paddle4'] as const;
  return paddles.map((control, at) => ({ control, half: 0, input: { kind: 'button', index: first + at } }));
}
