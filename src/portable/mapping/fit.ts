/** Checks a line's numbers against the device. One GUID can have several layouts, by kernel driver and its options. */
import { isAxisName, isExtraButtonName } from '../vocabulary/controls.js';
import { type ControlCodes, Key, TOUCHPAD_CLICK } from '../vocabulary/evdev-codes.js';
import { exists } from './binding-table.js';
import { bindByCodes, hasStandardCodes, isNumberedThrough } from './by-codes.js';
import { conflict, overlap } from './conflicts.js';
import { BY_CODES, genericMapping } from './generic.js';
import { formatInput } from './sdl-format.js';
import type { Binding, DeviceProfile, RawInput } from './types.js';

export interface Misfit {
  /** Completes "its line ...". */
  readonly cause: string;
  /** True if the line is for another layout; false if only some of its controls are of no use. */
  readonly isTotal: boolean;
}

/** Drivers agree on the codes of these. Lines move the other buttons on purpose, for six-button and N64 pads. */
const TELLING: readonly string[] = ['select', 'start', 'home', 'leftStick', 'rightStick'];

const isSame = (a: RawInput, b: RawInput): boolean => a.kind === b.kind && a.index === b.index;
const namesOf = (bindings: readonly Binding[]): string =>
  [...new Set(bindings.map(({ control }) => control))].join(', ');

/** The touchpad's click is a button of our own, which no line means. */
export function isOnDevice({ input }: Binding, { state, codes }: DeviceProfile): boolean {
  return exists(input, state) && !(input.kind === 'button' && codes?.button[input.index] === TOUCHPAD_CLICK);
}

export function describeLacking(lacking: readonly Binding[]): string {
  return lacking.map(({ control, input }) => `${control} on ${formatInput(input)}`).join(', ');
}

function hasTrustedCodes(codes: ControlCodes | null): codes is ControlCodes {
  return codes !== null && hasStandardCodes(codes) && !isNumberedThrough(codes);
}

/** The bindings to an input whose code says that it is something else. Two that trade places were put so on purpose. */
function findContradicted(bindings: readonly Binding[], device: DeviceProfile): Binding[] {
  const { codes } = device;
  if (!hasTrustedCodes(codes)) return [];
  const byCodes = bindByCodes(device, codes).filter(({ input }) => input.kind !== 'hat');
  const meaningOf = ({ input }: Binding): string | undefined => byCodes.find((it) => isSame(it.input, input))?.control;
  return bindings.filter((binding) => {
    const { control, input } = binding;
    const isTelling = TELLING.includes(control) || (input.kind === 'axis' && !control.startsWith('dpad'));
    const meaning = meaningOf(binding);
    if (!isTelling || !meaning || meaning === control || !byCodes.some((it) => it.control === control)) return false;
    return !bindings.some((other) => other.control === meaning && meaningOf(other) === control);
  });
}

function isUncertain({ input }: Binding, device: DeviceProfile): boolean {
  return device.hasUncertainAxes === true && input.kind === 'axis' && input.index >= 2;
}

/** Null if the line fits. A home or extra button that this driver lacks says nothing of the rest. */
export function findMisfit(bindings: readonly Binding[], isExact: boolean, device: DeviceProfile): Misfit | null {
  const lacking = bindings.filter((binding) => !isOnDevice(binding, device));
  const contradicted = findContradicted(bindings, device);
  if (contradicted.length >= 2 || (contradicted.length === 1 && lacking.length > 0))
    return { cause: `has ${namesOf(contradicted)} where the device's codes say otherwise`, isTotal: true };

  const hasDpadOnButtons = bindings.some(({ control, input }) => control === 'dpadUp' && input.kind === 'button');
  const ignoresHat = device.state.hat.length > 0 && !bindings.some(({ input }) => input.kind === 'hat');
  if (!isExact && hasDpadOnButtons && ignoresHat && !device.codes?.button.includes(Key.DPAD_UP))
    return { cause: 'is for another version, which has no hat', isTotal: true };

  const missed = lacking.filter(({ control }) => control !== 'home' && !isExtraButtonName(control));
  if (missed.length > 0) return { cause: `has ${describeLacking(missed)}, which the device lacks`, isTotal: false };
  return bindings.some((binding) => isUncertain(binding, device))
    ? { cause: 'may number the axes unlike WinMM', isTotal: false }
    : null;
}

/** Keeps what fits, and takes the rest from the generic layout: any control from standard codes, else only axes. */
export function mend(bindings: readonly Binding[], device: DeviceProfile): Binding[] {
  const isUsable = (binding: Binding): boolean => isOnDevice(binding, device) && !isUncertain(binding, device);
  // A stick that has lost one axis has the other in the wrong place too.
  const partOf = ({ control }: Binding): string => (isAxisName(control) ? control.slice(0, -1) : control);
  const generic = genericMapping(device);
  const spares = generic.bindings.filter(({ input }) => generic.source === BY_CODES || input.kind === 'axis');
  const broken = new Set(bindings.filter((binding) => !isUsable(binding)).map(partOf));
  const isReplaced = (binding: Binding): boolean =>
    broken.has(partOf(binding)) && spares.some((spare) => spare.control === binding.control);
  const kept = bindings.filter((binding) => isUsable(binding) && !isReplaced(binding));
  const added = spares.filter((spare) => broken.has(partOf(spare)) && !kept.some((own) => conflict(own, spare)));
  return [...kept, ...added];
}

/** The buttons that a device's codes vouch for, whatever a line says or leaves out. */
export function vouchedButtons(device: DeviceProfile): Binding[] {
  return hasTrustedCodes(device.codes)
    ? bindByCodes(device, device.codes).filter(({ control }) => TELLING.includes(control))
    : [];
}

/** For a mapping of another version: a button that it leaves unused goes where its code says, in place of any other. */
export function withVouchedButtons(bindings: readonly Binding[], device: DeviceProfile): Binding[] {
  const unused = vouchedButtons(device).filter(({ input }) => !bindings.some((it) => overlap(it.input, input)));
  return [...bindings.filter(({ control }) => !unused.some((it) => it.control === control)), ...unused];
}
