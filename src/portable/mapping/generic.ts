import { Abs, type ControlCodes, Key } from '../vocabulary/evdev-codes.js';
import { ZERO_GUID } from '../vocabulary/guid.js';
import { Hat, normalizeAxis, type RawState } from '../vocabulary/raw-state.js';
import { exists } from './binding-table.js';
import { LAYOUTS } from './layouts.js';
import { parseSdlLine } from './sdl-format.js';
import type { Binding, DeviceProfile, RawInput } from './types.js';

type Control = Binding['control'];

const axisInput = (index: number, half: -1 | 0 | 1 = 0): RawInput => ({ kind: 'axis', index, half, inverted: false });

/** The generic HID driver numbers buttons straight through the gamepad codes, C and Z included, whatever they are. */
function hasStandardCodes({ button, axis }: ControlCodes): boolean {
  const isNumberedThrough = button.includes(Key.C) && button.includes(Key.Z);
  // Pads made for Android put each button on the number that gives it the right code.
  return button.includes(Key.SOUTH) && (!isNumberedThrough || axis.includes(Abs.GAS));
}

function bindByCodes(codes: ControlCodes): Binding[] {
  const key = (code: number): RawInput | null =>
    codes.button.includes(code) ? { kind: 'button', index: codes.button.indexOf(code) } : null;
  const axis = (code: number): RawInput | null =>
    codes.axis.includes(code) ? axisInput(codes.axis.indexOf(code)) : null;
  const dpad = (code: number, mask: number, xpadOffset: number): RawInput | null =>
    key(code) ?? (codes.hat.length > 0 ? { kind: 'hat', index: 0, mask } : key(Key.TRIGGER_HAPPY1 + xpadOffset));

  // Xbox and Android pads send X, their west button, under the code that the kernel calls north.
  const followsKernel = (key(Key.TL2) ?? key(Key.DPAD_UP)) !== null && !axis(Abs.GAS);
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
  return Object.entries(inputs).flatMap(([control, input]) =>
    input ? { control: control as Control, half: 0, input } : [],
  );
}

function pickLayout({ axis, button }: RawState): keyof typeof LAYOUTS {
  const restsLow = (index: number): boolean => normalizeAxis(axis[index]!) < -0.9;
  if (axis.length < 6) return button.length < 10 ? 'plain joystick' : 'DirectInput style';
  // Triggers give themselves away by resting at an end; held ones leave only the count of buttons to go by.
  if (restsLow(2) && restsLow(5)) return 'Xbox 360 style';
  if (restsLow(3) && restsLow(4)) return 'PlayStation style';
  return button.length < 12 ? 'Xbox 360 style' : button.length === 14 ? 'PlayStation style' : 'DirectInput style';
}

/** A pad with two axes and no hat has its d-pad on them. */
function dpadOnAxes(bindings: readonly Binding[], state: RawState): Binding[] {
  if (state.axis.length !== 2 || bindings.some(({ control }) => control === 'dpadUp')) return [];
  return [
    { control: 'dpadLeft', half: 0, input: axisInput(0, -1) },
    { control: 'dpadRight', half: 0, input: axisInput(0, 1) },
    { control: 'dpadUp', half: 0, input: axisInput(1, -1) },
    { control: 'dpadDown', half: 0, input: axisInput(1, 1) },
  ];
}

/** Nothing is known of the buttons that are left, but a program can still use them. */
function leftoverButtons(bindings: readonly Binding[], state: RawState): Binding[] {
  return [...state.button.keys()]
    .filter((index) => !bindings.some(({ input }) => input.kind === 'button' && input.index === index))
    .slice(0, 100)
    .map((index, at) => ({ control: `extra${at + 1}`, half: 0, input: { kind: 'button', index } }));
}

export function genericMapping({ codes, state }: DeviceProfile): { source: string; bindings: Binding[] } {
  const layout = codes && hasStandardCodes(codes) ? null : pickLayout(state);
  const all = layout ? parseSdlLine(`${ZERO_GUID},,${LAYOUTS[layout]}`).bindings : bindByCodes(codes!);
  const bindings = all.filter(({ input }) => exists(input, state));
  return {
    source: layout ?? 'evdev codes',
    bindings: [...bindings, ...dpadOnAxes(bindings, state), ...leftoverButtons(bindings, state)],
  };
}
