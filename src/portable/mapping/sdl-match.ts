import { isExtraButtonName } from '../vocabulary/controls.js';
import { isGuid, parseGuid, withoutCrc, withoutCrcAndVersion } from '../vocabulary/guid.js';
import { NINTENDO } from '../vocabulary/hardware.js';
import { exists } from './binding-table.js';
import { swapFace } from './by-codes.js';
import { overlap } from './conflicts.js';
import { parseSdlLine } from './sdl-format.js';
import type { Binding, DeviceProfile, SdlMapping, Sourced } from './types.js';

/** The values of SDL's hints, which users set in the environment. */
export type Hints = Readonly<Partial<Record<string, string>>>;

export interface SdlMatch {
  readonly bindings: readonly Binding[];
  readonly source: string;
  readonly name: string;
  readonly isExact: boolean;
}

const LABELS_HINT = 'SDL_GAMECONTROLLER_USE_BUTTON_LABELS';

const SDL_PLATFORMS: Partial<Record<string, string>> = {
  linux: 'Linux',
  win32: 'Windows',
  darwin: 'Mac OS X',
  android: 'Android',
  freebsd: 'FreeBSD',
  openbsd: 'OpenBSD',
};

/** The order in which SDL writes a mapping that it makes up from evdev codes. Its curated lines are alphabetical. */
const GUESS_ORDER: readonly string[] = [
  'south',
  'east',
  'west',
  'north',
  'select',
  'home',
  'start',
  'leftStick',
  'rightStick',
  'leftShoulder',
  'rightShoulder',
  'dpadUp',
  'dpadDown',
  'dpadLeft',
  'dpadRight',
  'share',
  'paddle1',
  'paddle2',
  'paddle3',
  'paddle4',
  'leftX',
  'leftY',
  'rightX',
  'rightY',
  'leftTrigger',
  'rightTrigger',
  'touchpad',
];

export function sdlPlatformName(platform: string): string {
  return SDL_PLATFORMS[platform] ?? platform;
}

export function isForPlatform({ platform }: SdlMapping, nodePlatform: string): boolean {
  return (
    !platform || platform.toLowerCase().replace('macos', 'mac os x') === sdlPlatformName(nodePlatform).toLowerCase()
  );
}

/** Linux's own drivers for a pad set this bit of the version, and lay the pad out unlike the generic HID driver. */
export function hasSameKernelDriver(guid: string, other: string): boolean {
  return (parseGuid(guid).version & 0x8000) === (parseGuid(other).version & 0x8000);
}

function holds({ condition }: SdlMapping, hints: Hints): boolean {
  if (!condition) return true;
  const value = hints[condition.hint]?.toLowerCase();
  const isOn = value ? value !== '0' && value !== 'false' : condition.hint !== LABELS_HINT && condition.byDefault;
  return isOn !== condition.negated;
}

/** A line for the other setting of the labels hint still serves, with its face buttons swapped. */
function bindingsOf(mapping: SdlMapping, hints: Hints): readonly Binding[] {
  return holds(mapping, hints) || mapping.condition?.hint !== LABELS_HINT
    ? mapping.bindings
    : swapFace(mapping.bindings);
}

const NEAREST_VERSION = 3;

/** Lower is closer: the exact GUID, then without the name's CRC, then the nearest version. Null is no match. */
function distance(mapping: SdlMapping, device: DeviceProfile): number | null {
  const own = parseGuid(device.guid);
  if (mapping.guid === device.guid) return 0;
  if (!isGuid(mapping.guid)) return mapping.guid === 'xinput' && own.driver === 'x' ? NEAREST_VERSION : null;
  const line = parseGuid(mapping.guid);
  if (withoutCrc(mapping.guid) === withoutCrc(device.guid)) return line.crc === 0 ? 1 : 2;

  const isSameProduct = own.vendorId !== 0 && withoutCrcAndVersion(mapping.guid) === withoutCrcAndVersion(device.guid);
  if (!isSameProduct || !hasSameKernelDriver(mapping.guid, device.guid)) return null;
  const missing = mapping.bindings.filter(({ input }) => !exists(input, device.state)).length;
  return NEAREST_VERSION + missing * 0x10000 + Math.abs(line.version - own.version);
}

/** Every line that is for the device, the closest first. Among equals the last line wins, as in SDL. */
export function matchSdl(mappings: readonly Sourced<SdlMapping>[], device: DeviceProfile, hints: Hints): SdlMatch[] {
  const scored = mappings.flatMap((mapping) => {
    const score = distance(mapping, device);
    if (score === null || !isForPlatform(mapping, device.platform)) return [];
    const applies = holds(mapping, hints);
    return applies || mapping.condition?.hint === LABELS_HINT ? { mapping, score: score + (applies ? 0 : 0.5) } : [];
  });
  return scored
    .reverse()
    .sort((a, b) => a.score - b.score)
    .map(({ mapping, score }) => ({
      bindings: bindingsOf(mapping, hints),
      source: mapping.source,
      name: mapping.name,
      isExact: score < NEAREST_VERSION,
    }));
}

/** A line with `default` for its GUID is for pads that nothing else describes. */
export function matchDefault(
  mappings: readonly Sourced<SdlMapping>[],
  device: DeviceProfile,
  hints: Hints,
): SdlMatch | null {
  const lines = mappings.filter(({ guid }) => guid === 'default').map((line) => ({ ...line, guid: device.guid }));
  return matchSdl(lines, device, hints)[0] ?? null;
}

function isGuess({ name, bindings }: SdlMapping, device: DeviceProfile): boolean {
  const order = bindings.map(({ control }) => GUESS_ORDER.indexOf(control));
  const isInGuessOrder = order.every((place, at) => place > (order[at - 1] ?? -1));
  // SDL also gives its nameless XInput line to anything with "Xbox" in its name, which is wrong for those on Bluetooth.
  return device.codes !== null && (isInGuessOrder || name === '*');
}

export function parseBuiltIn(device: DeviceProfile): SdlMapping | null {
  try {
    const mapping = device.builtInMapping === null ? null : parseSdlLine(device.builtInMapping, { lenient: true });
    return mapping?.bindings.length && !isGuess(mapping, device) ? mapping : null;
  } catch {
    return null;
  }
}

/** SDL answers with a line for any version of a product, and does not say which. The database can tell. */
function isForOtherKernelDriver(builtIn: SdlMapping, database: readonly SdlMapping[], device: DeviceProfile): boolean {
  const buttonsOf = ({ bindings }: SdlMapping): string =>
    ['south', 'west', 'select', 'start', 'leftShoulder']
      .map((name) => bindings.find(({ control }) => control === name)?.input.index)
      .join();
  const alike = database.filter(
    (line) => isForPlatform(line, device.platform) && buttonsOf(line) === buttonsOf(builtIn),
  );
  return device.codes !== null && alike.length > 0 && !alike.some(({ guid }) => hasSameKernelDriver(guid, device.guid));
}

/** The database often names extra buttons that an older built-in line leaves out. */
function withListedExtras(builtIn: readonly Binding[], listed: SdlMatch | undefined): readonly Binding[] {
  const isExtra = ({ control }: Binding): boolean => isExtraButtonName(control);
  if (!listed?.isExact || builtIn.some(isExtra)) return builtIn;
  return [
    ...builtIn,
    ...listed.bindings.filter((it) => isExtra(it) && !builtIn.some(({ input }) => overlap(input, it.input))),
  ];
}

/**
 * What "SDL knows" of a device, the most trusted first: the driver's built-in line and those of SDL_GameControllerDB, but
 * not a guess from evdev codes.
 */
export function findSdlMappings(
  database: readonly Sourced<SdlMapping>[],
  device: DeviceProfile,
  hints: Hints,
): SdlMatch[] {
  const builtIn = parseBuiltIn(device);
  const listed = matchSdl(database, device, hints);
  if (!builtIn || isForOtherKernelDriver(builtIn, database, device)) return listed;

  const { driver } = parseGuid(device.guid);
  const source = driver === 'x' ? 'XInput' : 'SDL';
  const bindings = withListedExtras(bindingsOf(builtIn, hints), driver === '' ? listed[0] : undefined);
  const own = { bindings, source, name: builtIn.name, isExact: true };
  // SDL's own drivers already place buttons by position, so a listed line that swaps them would swap twice. A built-in
  // line with a hint says whether it follows labels, and one with a CRC is for this very name.
  // SDL 2 has that hint the wrong way round for Nintendo's own pads, whose first button is the bottom one.
  const knowsLabels = builtIn.condition !== null && parseGuid(device.guid).vendorId !== NINTENDO;
  const comesFirst = driver !== '' || knowsLabels || /,crc:\w+,a:/.test(device.builtInMapping!);
  const exact = listed.filter(({ isExact }) => isExact && !comesFirst);
  return [...exact, own, ...listed.filter((match) => !exact.includes(match))];
}
