/** Checks a proposal against the device. One GUID can have several layouts, by kernel driver, version and options. */
import { isAxisName, isExtraButtonName } from '../vocabulary/controls.js';
import { Abs, Key, TOUCHPAD_CLICK } from '../vocabulary/evdev-codes.js';
import { exists, isCentred, isTrigger, standsAt } from './binding-table.js';
import type { Identified } from './identify.js';
import { isAnalogTrigger, isDpad, overlap } from './merge.js';
import { formatInput } from './sdl-format.js';
import type { MappingField } from './types.js';

/** We add the touchpad's click as a last button, so a line that names that number means another. */
export function isOnDevice({ input }: MappingField, { state, codes }: Identified): boolean {
  return exists(input, state) && !(input.kind === 'button' && codes?.button[input.index] === TOUCHPAD_CLICK);
}

export function describeLacking(lacking: readonly MappingField[]): string {
  const list = lacking.map(({ control, input }) => `${control} on ${formatInput(input)}`);
  return `has ${list.join(', ')}, which the device lacks`;
}

/** Only some drivers have these controls, so a line may be wrong about them and still fit. */
export const isOptional = ({ control }: MappingField): boolean => control === 'home' || isExtraButtonName(control);

function meaningOf({ input }: MappingField, { coded, codes }: Identified): MappingField['control'] | undefined {
  const key = input.kind === 'button' && codes!.button[input.index];
  const meaning = coded.find((it) => overlap(it.input, input))?.control;
  return meaning ?? (key === Key.TL2 ? 'leftTrigger' : key === Key.TR2 ? 'rightTrigger' : undefined);
}

/** Controls of one group may be swapped. ABS_Z is a trigger on some pads and a stick on others, unless ABS_GAS is the trigger. */
function groupOf(control: string, { codes }: Identified): string {
  if (/select|start|home/.test(control)) return 'menu';
  return control.endsWith('Stick') || (isAxisName(control) && codes!.axis.includes(Abs.GAS)) ? 'stick' : 'play';
}

/** Whether the line swaps this control with others of its group, as in A for B. That is its author's choice. A line made
 * for another driver shifts buttons along instead, and a shift never leads back to where it began. */
function isInRing(start: MappingField, all: readonly MappingField[], device: Identified): boolean {
  let next: MappingField | undefined = start;
  for (let step = 0; next && step < all.length; step++) {
    const meaning = meaningOf(next, device);
    if (!meaning || groupOf(meaning, device) !== groupOf(start.control, device)) return false;
    if (meaning === start.control) return true;
    next = all.find(({ control }) => control === meaning);
  }
  return false;
}

/** Whether it gives the key of a trigger another use, where the trigger has an axis and no later button is out of place. */
function reusesTriggerKey(binding: MappingField, all: readonly MappingField[], device: Identified): boolean {
  const { kind, index } = binding.input;
  const meaning = meaningOf(binding, device);
  const later = all.filter(({ input }) => input.kind === 'button' && input.index > index);
  return (
    kind === 'button' &&
    all.some((it) => it.control === meaning && isAnalogTrigger(it)) &&
    later.length > 0 &&
    later.every((it) => meaningOf(it, device) === it.control)
  );
}

/** The bindings that the device's codes speak against. */
export function findContradicted(all: readonly MappingField[], device: Identified, mayTrade: boolean): MappingField[] {
  if (!device.hasDriverCodes && !device.isKnownModel) return [];
  return all.filter((binding) => {
    const { control, input } = binding;
    const meaning = meaningOf(binding, device);
    const isHalf = input.kind === 'axis' && input.half !== 0;
    if (meaning === control) return isHalf && isTrigger(binding) && !isCentred(input, device.state);
    const isCodedElsewhere = device.coded.some((it) => it.control === control);
    // Windows' lines have a trigger on its button where DirectInput shows no axis for it.
    if (!meaning) return isCodedElsewhere && !(device.platform !== 'linux' && isTrigger(binding));
    // A pad with no stick may send its d-pad as one.
    if (isDpad(binding)) return !(isHalf && isAxisName(meaning) && !(device.isKnownModel && isCodedElsewhere));
    if (!mayTrade || isExtraButtonName(control)) return true;
    // No specification says which menu button a media key is.
    const isMediaKey = groupOf(control, device) === 'menu' && device.codes!.button[input.index]! < Key.JOYSTICK;
    return !(isMediaKey || isInRing(binding, all, device) || reusesTriggerKey(binding, all, device));
  });
}

/** One control may be held as the pad connects. But no hand holds a trigger at its very middle and a stick at its very end. */
function swapsStickAndTrigger(all: readonly MappingField[], { state }: Identified): boolean {
  const whole = all.filter(({ input }) => input.kind === 'axis' && input.half === 0);
  return (
    whole.some((it) => isTrigger(it) && isCentred(it.input, state)) &&
    whole.some(({ control, input }) => isAxisName(control) && standsAt(-1, input.index, state))
  );
}

/** Whether it has the d-pad on buttons, although the device has a hat. */
export const ignoresHat = (all: readonly MappingField[], { state }: Identified): boolean =>
  state.hat.length > 0 &&
  !all.some(({ input }) => input.kind === 'hat') &&
  all.some((it) => isDpad(it) && it.input.kind === 'button');

/** Why a layout is for another device, in words that complete "the line ...". Null if nothing says so. */
export function findMisfit(
  all: readonly MappingField[],
  isExact: boolean,
  device: Identified,
  contradicted: readonly MappingField[],
): string | null {
  const wrong = contradicted.filter((it) => !isOptional(it) && isOnDevice(it, device));
  if (wrong.length > 0)
    return `has ${[...new Set(wrong.map(({ control }) => control))].join(', ')} where the device's codes say otherwise`;

  const lacking = all.filter((it) => !isOnDevice(it, device) && !isOptional(it));
  if (lacking.length > 0 && device.coded.length > 0) return describeLacking(lacking);

  if (isExact) return null;
  if (swapsStickAndTrigger(all, device)) return 'is for another version, whose axes rest elsewhere';
  if (device.hasDriverCodes) return null;
  return ignoresHat(all, device) ? 'is for another version, which has no hat' : null;
}
