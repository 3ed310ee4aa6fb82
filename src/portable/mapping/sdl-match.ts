import { isGuid, parseGuid, withoutCrc, withoutCrcAndVersion } from '../vocabulary/guid.js';
import { exists } from './binding-table.js';
import { parseSdlLine } from './sdl-format.js';
import type { Binding, DeviceProfile, SdlMapping, Sourced } from './types.js';

/** The values of SDL's hints, which users set in the environment. */
export type Hints = Readonly<Partial<Record<string, string>>>;

export interface SdlMatch {
  readonly bindings: readonly Binding[];
  readonly source: string;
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

const SWAPPED_FACE: Partial<Record<string, Binding['control']>> = {
  south: 'east',
  east: 'south',
  west: 'north',
  north: 'west',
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
  if (holds(mapping, hints) || mapping.condition?.hint !== LABELS_HINT) return mapping.bindings;
  return mapping.bindings.map((binding) => ({ ...binding, control: SWAPPED_FACE[binding.control] ?? binding.control }));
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

/** Among equals the last line wins, as in SDL. */
export function matchSdl(
  mappings: readonly Sourced<SdlMapping>[],
  device: DeviceProfile,
  hints: Hints,
): SdlMatch | null {
  let best: Sourced<SdlMapping> | undefined;
  let bestScore = Infinity;
  for (const mapping of mappings) {
    const applies = holds(mapping, hints);
    if (!isForPlatform(mapping, device.platform) || (!applies && mapping.condition?.hint !== LABELS_HINT)) continue;
    const score = (distance(mapping, device) ?? NaN) + (applies ? 0 : 0.5);
    if (score <= bestScore) [best, bestScore] = [mapping, score];
  }
  return best ? { bindings: bindingsOf(best, hints), source: best.source, isExact: bestScore < NEAREST_VERSION } : null;
}

/** A line with `default` for its GUID is for pads that nothing else describes. */
export function matchDefault(
  mappings: readonly Sourced<SdlMapping>[],
  device: DeviceProfile,
  hints: Hints,
): SdlMatch | null {
  const lines = mappings.filter(({ guid }) => guid === 'default').map((line) => ({ ...line, guid: device.guid }));
  return matchSdl(lines, device, hints);
}

function isGuess({ name, bindings }: SdlMapping, device: DeviceProfile): boolean {
  const order = bindings.map(({ control }) => GUESS_ORDER.indexOf(control));
  const isInGuessOrder = order.every((place, at) => place > (order[at - 1] ?? -1));
  // SDL also gives its nameless XInput line to anything with "Xbox" in its name, which is wrong for those on Bluetooth.
  return device.codes !== null && (isInGuessOrder || name === '*');
}

function parseBuiltIn(device: DeviceProfile): SdlMapping | null {
  try {
    const mapping = device.sdlMapping === null ? null : parseSdlLine(device.sdlMapping, true);
    return mapping?.bindings.length && !isGuess(mapping, device) ? mapping : null;
  } catch {
    return null;
  }
}

/** What "SDL knows" of a device: its built-in line or one from SDL_GameControllerDB, but not a guess from evdev codes. */
export function findSdlMapping(
  database: readonly Sourced<SdlMapping>[],
  device: DeviceProfile,
  hints: Hints,
): SdlMatch | null {
  const builtIn = parseBuiltIn(device);
  const listed = matchSdl(database, device, hints);
  if (!builtIn) return listed;

  // SDL's own drivers already place buttons by position, so a listed line that swaps them would swap twice.
  const isSdlsOwnDriver = parseGuid(device.guid).driver !== '';
  // A built-in line with a hint says whether it follows labels, and one with a CRC is for this very name.
  const isMoreSpecific = builtIn.condition !== null || /,crc:\w+,a:/.test(device.sdlMapping!);
  if (listed?.isExact && !isSdlsOwnDriver && !isMoreSpecific) return listed;
  return { bindings: bindingsOf(builtIn, hints), source: 'SDL', isExact: true };
}
