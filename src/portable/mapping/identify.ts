/** All that choosing a mapping needs to know of a device, worked out once. */
import { usbId } from '../util/text.js';
import { Abs, Bus, type ControlCodes, Key, NO_CODE } from '../vocabulary/evdev-codes.js';
import { type GuidParts, OWN_DRIVER, parseGuid, withoutCrc, ZERO_GUID } from '../vocabulary/guid.js';
import { Hat } from '../vocabulary/raw-state.js';
import { standsAt } from './binding-table.js';
import { type Code, type CodeLayout, KNOWN_DRIVERS, WELL_KNOWN } from './known-drivers.js';
import { splitTarget } from './sdl-format.js';
import type { DeviceProfile, Half, MappingField, RawInput, Target } from './types.js';

export interface Identified extends DeviceProfile {
  /** The name that the driver gives it. `name` is the kernel's, where there is one. */
  readonly givenName: string;
  readonly ids: GuidParts;
  readonly hasPlaceholderGuid: boolean;
  /** The layout that its evdev codes give. Empty where they mean nothing. */
  readonly coded: readonly MappingField[];
  /** Whether a driver chose each evdev code. hid-generic only hands them out in a row, some to buttons that do not exist. */
  readonly hasDriverCodes: boolean;
  /** It is a maker's own pad, so `coded` is certain. */
  readonly isKnownModel: boolean;
}

const HAT_DPAD = { dpadUp: Hat.up, dpadDown: Hat.down, dpadLeft: Hat.left, dpadRight: Hat.right };

export const axisInput = (index: number, half: Half = 0): RawInput => ({ kind: 'axis', index, half, inverted: false });

/** The numbers of a device's axes, without the spare fields that cheap pads declare for one axis, of which the last counts. */
export const realAxesOf = ({ state, codes }: DeviceProfile): number[] =>
  [...state.axis.keys()].filter((index) => codes?.axis[index] !== NO_CODE);

/** Renumbers fields that count a device's axes without its spare ones. */
export function skippingSpareAxes(bindings: readonly MappingField[], device: DeviceProfile): MappingField[] {
  const real = realAxesOf(device);
  return bindings.map(({ input, ...binding }) => ({
    ...binding,
    input: input.kind === 'axis' ? { ...input, index: real[input.index] ?? device.state.axis.length } : input,
  }));
}

/** Handhelds and GPIO boards have no ids of their own. They say vendor 1, or copy another's from its device tree. */
export function isPlaceholder(guid: string | null): boolean {
  if (guid === null || withoutCrc(guid) === ZERO_GUID) return true;
  const { bus, vendorId } = parseGuid(guid);
  return vendorId === 1 || bus === Bus.HOST;
}

/** hid-generic numbers buttons straight through the codes, C included, whatever they are. */
function isCountedUp({ button }: ControlCodes): boolean {
  const last = Math.min(Key.TR2, Math.max(Key.C, ...button.filter((code) => code <= Key.THUMBR)));
  const hasRun = (from: number, to: number): boolean =>
    button.filter((code) => code >= from && code <= to).length > to - from;
  return hasRun(Key.SOUTH, last) || hasRun(Key.JOYSTICK, Key.JOYSTICK + 3);
}

/** A program or a board may declare every key, and mean each. hid-generic makes no keys of a d-pad, and seldom has xpad's axes. */
function showsChosenCodes({ button, axis, signed = [] }: ControlCodes, { kernelDriver }: DeviceProfile): boolean {
  const hasSticks = [Abs.X, Abs.Y, Abs.RX, Abs.RY].every((code) => signed.includes(code));
  const hasTriggers = [Abs.Z, Abs.RZ].every((code) => axis.includes(code) && !signed.includes(code));
  return button.includes(Key.DPAD_UP) || (!kernelDriver && hasSticks && hasTriggers && button.includes(Key.START));
}

function locate(code: Code, { button, axis }: ControlCodes): RawInput | undefined {
  const at = code.indexOf('ABS_');
  const index = at < 0 ? button.indexOf(Key[code as 'C']) : axis.indexOf(Abs[code.slice(at + 4) as 'X']);
  if (index < 0) return undefined;
  return at < 0 ? { kind: 'button', index } : { kind: 'axis', index, half: 0, inverted: at > 0 };
}

/** A d-pad that is declared both as keys and as a hat has both, since drivers differ in which they send. */
export function bindCodes(layout: CodeLayout, codes: ControlCodes): MappingField[] {
  const hat = codes.hat.indexOf(Abs.HAT0X);
  const bindings: MappingField[] = [];
  for (const target in layout) {
    const { control, half } = splitTarget(target);
    if (control in HAT_DPAD && hat >= 0)
      bindings.push({ control, half, input: { kind: 'hat', index: hat, mask: HAT_DPAD[control as 'dpadUp'] } });
    let input: RawInput | undefined;
    for (const code of layout[target as Target]!) input ??= locate(code, codes);
    if (input) bindings.push({ control, half, input });
  }
  return bindings;
}

export function identify(profile: DeviceProfile): Identified {
  const { codes, family = null } = profile;
  const ids = parseGuid(profile.guid);
  // SDL has names of its own for some pads, which must not give them another layout on its drivers.
  const name = profile.kernelName ?? profile.name;
  const known = {
    ...profile,
    name,
    givenName: profile.name,
    ids,
    hasPlaceholderGuid: codes !== null && isPlaceholder(profile.guid),
  };
  const uncoded = { ...known, coded: [], hasDriverCodes: false, isKnownModel: false };
  if (!codes?.button.some((code) => code >= Key.SOUTH && code <= Key.THUMBR)) return uncoded;

  const id = usbId(ids);
  const isWellKnown = WELL_KNOWN.some((start) => id.startsWith(start));
  const isCounted =
    isCountedUp(codes) && !showsChosenCodes(codes, profile) && !(isWellKnown && ids.version & OWN_DRIVER);
  // Pads made for Android put each button on the number that gives it the right code.
  if (isCounted && !codes.axis.includes(Abs.GAS)) return uncoded;

  const has = (...wanted: Code[]): boolean =>
    wanted.every((code) => locate(code, codes) ?? (code === 'ABS_HAT0X' && codes.hat.includes(Abs.HAT0X)));
  const restsAt = (position: number, ...wanted: Code[]): boolean =>
    has(...wanted) && wanted.every((code) => standsAt(position, locate(code, codes)!.index, profile.state));
  const rows = KNOWN_DRIVERS.filter(([fits]) => fits({ id, name, family, isCounted, has, restsAt }));
  const coded = bindCodes(Object.assign({}, ...rows.map(([, layout]) => layout)) as CodeLayout, codes);
  return { ...known, coded, hasDriverCodes: !isCounted, isKnownModel: isWellKnown };
}
