/** Gives a place to every control that a mapping leaves out. */
import { type ButtonName, isAxisName, isExtraButtonName } from '../vocabulary/controls.js';
import { Abs, Key, TOUCHPAD_CLICK } from '../vocabulary/evdev-codes.js';
import { parseGuid } from '../vocabulary/guid.js';
import type { Kind } from '../vocabulary/hardware.js';
import { Hat, UNREPORTED } from '../vocabulary/raw-state.js';
import { valueOf } from './binding-table.js';
import { axisInput, hasStandardCodes, paddlesByCodes } from './by-codes.js';
import { overlap } from './conflicts.js';
import { isOnDevice, vouchedButtons } from './fit.js';
import { parseBuiltIn } from './sdl-match.js';
import type { Binding, DeviceProfile, RawInput } from './types.js';

const HELD_AS_A_PAD: readonly Kind[] = ['gamepad', 'arcade stick'];
const LEVER_CODES: readonly number[] = [Abs.Z, Abs.THROTTLE, Abs.GAS, Abs.BRAKE];
const AT_AN_END = 0.9;
const MAX_EXTRAS = 999;

/** Whether an axis goes back to its centre when it is let go, so that it is at an end only while somebody holds it there. */
function isSprung(index: number, kind: Kind): boolean {
  if (kind === 'pedals' || kind === 'handbrake' || kind === 'throttle') return false;
  return HELD_AS_A_PAD.includes(kind) || index < (kind === 'wheel' ? 1 : 2);
}

/** The axes of throttles, pedals and switches that would hold a standard control where they rest. */
export function findLevers(
  bindings: readonly Binding[],
  device: DeviceProfile,
  kind: Kind,
  isGuess: boolean,
): number[] {
  const { state, codes } = device;
  const holdsAtRest = (binding: Binding): boolean => {
    const { control, input } = binding;
    if (input.kind !== 'axis' || isSprung(input.index, kind) || !(isGuess || isAxisName(control))) return false;
    if (state.axis[input.index] !== UNREPORTED) return Math.abs(valueOf(binding, state)) > AT_AN_END;
    return isAxisName(control) && (kind === 'wheel' || LEVER_CODES.includes(codes?.axis[input.index] ?? -1));
  };
  return [...new Set(bindings.filter(holdsAtRest).map(({ input }) => input.index))].sort((a, b) => a - b);
}

/** The buttons that only repeat another control, or that no finger can press. */
function findPhantoms(bindings: readonly Binding[], { codes, family }: DeviceProfile): number[] {
  const inputOf = (control: string): RawInput | undefined => bindings.find((it) => it.control === control)?.input;
  const isButton = (control: string, index: number): boolean =>
    inputOf(control)?.kind === 'button' && inputOf(control)!.index === index;
  const keys = (...wanted: number[]): number[] => wanted.map((code) => codes?.button.indexOf(code) ?? -1);
  const hasTrueCodes = codes !== null && hasStandardCodes(codes);

  // Plain HID pads have their triggers' buttons between the shoulders and select.
  const isInHidOrder = isButton('leftShoulder', 4) && isButton('rightShoulder', 5) && isButton('select', 8);
  const triggerKeys = hasTrueCodes ? keys(Key.TL2, Key.TR2) : isInHidOrder ? [6, 7] : [];
  const phantoms = triggerKeys.filter((_, side) => inputOf(side ? 'rightTrigger' : 'leftTrigger')?.kind === 'axis');
  if (family !== 'xbox' || !hasTrueCodes) return phantoms;
  // Xbox pads on Bluetooth leave gaps in their numbers, and xpad reports a wireless pad's d-pad twice.
  const dpadKeys = inputOf('dpadUp')?.kind === 'hat' ? [0, 1, 2, 3].map((at) => Key.TRIGGER_HAPPY1 + at) : [];
  return [...phantoms, ...keys(Key.C, Key.Z, ...dpadKeys)];
}

/** Every raw control. SDL's HIDAPI drivers count some that the pad lacks, and their own line names all that it has. */
function listInputs(device: DeviceProfile): RawInput[] {
  const { button, axis, hat } = device.state;
  const all: RawInput[] = [
    ...Array.from(button, (_, index) => ({ kind: 'button' as const, index })),
    ...[...hat.keys()].flatMap((index) =>
      [Hat.up, Hat.down, Hat.left, Hat.right].map((mask) => ({ kind: 'hat' as const, index, mask })),
    ),
    ...Array.from(axis, (_, index) => axisInput(index)),
  ];
  const real = parseGuid(device.guid).driver === 'h' ? parseBuiltIn(device)?.bindings : undefined;
  return real ? all.filter((input) => real.some((binding) => overlap(binding.input, input))) : all;
}

/** xpad's d-pad keys, where a line uses them, repeat its hat. */
function isRepeatedHat(input: RawInput, bindings: readonly Binding[], { codes, family }: DeviceProfile): boolean {
  const left = bindings.find(({ control }) => control === 'dpadLeft')?.input;
  const isOnXpadKeys = family === 'xbox' && left?.kind === 'button' && codes?.button[left.index] === Key.TRIGGER_HAPPY1;
  return isOnXpadKeys && input.kind === 'hat' && input.index === 0;
}

interface ExtraRules {
  /** Taken off the standard controls, and listed after the other extra axes so that those keep their places. */
  readonly levers: readonly number[];
  readonly keepsPhantoms: boolean;
}

export function withExtras(
  mapped: readonly Binding[],
  device: DeviceProfile,
  { levers, keepsPhantoms }: ExtraRules,
): Binding[] {
  const phantoms = keepsPhantoms ? [] : findPhantoms(mapped, device);
  const isPhantom = (input: RawInput): boolean =>
    (input.kind === 'button' && phantoms.includes(input.index)) || isRepeatedHat(input, mapped, device);
  const unused = listInputs(device).filter(
    (input) => !mapped.some((it) => overlap(it.input, input)) && !isPhantom(input),
  );
  const buttons = unused.filter(({ kind }) => kind !== 'axis').slice(0, MAX_EXTRAS);
  const axes = [...unused.filter(({ kind }) => kind === 'axis'), ...levers.map((index) => axisInput(index))];
  return [
    ...mapped.filter(({ input }) => input.kind !== 'axis' || !levers.includes(input.index)),
    ...buttons.map((input, at): Binding => ({ control: `extra${at + 1}`, half: 0, input })),
    ...axes.map((input, at): Binding => ({ control: `extraAxis${at + 1}`, half: 0, input })),
  ];
}

/** Names the buttons that Linux gained after most lines for their pads were written. */
export function withNewerButtons(mapped: readonly Binding[], device: DeviceProfile): Binding[] {
  const isPaddle = ({ control }: Binding): boolean => control.startsWith('paddle');
  const paddles = paddlesByCodes(device);
  const hasWrongPaddles = paddles.length > 0 && mapped.some((it) => isPaddle(it) && !isOnDevice(it, device));
  const bindings = mapped.filter((it) => isOnDevice(it, device) && !(hasWrongPaddles && isPaddle(it)));
  const isFree = (added: Binding): boolean =>
    added.input.index >= 0 &&
    !bindings.some(({ control, input }) => control === added.control || overlap(input, added.input));
  const key = (control: ButtonName, code: number): Binding => ({
    control,
    half: 0,
    input: { kind: 'button', index: device.codes?.button.indexOf(code) ?? -1 },
  });
  const added = [key('share', Key.RECORD), ...paddles, ...vouchedButtons(device)].filter(isFree);
  // The touchpad comes first among the extra buttons, where it would move any others.
  const hasExtras = [...bindings, ...added].some(({ control }) => isExtraButtonName(control));
  return [...bindings, ...added, ...(hasExtras ? [] : [key('touchpad', TOUCHPAD_CLICK)].filter(isFree))];
}
