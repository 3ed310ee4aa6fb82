/** The last step: gives a place to every control that the winning layout leaves out. */
import { isAxisName } from '../vocabulary/controls.js';
import { Abs, Key, TOUCHPAD_CLICK } from '../vocabulary/evdev-codes.js';
import type { Kind } from '../vocabulary/hardware.js';
import { Hat, UNREPORTED } from '../vocabulary/raw-state.js';
import { isTrigger, valueOf } from './binding-table.js';
import { overlap } from './conflicts.js';
import { isOptional } from './contradiction.js';
import { axisInput, type Identified } from './identify.js';
import { parseBuiltIn } from './sdl-match.js';
import type { Binding, RawInput } from './types.js';

const LEVER_CODES: readonly number[] = [Abs.Z, Abs.THROTTLE, Abs.GAS, Abs.BRAKE];
const AT_AN_END = 0.9;
const MAX_EXTRAS = 999;

const uses = (bindings: readonly Binding[], input: RawInput): boolean =>
  bindings.some((it) => overlap(it.input, input));

/** Adds what the codes name and the layout leaves free: a missing control, a d-pad's twin, a trigger's axis for its key. */
export function withCoded(layout: readonly Binding[], { coded, isAssigned, isSure, codes }: Identified): Binding[] {
  const added = coded.filter((binding) => {
    if (uses(layout, binding.input) || !(isAssigned || isSure || binding.control === 'share')) return false;
    const present = layout.find(({ control, half }) => control === binding.control && half * binding.half >= 0);
    if (!present) return isAssigned || isOptional(binding);
    if (isTrigger(binding)) return binding.input.kind === 'axis' && !uses(coded, present.input);
    return binding.control.startsWith('dpad') && present.input.kind !== 'axis';
  });
  const click = codes?.button.indexOf(TOUCHPAD_CLICK) ?? -1;
  if (click >= 0) added.push({ control: 'touchpad', half: 0, input: { kind: 'button', index: click } });
  return [...layout.filter((it) => !isTrigger(it) || !added.some(({ control }) => control === it.control)), ...added];
}

/**
 * The axes of throttles, pedals and switches, which would hold a standard control where they stand. The device's kind
 * and the axis's code tell most of them; only the rest go by where they stand now.
 */
export function findLevers(bindings: readonly Binding[], device: Identified, kind: Kind, isGuess: boolean): number[] {
  const isLever = (binding: Binding): boolean => {
    const { control, input } = binding;
    if (input.kind !== 'axis' || !(isGuess || isAxisName(control))) return false;
    const [index, code] = [input.index, device.codes?.axis[input.index] ?? -1];
    if (kind === 'pedals' || kind === 'handbrake' || kind === 'throttle') return true;
    if (kind === 'gamepad' || kind === 'arcade stick' || index < (kind === 'wheel' ? 1 : 2)) return false;
    // A driver that assigns codes puts a wheel's pedals on the triggers.
    if (kind === 'wheel') return isAxisName(control) || !device.isAssigned;
    if (kind === 'radio') return index !== 3;
    if (kind !== 'guitar' && kind !== 'drums' && isAxisName(control) && LEVER_CODES.includes(code)) return true;
    const isTwist = kind === 'flight stick' && isAxisName(control) && (code === Abs.RZ || code === Abs.RUDDER);
    return !isTwist && device.state.axis[index] !== UNREPORTED && Math.abs(valueOf(binding, device.state)) > AT_AN_END;
  };
  return [...new Set(bindings.filter(isLever).map(({ input }) => input.index))].sort((a, b) => a - b);
}

/** The buttons that only repeat a trigger, and the gaps in an Xbox pad's numbers on Bluetooth. */
function findPhantoms(bindings: readonly Binding[], { codes, coded, family }: Identified): number[] {
  const inputOf = (control: string): RawInput | undefined => bindings.find((it) => it.control === control)?.input;
  const isButton = (control: string, index: number): boolean =>
    inputOf(control)?.kind === 'button' && inputOf(control)!.index === index;
  const keys = (...wanted: number[]): number[] => wanted.map((code) => codes!.button.indexOf(code));

  // Plain HID pads have their triggers' buttons between the shoulders and select.
  const isInHidOrder = isButton('leftShoulder', 4) && isButton('rightShoulder', 5) && isButton('select', 8);
  const triggerKeys = coded.length > 0 ? keys(Key.TL2, Key.TR2) : isInHidOrder ? [6, 7] : [];
  const repeats = triggerKeys.filter((_, side) => inputOf(side ? 'rightTrigger' : 'leftTrigger')?.kind === 'axis');
  return family === 'xbox' && coded.length > 0 ? [...repeats, ...keys(Key.C, Key.Z)] : repeats;
}

/** Every raw control. SDL's HIDAPI drivers count some that the pad lacks, and their own line names all that it has. */
function listInputs(device: Identified): RawInput[] {
  const { button, axis, hat } = device.state;
  const all: RawInput[] = [
    ...Array.from(button, (_, index) => ({ kind: 'button' as const, index })),
    ...[...hat.keys()].flatMap((index) =>
      [Hat.up, Hat.down, Hat.left, Hat.right].map((mask) => ({ kind: 'hat' as const, index, mask })),
    ),
    ...Array.from(axis, (_, index) => axisInput(index)),
  ];
  const real = device.ids.driver === 'h' ? parseBuiltIn(device)?.bindings : undefined;
  return real ? all.filter((input) => uses(real, input)) : all;
}

/** `levers` are taken off the standard controls, and listed after the other extra axes. */
export function withExtras(layout: readonly Binding[], device: Identified, levers: readonly number[]): Binding[] {
  const kept = layout.filter(({ input }) => input.kind !== 'axis' || !levers.includes(input.index));
  const phantoms = findPhantoms(kept, device);
  // A user's line may name a d-pad's keys or its hat, and the other repeats it.
  const isTwin = (input: RawInput): boolean =>
    device.coded.some(
      (one) =>
        overlap(one.input, input) &&
        device.coded.some(
          (other) => other.control === one.control && other.half === one.half && uses(layout, other.input),
        ),
    );
  const unused = listInputs(device).filter(
    (input) => !uses(layout, input) && !isTwin(input) && !(input.kind === 'button' && phantoms.includes(input.index)),
  );
  const buttons = unused.filter(({ kind }) => kind !== 'axis').slice(0, MAX_EXTRAS);
  const axes = [...unused.filter(({ kind }) => kind === 'axis'), ...levers.map((index) => axisInput(index))];
  return [
    ...kept,
    ...buttons.map((input, at): Binding => ({ control: `extra${at + 1}`, half: 0, input })),
    ...axes.map((input, at): Binding => ({ control: `extraAxis${at + 1}`, half: 0, input })),
  ];
}
