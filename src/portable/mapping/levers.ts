/** Throttles, pedals and switches, which rest anywhere. */
import { usbId } from '../util/text.js';
import { isAxisName, isExtraAxisName, type RestSource } from '../vocabulary/controls.js';
import { Abs } from '../vocabulary/evdev-codes.js';
import type { Kind } from '../vocabulary/hardware.js';
import { normalizeAxis, UNREPORTED } from '../vocabulary/raw-state.js';
import { isCentred, isTrigger, valueOf } from './binding-table.js';
import type { Identified } from './identify.js';
import type { MappingField } from './types.js';

const LEVER_CODES: readonly number[] = [Abs.Z, Abs.THROTTLE, Abs.GAS, Abs.BRAKE];
const AT_AN_END = 0.9;

/** Logitech's wheels before the direct-drive ones send their highest value for a pedal that is let go, which HID cannot say. */
const PEDALS_REST_HIGH = /^046d:(c24f|c26[26e]|c29[489ab]|ca03)/;
const PEDAL_CODES: readonly number[] = [Abs.Y, Abs.Z, Abs.RZ];

/** These drivers pass the values on. `logitech-dd`, which is not the kernel's own, turns them round. */
const PASSING_DRIVERS = ['hid-generic', 'logitech', 'logitech-hidpp-device'];

/** The end at which a pedal rests, by its wheel and its driver: 0 if nothing says, and NaN if the driver may have changed it. */
function knownRestOf(index: number, { ids, codes, platform, kernelDriver = '' }: Identified): number {
  if (!PEDAL_CODES.includes(codes?.axis[index] ?? -1) || !PEDALS_REST_HIGH.test(usbId(ids))) return 0;
  return platform !== 'linux' || PASSING_DRIVERS.includes(kernelDriver) ? 1 : kernelDriver === 'logitech-dd' ? -1 : NaN;
}

const isPedal = (binding: MappingField): boolean =>
  isTrigger(binding) && binding.input.kind === 'axis' && binding.input.half === 0;

/** A mapping has the direction of the driver that it was made under. Where a pedal stands says nothing, since a foot may be on it. */
export function withPedalTurned(binding: MappingField, device: Identified): MappingField {
  const { input } = binding;
  const rest = isPedal(binding) ? knownRestOf(input.index, device) : 0;
  return rest && input.kind === 'axis' ? { ...binding, input: { ...input, inverted: rest > 0 } } : binding;
}

/**
 * The axes of throttles, pedals and switches. They stay where they are left, so as a stick or trigger they would read as held. The device's kind
 * and the axis's code tell most of them; only the rest go by where they stand now.
 */
export function findLevers(
  bindings: readonly MappingField[],
  device: Identified,
  kind: Kind,
  isGuess: boolean,
): number[] {
  const isLever = (binding: MappingField): boolean => {
    const { control, input } = binding;
    // The mapping and the wheel disagree on its direction, and the driver does not settle it.
    if (isPedal(binding) && input.kind === 'axis' && !input.inverted && Number.isNaN(knownRestOf(input.index, device)))
      return true;
    if (input.kind !== 'axis' || !(isGuess || isAxisName(control))) return false;
    const [index, code] = [input.index, device.codes?.axis[input.index] ?? -1];
    if (['pedals', 'handbrake', 'throttle', 'turntable'].includes(kind)) return true;
    if (kind === 'gamepad' || kind === 'arcade stick' || index < (kind === 'wheel' ? 1 : 2)) return false;
    // A driver that assigns codes puts a wheel's pedals on the triggers.
    if (kind === 'wheel') return isAxisName(control) || !device.hasDriverCodes;
    if (kind === 'radio') return index !== 3;
    if (kind !== 'guitar' && kind !== 'drums' && isAxisName(control) && LEVER_CODES.includes(code)) return true;
    // As a trigger it would be half pulled.
    if (isTrigger(binding) && isCentred(input, device.state)) return true;
    const isTwist = kind === 'flight stick' && isAxisName(control) && (code === Abs.RZ || code === Abs.RUDDER);
    return !isTwist && device.state.axis[index] !== UNREPORTED && Math.abs(valueOf(binding, device.state)) > AT_AN_END;
  };
  return [...new Set(bindings.filter(isLever).map(({ input }) => input.index))].sort((a, b) => a - b);
}

/** HID's Accelerator and Brake are released at their lowest value. */
const CODES_THAT_REST_LOW: readonly number[] = [Abs.GAS, Abs.BRAKE];

/** Nearer the middle than this, an axis is taken to spring back there, as a rudder does. */
const CENTRED = 0.25;

interface Rest {
  readonly rest: number;
  readonly source: RestSource;
}

/** No system says which way any other pedal or a throttle runs. Those are guessed to rest at the end nearer to their first report. */
function restOf(index: number, device: Identified): Rest {
  const [known, code] = [knownRestOf(index, device), device.codes?.axis[index] ?? -1];
  if (known) return { rest: known, source: 'model' };
  if (CODES_THAT_REST_LOW.includes(code)) return { rest: -1, source: 'code' };
  const first = device.state.axis[index]!;
  const middle = code === Abs.THROTTLE && first !== UNREPORTED ? -1 : 0;
  return { rest: Math.abs(normalizeAxis(first)) > CENTRED ? Math.sign(first) : middle, source: 'position' };
}

/** Where each extra axis stands when it is let go, which is what it reads while its pad is paused, silent or lost. */
export function findExtraRests(bindings: readonly MappingField[], device: Identified): Rest[] {
  return bindings.filter(({ control }) => isExtraAxisName(control)).map(({ input }) => restOf(input.index, device));
}
