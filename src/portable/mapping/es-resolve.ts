import { isAxisName } from '../vocabulary/controls.js';
import { Abs } from '../vocabulary/evdev-codes.js';
import { Hat, normalizeAxis, UNREPORTED } from '../vocabulary/raw-state.js';
import { exists, isCentred, isTrigger } from './binding-table.js';
import { ES_TARGETS } from './es-names.js';
import type { Identified } from './identify.js';
import { kindOf } from './kind.js';
import { overlap } from './merge.js';
import { splitTarget } from './sdl-format.js';
import type { DeviceProfile, EsInput, EsMapping, Half, MappingField, RawInput } from './types.js';

type AxisInput = RawInput & { kind: 'axis' };

const isAnalog = ({ input }: MappingField): boolean => input.kind === 'axis';

/** Batocera's ids follow its patched SDL, so an id counts only where there is no code to go by. */
function locate({ type, id, value, code }: EsInput, { codes, state }: DeviceProfile): RawInput | null {
  const byCode = code !== null && codes !== null;
  let input: RawInput;
  if (type === 'button') {
    input = { kind: 'button', index: byCode ? codes.button.indexOf(code) : id };
  } else if (type === 'hat') {
    input = { kind: 'hat', index: byCode && code >= Abs.HAT0X ? codes.hat.indexOf(code & ~1) : id, mask: value };
  } else if (byCode && codes.hat.includes(code & ~1) && !codes.axis.includes(code)) {
    const [negative, positive] = code & 1 ? [Hat.up, Hat.down] : [Hat.left, Hat.right];
    input = { kind: 'hat', index: codes.hat.indexOf(code & ~1), mask: value < 0 ? negative : positive };
  } else {
    input = { kind: 'axis', index: byCode ? codes.axis.indexOf(code) : id, half: value as Half, inverted: false };
  }
  return input.index >= 0 && exists(input, state) ? input : null;
}

/** An entry gives a stick one direction at a time, and Batocera gives only left and up. */
function completeStick(binding: MappingField, all: readonly MappingField[]): MappingField[] {
  const { control, half, input } = binding;
  const other = all.find((it) => it.control === control && it.half === -half);
  if (input.kind === 'axis' && (!other || (other.input.kind === 'axis' && other.input.index === input.index))) {
    return other && half > 0 ? [] : [{ control, half: 0, input: { ...input, half: 0, inverted: input.half !== half } }];
  }
  if (input.kind !== 'hat' || other) return [binding];
  const oppositeMask = ((input.mask << 2) | (input.mask >> 2)) & 0xf;
  return [binding, { control, half: -half as Half, input: { ...input, mask: oppositeMask } }];
}

const sharesAxis = (binding: MappingField, all: readonly MappingField[]): boolean =>
  all.some((other) => other !== binding && isAnalog(other) && other.input.index === binding.input.index);

/** An entry gives a trigger's direction but not where it rests, which is usually the far end of the axis. */
function completeTrigger(
  binding: MappingField,
  input: AxisInput,
  all: readonly MappingField[],
  restsCentred: boolean,
): MappingField {
  if (sharesAxis(binding, all) || restsCentred) return binding;
  return { ...binding, input: { ...input, half: 0, inverted: input.half < 0 } };
}

/** EmulationStation can take a trigger's rest at the low end for a push: as that trigger's, or as the next button's. */
function correctTriggers(all: readonly MappingField[], device: DeviceProfile, faults: string[]): MappingField[] {
  return all.flatMap((binding) => {
    const { control, input } = binding;
    if (input.kind !== 'axis' || input.half > 0 || isAxisName(control) || control.startsWith('dpad')) return binding;
    // An axis that has not reported holds the kernel's 0, which is a trigger's low end.
    const rest = device.state.axis[input.index]!;
    if (rest !== UNREPORTED && normalizeAxis(rest) > -0.9) return binding;
    if (!sharesAxis(binding, all)) {
      faults.push(`has ${control} saved in the wrong direction, so it is turned round`);
      return { ...binding, input: { ...input, half: 1 } };
    }
    // Any axis may be at its low end for a moment, but a d-pad's or a stick's is no trigger.
    const isDirection = (other: MappingField): boolean => isAxisName(other.control) || other.control.startsWith('dpad');
    if (sharesAxis(binding, all.filter(isDirection))) return binding;
    faults.push(`has the release of a trigger saved as ${control}, which is left out`);
    return [];
  });
}

export interface ResolvedEntry {
  readonly bindings: MappingField[];
  /** The controls that it names and the device lacks. */
  readonly lacking: readonly string[];
  /** What was wrong with it and has been put right. Each completes "the entry ...". */
  readonly faults: string[];
}

/** The entry's bindings on this device. */
export function resolveEs(entry: EsMapping, device: Identified): ResolvedEntry {
  const located = new Map<string, MappingField>();
  const lacking = new Set<string>();
  for (const esInput of entry.inputs) {
    const target = ES_TARGETS[esInput.name]!;
    const { control, half } = splitTarget(target);
    const input = locate(esInput, device);
    // The hotkey is often a key that only the distribution's own driver has.
    if (!input && control !== 'home') lacking.add(control);
    // RetroPie's "pageup" is a menu action, which gives way to a real shoulder button.
    if (input && !(located.has(target) && esInput.name.startsWith('page')))
      located.set(target, { control, half, input });
  }

  const found = [...located.values()];
  const isSecondUse = (home: MappingField): boolean =>
    found.some((other) => other !== home && overlap(other.input, home.input));
  const faults: string[] = [];
  const used = found.filter((binding) => binding.control !== 'home' || !isSecondUse(binding));
  // A foot may be on a pedal, so where it stands says nothing of where it rests.
  const hasPedals = ['wheel', 'pedals'].includes(kindOf(device, entry.name));
  const all = hasPedals ? used : correctTriggers(used, device, faults);
  const bindings = all.flatMap((binding) => {
    if (isAxisName(binding.control)) return completeStick(binding, all);
    return isTrigger(binding) && binding.input.kind === 'axis'
      ? completeTrigger(binding, binding.input, all, !hasPedals && isCentred(binding.input, device.state))
      : binding;
  });
  return { bindings, lacking: [...lacking], faults };
}
