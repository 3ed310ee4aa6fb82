import { isAxisName } from '../vocabulary/controls.js';
import { parseGuid, withoutCrc } from '../vocabulary/guid.js';
import { type ResolvedEntry, resolveEs } from './es-resolve.js';
import { type Identified, isPlaceholder } from './identify.js';
import { hasSameKernelDriver } from './sdl-match.js';
import type { EsMapping, Match, Reach, Sourced } from './types.js';

/** Drivers pad names with spaces, and versions of SDL trim them differently. */
export function normalizeName(name: string): string {
  return name.trim().replace(/\s+/g, ' ');
}

const isSameName = (one: string, other: string): boolean =>
  one === other || normalizeName(one) === normalizeName(other);

/** Linux puts the maker's name before the product's, which is all that other systems give. */
const endsWithName = (whole: string, product: string): boolean =>
  normalizeName(product) !== '' && normalizeName(whole).endsWith(normalizeName(product));

/** The hotkey is left out: it is a matter of taste, not of the device. */
function layoutOf({ inputs }: EsMapping): string {
  const controls = inputs.filter(({ name }) => !name.startsWith('hotkey'));
  return controls
    .map(({ name, type, id, value, code }) => [name, type, type === 'hat' ? id : (code ?? id), value].join())
    .sort()
    .join(' ');
}

function areUnlikeDevices(entries: readonly EsMapping[]): boolean {
  return entries.some(({ name }) => !isSameName(name, entries[0]!.name)) && new Set(entries.map(layoutOf)).size > 1;
}

interface Rules {
  /** SDL has a line for the device, so a doubtful entry is passed over. */
  readonly sdlKnows: boolean;
  /** The entries are the user's, so one for the exact GUID counts even if it names a control that the device lacks. */
  readonly isOwn: boolean;
  /** Whether an entry with the device's ids and name may have a stick on an axis that the device lacks. */
  readonly isInPart?: boolean;
}

/** The closest entry that fits. */
export function matchEs(
  entriesFor: (reach: Reach) => readonly Sourced<EsMapping>[],
  device: Identified,
  { sdlKnows, isOwn, isInPart = false }: Rules,
): Match | null {
  const own = device.ids;
  // Entries describe Linux evdev devices, and none of SDL's own drivers but the virtual one, which can stand in.
  // On other systems, the database's serve a device that is read by its descriptor, which gives it Linux's codes.
  const isOnLinux = device.platform === 'linux';
  if ((!isOnLinux && (isOwn || !device.linuxGuid)) || !['', 'v'].includes(own.driver)) return null;
  const goesByCodes = ({ inputs }: EsMapping): boolean =>
    inputs.every(({ type, code }) => type === 'hat' || code !== null);
  const hasName = (entry: EsMapping, name: string = device.name): boolean => isSameName(entry.name, name);
  // A front end saves the name that SDL gives a pad, which differs by driver. So only the user's own entries go by it.
  const hasSdlName = (entry: EsMapping): boolean => isOwn && hasName(entry, device.givenName);
  const hasGuid = ({ guid }: EsMapping): boolean => guid !== null && withoutCrc(guid) === withoutCrc(device.guid);
  const hasVendor = ({ guid }: EsMapping): boolean =>
    guid !== null && own.vendorId !== 0 && parseGuid(guid).vendorId === own.vendorId;
  const hasIds = (entry: EsMapping): boolean => hasVendor(entry) && parseGuid(entry.guid!).productId === own.productId;
  const hasDriver = ({ guid }: EsMapping): boolean =>
    isPlaceholder(guid) || !own.vendorId || hasSameKernelDriver(guid!, device);
  // A maker gives each mode of a device its own product id, and often one name. They differ in what they send.
  const isOtherProduct = (entry: EsMapping): boolean =>
    !isOwn && !isPlaceholder(entry.guid) && hasVendor(entry) && !hasIds(entry);
  // "USB Gamepad" from one maker says nothing of another's.
  const mayGoByName = (entry: EsMapping): boolean =>
    hasDriver(entry) && !isOtherProduct(entry) && (!sdlKnows || isPlaceholder(entry.guid) || hasVendor(entry));

  const ranks: [string, Reach, (entry: EsMapping) => boolean][] = [
    ['GUID and name', 'guid', (entry) => hasGuid(entry) && hasName(entry)],
    ['GUID and name', 'guid', (entry) => hasGuid(entry) && hasSdlName(entry)],
    ['GUID', 'guid', (entry) => hasGuid(entry) && !isPlaceholder(entry.guid)],
    ['vendor and product', 'ids', (entry) => hasIds(entry) && hasDriver(entry) && !isPlaceholder(entry.guid)],
    [
      'name',
      'name',
      (entry) =>
        mayGoByName(entry) && ((device.kernelName !== null && hasName(entry)) || (!entry.guid && hasSdlName(entry))),
    ],
  ];
  const read: Partial<Record<Reach, readonly Sourced<EsMapping>[]>> = {};
  for (const [matchedBy, reach, matches] of ranks) {
    const all = (read[reach] ??= entriesFor(reach)).filter(
      (entry) => matches(entry) && (isOnLinux || goesByCodes(entry)),
    );
    const named = all.filter((entry) => hasName(entry) || (!isOnLinux && endsWithName(entry.name, device.name)));
    const candidates = named.length > 0 ? named : all;
    const areUnlike = areUnlikeDevices(candidates);
    if (sdlKnows && areUnlike) return null;
    const isExact = reach === 'guid';
    const resolved = new Map<EsMapping, ResolvedEntry>();
    const fitting: typeof candidates = [];
    const mayLack = (control: string): boolean =>
      isInPart && reach !== 'name' && named.length > 0 && isAxisName(control);
    for (const entry of candidates) {
      resolved.set(entry, resolveEs(entry, device));
      if (resolved.get(entry)!.lacking.every(mayLack)) fitting.push(entry);
      // Of entries that are alike, the first that fits is all that is needed.
      if (fitting.length > 0 && !areUnlike) break;
    }
    const usable = fitting.length === 0 && isOwn && isExact ? candidates : fitting;
    const [entry] = usable;
    if (!entry || areUnlikeDevices(usable)) continue;
    const { bindings, lacking, faults } = resolved.get(entry)!;
    if (lacking.length > 0) faults.unshift(`has ${lacking.join(', ')}, which the device lacks`);
    const hasCodes = entry.inputs.some(({ type, code }) => type === 'button' && code !== null);
    const isBeyondDoubt = isExact && hasName(entry) && hasCodes;
    return {
      bindings,
      faults: isOwn ? faults : [],
      source: entry.source,
      name: entry.name,
      matchedBy,
      isExact,
      isBeyondDoubt,
      hasOtherAxes: entry.inputs.some(
        ({ type, id, code }) => type === 'axis' && device.codes?.axis.includes(code!) && device.codes.axis[id] !== code,
      ),
    };
  }
  return null;
}
