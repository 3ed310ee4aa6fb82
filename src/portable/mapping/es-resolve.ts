import { isAxisName } from '../vocabulary/controls.js';
import { Abs } from '../vocabulary/evdev-codes.js';
import { Hat, normalizeAxis } from '../vocabulary/raw-state.js';
import { exists } from './binding-table.js';
import { conflict, overlap } from './conflicts.js';
import { ES_CONTROLS } from './es-names.js';
import type { Binding, DeviceProfile, EsInput, EsMapping, Half, RawInput } from './types.js';

type AxisInput = RawInput & { kind: 'axis' };

const isTrigger = ({ control }: Binding): boolean => control === 'leftTrigger' || control === 'rightTrigger';
const isAnalog = ({ input }: Binding): boolean => input.kind === 'axis';

/** Batocera's ids follow its patched SDL, so an id counts only where there is no code to go by. */
function locate({ type, id, value, code }: EsInput, { codes, state }: DeviceProfile): RawInput | null {
  const byCode = code !== null && codes !== null;
  let input: RawInput;
  if (type === 'button') {
    input = { kind: 'button', index: byCode ? codes.button.indexOf(code) : id };
  } else if (type === 'hat') {
    input = { kind: 'hat', index: byCode && code >= Abs.HAT0X ? codes.hat.indexOf(code & ~1) : id, mask: value };
  } else if (byCode && codes.hat.includes(code & ~1)) {
    const [negative, positive] = code & 1 ? [Hat.up, Hat.down] : [Hat.left, Hat.right];
    input = { kind: 'hat', index: codes.hat.indexOf(code & ~1), mask: value < 0 ? negative : positive };
  } else {
    input = { kind: 'axis', index: byCode ? codes.axis.indexOf(code) : id, half: value as Half, inverted: false };
  }
  return input.index >= 0 && exists(input, state) ? input : null;
}

/** An entry gives a stick one direction at a time, and Batocera gives only left and up. */
function completeStick(binding: Binding, all: readonly Binding[]): Binding[] {
  const { control, half, input } = binding;
  const other = all.find((it) => it.control === control && it.half === -half);
  if (input.kind === 'axis' && (!other || (other.input.kind === 'axis' && other.input.index === input.index))) {
    return other && half > 0 ? [] : [{ control, half: 0, input: { ...input, half: 0, inverted: input.half !== half } }];
  }
  if (input.kind !== 'hat' || other) return [binding];
  const oppositeMask = ((input.mask << 2) | (input.mask >> 2)) & 0xf;
  return [binding, { control, half: -half as Half, input: { ...input, mask: oppositeMask } }];
}

/** An entry gives a trigger's direction but not where it rests, which is usually the far end of the axis. */
function completeTrigger(binding: Binding, input: AxisInput, all: readonly Binding[], device: DeviceProfile): Binding {
  const others = all.filter((other) => other !== binding);
  const rest = normalizeAxis(device.state.axis[input.index]!);
  const sharesAxis = others.some((other) => other.input.kind === 'axis' && other.input.index === input.index);
  if (sharesAxis || Math.abs(rest) < 0.05) return binding;
  // One trigger against the other, and fully pulled from the start: the entry recorded its release.
  const otherIsForward = others.some(
    (other) => isTrigger(other) && other.input.kind === 'axis' && other.input.half > 0,
  );
  const isMisrecorded = otherIsForward && rest < -0.9;
  return { ...binding, input: { ...input, half: 0, inverted: input.half < 0 && !isMisrecorded } };
}

/** The entry's bindings on this device, or null if it names a control that the device lacks. */
export function resolveEs(entry: EsMapping, device: DeviceProfile): Binding[] | null {
  const located = new Map<string, Binding>();
  for (const esInput of entry.inputs) {
    const [control, half] = ES_CONTROLS.get(esInput.name)!;
    const input = locate(esInput, device);
    // The hotkey is often a key that only the distribution's own driver has.
    if (!input && control !== 'home') return null;
    const key = `${control} ${half}`;
    // RetroPie's "pageup" is a menu action, which gives way to a real shoulder button.
    if (input && !(located.has(key) && esInput.name.startsWith('page'))) located.set(key, { control, half, input });
  }

  const found = [...located.values()];
  const isSecondUse = (home: Binding): boolean =>
    found.some((other) => other !== home && overlap(other.input, home.input));
  const all = found.filter((binding) => binding.control !== 'home' || !isSecondUse(binding));
  return all.flatMap((binding) => {
    if (isAxisName(binding.control)) return completeStick(binding, all);
    return isTrigger(binding) && binding.input.kind === 'axis'
      ? completeTrigger(binding, binding.input, all, device)
      : binding;
  });
}

/** Keeps from the base mapping what the entry leaves out, its analog triggers and its home button. */
export function layOver(entry: readonly Binding[], base: readonly Binding[]): Binding[] {
  const kept = base.filter((binding) => {
    if (entry.some((own) => own.control !== binding.control && own.control !== 'home' && conflict(own, binding)))
      return false;
    const own = entry.find(({ control }) => control === binding.control);
    if (!own || binding.control === 'home') return true;
    return isTrigger(binding) && isAnalog(binding) && (!isAnalog(own) || own.input.index === binding.input.index);
  });
  const givesWay = (own: Binding): boolean =>
    kept.some(({ control, input }) => control === own.control || (own.control === 'home' && overlap(input, own.input)));
  return [...entry.filter((own) => !givesWay(own)), ...kept];
}
