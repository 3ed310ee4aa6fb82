import { parseGuid, withoutCrc, ZERO_GUID } from '../vocabulary/guid.js';
import { type ResolvedEntry, resolveEs } from './es-resolve.js';
import { hasSameKernelDriver } from './sdl-match.js';
import type { DeviceProfile, EsMapping, Sourced } from './types.js';

export interface EsMatch extends ResolvedEntry {
  readonly isExact: boolean;
  readonly source: string;
  readonly name: string;
  readonly matchedBy: string;
}

/** Drivers pad names with spaces, and versions of SDL trim them differently. */
export function normalizeName(name: string): string {
  return name.trim().replace(/\s+/g, ' ');
}

/** Handhelds and GPIO boards without ids of their own all say vendor 1, or nothing. */
function isPlaceholder(guid: string | null): boolean {
  return guid === null || withoutCrc(guid) === ZERO_GUID || parseGuid(guid).vendorId === 1;
}

/** The hotkey is left out: it is a matter of taste, not of the device. */
function layoutOf({ inputs }: EsMapping): string {
  const controls = inputs.filter(({ name }) => !name.startsWith('hotkey'));
  return controls
    .map(({ name, type, id, value, code }) => [name, type, type === 'hat' ? id : (code ?? id), value].join())
    .sort()
    .join(' ');
}

function areUnlikeDevices(entries: readonly EsMapping[]): boolean {
  return new Set(entries.map(({ name }) => normalizeName(name))).size > 1 && new Set(entries.map(layoutOf)).size > 1;
}

/** Entries describe Linux evdev devices, and none of SDL's own drivers but the virtual one, which can stand in. */
export function canUseEs({ platform, guid }: DeviceProfile): boolean {
  return platform === 'linux' && ['', 'v'].includes(parseGuid(guid).driver);
}

/**
 * The closest entry that fits. With `sdlKnows`, any doubt means no entry, since SDL's mapping is there to keep. With
 * `isOwn`, an entry for the very GUID counts even if it names a control that the device lacks.
 */
export function matchEs(
  entries: readonly Sourced<EsMapping>[],
  device: DeviceProfile,
  { sdlKnows, isOwn }: { readonly sdlKnows: boolean; readonly isOwn: boolean },
): EsMatch | null {
  const own = parseGuid(device.guid);
  const hasName = (entry: EsMapping, name: string | null): boolean =>
    name !== null && normalizeName(entry.name) === normalizeName(name);
  const hasGuid = ({ guid }: EsMapping): boolean => guid !== null && withoutCrc(guid) === withoutCrc(device.guid);
  const hasVendor = ({ guid }: EsMapping): boolean =>
    guid !== null && own.vendorId !== 0 && parseGuid(guid).vendorId === own.vendorId;
  const hasIds = (entry: EsMapping): boolean => hasVendor(entry) && parseGuid(entry.guid!).productId === own.productId;
  const hasDriver = ({ guid }: EsMapping): boolean =>
    isPlaceholder(guid) || !own.vendorId || hasSameKernelDriver(guid!, device.guid);
  // "USB Gamepad" from one maker says nothing of another's.
  const mayGoByName = (entry: EsMapping): boolean =>
    hasDriver(entry) && (!sdlKnows || isPlaceholder(entry.guid) || hasVendor(entry));

  const ranks: [string, (entry: EsMapping) => boolean][] = [
    ['GUID and name', (entry) => hasGuid(entry) && hasName(entry, device.kernelName)],
    ['GUID and name', (entry) => hasGuid(entry) && hasName(entry, device.name)],
    ['GUID', (entry) => hasGuid(entry) && !isPlaceholder(entry.guid)],
    ['vendor and product', (entry) => hasIds(entry) && hasDriver(entry) && !isPlaceholder(entry.guid)],
    [
      'name',
      (entry) =>
        mayGoByName(entry) && (hasName(entry, device.kernelName) || (!entry.guid && hasName(entry, device.name))),
    ],
  ];
  for (const [matchedBy, matches] of ranks) {
    const all = entries.filter(matches);
    const named = all.filter((entry) => hasName(entry, device.kernelName));
    const candidates = named.length > 0 ? named : all;
    if (sdlKnows && areUnlikeDevices(candidates)) return null;
    const isExact = matchedBy.startsWith('GUID');
    const fitting = candidates.filter((entry) => resolveEs(entry, device).lacking.length === 0);
    const usable = fitting.length === 0 && isOwn && isExact ? candidates : fitting;
    const [entry] = usable;
    if (entry && !areUnlikeDevices(usable))
      return { ...resolveEs(entry, device), source: entry.source, name: entry.name, matchedBy, isExact };
  }
  return null;
}
