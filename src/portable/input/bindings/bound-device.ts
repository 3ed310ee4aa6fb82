/** `extra1` is another control on each device, and on each order of combining. So such a binding names its device. */

import type { ControlName, DeviceModel, Member } from '../../core/device.js';
import type { Pad } from '../../core/pad.js';
import { usbId } from '../../util/text.js';
import type { AxisName } from '../../vocabulary/controls.js';
import { ZERO_GUID } from '../../vocabulary/guid.js';
import type { BoundDevice, ParsedBinding, Source } from './bindings.js';
import { placeOn } from './menu-buttons.js';

const isNumbered = (name: string): boolean => name.startsWith('extra');

const isSameModel = (one: DeviceModel, other: DeviceModel): boolean =>
  usbId(one) === usbId(other) &&
  // SDL has its own name for some devices, and the same GUID.
  (one.name === other.name || (one.guid === other.guid && one.guid !== ZERO_GUID));

/** A pad that is not combined is its own one member. */
function membersOf({ device: { details, buttonNames, axisNames } }: Pad): readonly Member[] {
  const own = Object.fromEntries([...buttonNames, ...axisNames].map((name) => [name, name]));
  return details.members ?? [{ ...details, deviceId: '', places: { ...own, ...details.formerNames } }];
}

/** The same source with other names for a pad's controls. */
export function renamed(source: Source, rename: (name: ControlName) => string): Source {
  if (source.type === 'stick') return { ...source, x: rename(source.x) as AxisName, y: rename(source.y) as AxisName };
  if (source.type === 'pair' || source.type === 'chord')
    return { ...source, parts: source.parts.map((part) => renamed(part, rename)) };
  const isOnPad = source.type === 'button' || source.type === 'axis' || source.type === 'pedal';
  return isOnPad ? ({ ...source, name: rename(source.name as ControlName) } as Source) : source;
}

/** With the pad's face buttons in place of `confirm` and `cancel`. */
export const placedOn = (pad: Pad | null, source: Source): Source => renamed(source, (name) => placeOn(pad, name));

function namesIn(source: Source): ControlName[] {
  const names: ControlName[] = [];
  renamed(source, (name) => (names.push(name), name));
  return names;
}

/** The device that has the source's controls. Undefined where they mean the same on any pad. */
export function deviceOf(source: Source, pad: Pad): BoundDevice | undefined {
  const [names, members] = [namesIn(source), membersOf(pad)];
  const ownName = ({ places }: Member, place: string): string | undefined =>
    Object.keys(places).find((own) => places[own] === place);
  const [owner, other] = members.filter((member) => names.every((name) => ownName(member, name)));
  if (!owner || other || names.length === 0 || (members.length === 1 && !names.some(isNumbered))) return undefined;
  const { name, guid, vendorId, productId, deviceId } = owner;
  const hasTwin = members.some((member) => member !== owner && isSameModel(member, owner));
  const controls = Object.fromEntries(names.map((place) => [place, ownName(owner, place) as ControlName]));
  return { name, guid, vendorId, productId, ...(hasTwin && { deviceId }), controls };
}

/** Returns a function that gives a binding's source as this pad names it now, or null if the pad lacks its device. */
export function resolverFor(pad: Pad | null): (binding: ParsedBinding) => Source | null {
  if (!pad) return ({ source }) => placedOn(null, source);
  const members = membersOf(pad);
  return ({ source: written, device }) => {
    const source = placedOn(pad, written);
    if (!device) return renamed(source, (name) => pad.device.details.formerNames?.[name] ?? name);
    const alike = members.filter((member) => isSameModel(member, device));
    const member = alike.find(({ deviceId }) => deviceId === device.deviceId) ?? alike[0];
    if (!member) return namesIn(source).some(isNumbered) ? null : source;
    const placeOf = (name: ControlName): ControlName | undefined => member.places[device.controls[name] ?? name];
    return namesIn(source).every(placeOf) ? renamed(source, (name) => placeOf(name)!) : null;
  };
}
