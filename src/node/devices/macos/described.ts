import { isController } from '../../../portable/hid/described/controls.js';
import {
  findPads,
  numberAsIoKit,
  numberingWithoutConstants,
  sharedNumbering,
} from '../../../portable/hid/described/pads.js';
import { FieldReader, parseDescriptor } from '../../../portable/hid/described/parse.js';
import { causeOf } from '../../../portable/util/text.js';
import { sdlAdvice } from '../../system/advice.js';
import type { Found } from '../backend.js';
import { type DeviceIdentity, OpenRefusal } from '../driver.js';
import { DescribedPad, identifyDescribed } from '../hid/described-pad.js';
import type { HidInfo, HidLink } from '../hid/link.js';

/** The pads in a device that has no codec, numbered as SDL numbers them on macOS. */
export function foundByDescriptor(info: HidInfo, descriptor: Uint8Array | null, openLink: () => HidLink): Found[] {
  const identify = (...marks: string[]): DeviceIdentity =>
    identifyDescribed(info, info.version, [info.name, ...marks].join(' '));
  const refused = (cause: string): Found[] => {
    const open = (): never => {
      throw new OpenRefusal(cause, sdlAdvice());
    };
    return [{ identity: identify(), open }];
  };
  if (!descriptor) return refused('macOS does not tell its report descriptor');
  try {
    const applications = parseDescriptor(descriptor);
    const pads = findPads(applications);
    const [reader, hasConstants] = [new FieldReader(pads.flat()), pads.flat().some(({ isConstant }) => isConstant)];
    // A line that is saved here is told by its GUID from those that number such a device otherwise.
    const identity = identify(...(pads.length > 1 ? ['apart'] : []), ...(hasConstants ? ['with constants'] : []));
    const shared = pads.length > 1 ? sharedNumbering(pads, identity.guid, identify('apart').guid) : undefined;
    return pads.map((fields, at) => {
      const earlier = hasConstants ? numberingWithoutConstants(fields, identity.guid) : undefined;
      const own: DeviceIdentity = { ...identity, renumberingFor: (line) => shared?.(line) ?? earlier?.(line) ?? null };
      const described = {
        application: applications.find(isController)!.usage,
        controls: numberAsIoKit(fields),
        reader,
      };
      const origin = at === 0 ? info : { ...info, serial: `${info.serial} pad ${at + 1}` };
      return { identity: own, open: (isStarting) => new DescribedPad(own, origin, described, openLink(), isStarting) };
    });
  } catch (error) {
    return refused(`its report descriptor is refused, since ${causeOf(error)}`);
  }
}
