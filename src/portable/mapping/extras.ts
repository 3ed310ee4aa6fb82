/** Every control that the merge leaves out becomes an extra one. */
import type { FormerNames } from '../vocabulary/controls.js';
import { Key } from '../vocabulary/evdev-codes.js';
import { Hat } from '../vocabulary/raw-state.js';
import { axisInput, type Identified } from './identify.js';
import { triggerButtons } from './lower-sources.js';
import { type Merge, overlap, uses } from './merge.js';
import { parseBuiltIn } from './sdl-match.js';
import type { MappingField, RawInput } from './types.js';

const MAX_EXTRAS = 999;

/** Buttons that are no control of their own: a trigger's switch, codes that an Xbox pad declares and never sends, and media keys. */
function findPhantoms(bindings: readonly MappingField[], device: Identified): number[] {
  const { codes, coded, family } = device;
  const isAnalog = ({ control }: MappingField): boolean =>
    bindings.find((it) => it.control === control)?.input.kind === 'axis';
  const keys = [...(family === 'xbox' && coded.length > 0 ? [Key.C, Key.Z] : []), ...(codes?.borrowed ?? [])];
  const repeats = triggerButtons(bindings, device).filter(isAnalog);
  return [...repeats.map(({ input }) => input.index), ...keys.map((code) => codes!.button.indexOf(code))];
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

/** SDL counts a trigger on ABS_HAT2X as a hat too. This gives the axis for such a hat, or null for a direction that it never takes. */
function withoutFalseHat(input: RawInput, { codes }: Identified): RawInput | null {
  const first = (input.kind === 'hat' && codes?.hat[input.index]) || -1;
  if (input.kind !== 'hat' || first < 0 || !codes!.axis.some((code) => (code & ~1) === first)) return input;
  const index = codes!.axis.indexOf(input.mask === Hat.right ? first : input.mask === Hat.down ? first + 1 : NaN);
  return index < 0 ? null : axisInput(index);
}

/**
 * `levers` are taken off the standard controls, and listed after the other extra axes. A control that has only a doubtful
 * place keeps its number among the extras, and its name there is among `formerNames`, for the bindings that players have saved.
 */
export function withExtras(
  merge: Merge,
  device: Identified,
  levers: readonly number[],
): { bindings: MappingField[]; formerNames: FormerNames } {
  const isKept = ({ input }: MappingField): boolean => input.kind !== 'axis' || !levers.includes(input.index);
  const { settled } = merge;
  const phantoms = findPhantoms(settled.filter(isKept), device);
  // A user's line may name a d-pad's keys or its hat, and the other repeats it.
  const isTwin = (input: RawInput): boolean =>
    device.coded.some(
      (one) =>
        overlap(one.input, input) &&
        device.coded.some(
          (other) => other.control === one.control && other.half === one.half && uses(settled, other.input),
        ),
    );
  const unused = listInputs(device).filter(
    (input) => !uses(settled, input) && !isTwin(input) && !(input.kind === 'button' && phantoms.includes(input.index)),
  );
  const buttons = unused.filter(({ kind }) => kind !== 'axis').slice(0, MAX_EXTRAS);
  const axes = [...unused.filter(({ kind }) => kind === 'axis'), ...levers.map((index) => axisInput(index))];
  const extras = [
    ...buttons.map((input, at): MappingField => ({ control: `extra${at + 1}`, half: 0, input })),
    ...axes.map((input, at): MappingField => ({ control: `extraAxis${at + 1}`, half: 0, input })),
  ];

  const placed = merge.bindings.filter(isKept);
  const formerNames: Record<string, MappingField['control']> = {};
  const left = extras.filter((extra) => {
    const input = withoutFalseHat(extra.input, device);
    const place = input && placed.find((it) => overlap(it.input, input));
    if (place) formerNames[extra.control] = place.control;
    return !place && input !== null;
  });
  return { bindings: [...placed, ...left], formerNames };
}
