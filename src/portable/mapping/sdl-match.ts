import { debugFailure } from '../util/debug.js';
import { isGuid, OWN_DRIVER, parseGuid, withoutCrc, withoutCrcAndVersion } from '../vocabulary/guid.js';
import { NINTENDO } from '../vocabulary/hardware.js';
import { exists } from './binding-table.js';
import type { Identified } from './identify.js';
import { parseSdlLine } from './sdl-format.js';
import type { Hints, MappingField, Match, SdlMapping, Sourced } from './types.js';

export const LABELS_HINT = 'SDL_GAMECONTROLLER_USE_BUTTON_LABELS';

const SDL_PLATFORMS: Partial<Record<string, string>> = {
  linux: 'Linux',
  win32: 'Windows',
  darwin: 'Mac OS X',
  android: 'Android',
  freebsd: 'FreeBSD',
  openbsd: 'OpenBSD',
};

const SWAPPED_FACE: Partial<Record<string, MappingField['control']>> = {
  south: 'east',
  east: 'south',
  west: 'north',
  north: 'west',
};

export function sdlPlatformName(platform: string): string {
  return SDL_PLATFORMS[platform] ?? platform;
}

export function isForPlatform({ platform }: SdlMapping, nodePlatform: string): boolean {
  return (
    !platform || platform.toLowerCase().replace('macos', 'mac os x') === sdlPlatformName(nodePlatform).toLowerCase()
  );
}

export function hasSameKernelDriver(guid: string, { ids }: Identified): boolean {
  return ((parseGuid(guid).version ^ ids.version) & OWN_DRIVER) === 0;
}

function holds({ condition }: SdlMapping, hints: Hints): boolean {
  if (!condition) return true;
  const value = hints[condition.hint]?.toLowerCase();
  const isOn = value ? value !== '0' && value !== 'false' : condition.hint !== LABELS_HINT && condition.byDefault;
  return isOn !== condition.negated;
}

/** A line for the other setting of the labels hint still serves, with its face buttons swapped. */
function bindingsOf(mapping: SdlMapping, hints: Hints): readonly MappingField[] {
  return holds(mapping, hints) || mapping.condition?.hint !== LABELS_HINT
    ? mapping.bindings
    : mapping.bindings.map((binding) => ({ ...binding, control: SWAPPED_FACE[binding.control] ?? binding.control }));
}

const NEAREST_VERSION = 3;

/** Lower is closer: the exact GUID, then without the name's CRC, then the nearest version. Null is no match. */
function distance(mapping: SdlMapping, device: Identified): number | null {
  const own = device.ids;
  if (mapping.guid === device.guid) return 0;
  if (!isGuid(mapping.guid)) return mapping.guid === 'xinput' && own.driver === 'x' ? NEAREST_VERSION : null;
  const line = parseGuid(mapping.guid);
  if (withoutCrc(mapping.guid) === withoutCrc(device.guid)) return line.crc === 0 ? 1 : 2;

  const isSameProduct = own.vendorId !== 0 && withoutCrcAndVersion(mapping.guid) === withoutCrcAndVersion(device.guid);
  if (!isSameProduct || device.hasPlaceholderGuid || !hasSameKernelDriver(mapping.guid, device)) return null;
  const missing = mapping.bindings.filter(({ input }) => !exists(input, device.state)).length;
  return NEAREST_VERSION + missing * 0x10000 + Math.abs(line.version - own.version);
}

/** Every line that is for the device, the closest first. Among equals the last line wins, as in SDL. */
export function matchSdl(mappings: readonly Sourced<SdlMapping>[], device: Identified, hints: Hints): Match[] {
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
      knowsLabels: mapping.condition !== null,
    }));
}

/** SDL makes up a line from any evdev codes, with its face buttons first, and gives a nameless one to any "Xbox". */
function isGuess({ guid, name, bindings }: SdlMapping): boolean {
  return guid !== 'hidapi' && (name === '*' || bindings[2]?.control === 'west' || bindings[2]?.control === 'north');
}

export function parseBuiltIn({ builtInMapping, codes }: Identified): SdlMapping | null {
  try {
    const mapping = builtInMapping === null ? null : parseSdlLine(builtInMapping, { lenient: true });
    return mapping?.bindings.length && !(codes && isGuess(mapping)) ? mapping : null;
  } catch (error) {
    debugFailure("read the driver's own mapping line", error);
    return null;
  }
}

export function builtInMatch(device: Identified, hints: Hints): Match | null {
  const line = parseBuiltIn(device);
  if (!line) return null;
  // SDL 2 has the hint the wrong way round for Nintendo's own pads, whose first button is the bottom one.
  const knowsLabels = line.condition !== null && device.ids.vendorId !== NINTENDO;
  const source = device.ids.driver === 'x' ? 'XInput' : line.guid === 'hidapi' ? 'HID' : 'SDL';
  return { bindings: bindingsOf(line, hints), source, name: line.name, isExact: true, knowsLabels };
}
