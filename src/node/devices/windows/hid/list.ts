/** Windows' game controllers, but for those that XInput serves. */
import { isController, Page } from '../../../../portable/hid/described/controls.js';
import { findCodecModel } from '../../../../portable/hid/protocols.js';
import { debug } from '../../../../portable/util/debug.js';
import type { Renumbering } from '../../../../portable/vocabulary/raw-state.js';
import type { Found, Host, Listing } from '../../backend.js';
import type { DeviceIdentity } from '../../driver.js';
import { unlessIgnored } from '../../environment.js';
import { foundWithCodec } from '../../hid/codec-pad.js';
import { DescribedPad, identifyDescribed } from '../../hid/described-pad.js';
import type { HidInfo } from '../../hid/link.js';
import { connectionOfPath } from '../../naming.js';
import { axesSinceWinmm, forWinmmLines, sonySinceWinmm } from '../winmm.js';
import { type Descriptor, kindOfAxis, readDescriptor } from './descriptor.js';
import { InputEvents, WindowsLink } from './link.js';
import { pathOf, preparsedDataOf, type RawInputDevice } from './raw-input.js';
import { locateAlikeAxes, WindowsReader } from './reader.js';
import { DeviceStrings } from './strings.js';

/** Of Sony's and Nintendo's pads: the length of every report on USB, and the least that the longest has on Bluetooth. */
const [USB_REPORT, MIN_CODEC_REPORT] = [64, 49];

/** `fromDirectInput` is for the database's lines. The user's have our own numbers, or else WinMM's. */
function describedIdentity(info: HidInfo, { controls }: Descriptor, fromDirectInput: Renumbering): DeviceIdentity {
  const sinceWinmm = axesSinceWinmm(controls.axis.map(kindOfAxis));
  const hasMoved = Object.keys(sinceWinmm).length > 0;
  const forUsers = forWinmmLines(info, sinceWinmm);
  return {
    // Where the numbers have moved, a line without the name's checksum is known to be newer than WinMM's.
    ...identifyDescribed(info, 0, hasMoved && info.vendorId ? '' : info.name),
    renumberingFor: (line) => (line.isUsers ? (hasMoved ? forUsers(line) : null) : fromDirectInput),
  };
}

export class HidList {
  readonly events = new InputEvents();
  readonly #host: Host;
  /** By path. */
  #strings = new Map<string, DeviceStrings>();

  constructor(host: Host) {
    this.#host = host;
  }

  /** `hasXInput`: those that it serves are left out, by Microsoft's documented test. */
  controllers(all: readonly RawInputDevice[], hasXInput: boolean): Listing {
    const [host, earlier] = [this.#host, this.#strings];
    const found = new Map<string, () => Found | null>();
    this.#strings = new Map();
    for (const device of all.filter((it) => it.page === Page.SIMULATION || isController(it))) {
      const path = pathOf(device);
      if (!path || (hasXInput && /IG_/i.test(path))) continue;
      const strings =
        earlier.get(path) ?? new DeviceStrings(path, device.vendorId, host.isStarting, () => host.rescan());
      this.#strings.set(path, strings);
      // One that answers late is listed anew, since its mapping and its id go by those answers.
      if (strings.isReady)
        found.set(`${path} ${strings.revision}`, () => unlessIgnored(this.#identify(device, path, strings)));
    }
    return found;
  }

  #identify(device: RawInputDevice, path: string, strings: DeviceStrings): Found | null {
    const parsed = preparsedDataOf(device);
    const descriptor = parsed && readDescriptor(parsed);
    if (!descriptor) {
      debug(`passed over ${path}: Windows cannot read its report descriptor`);
      return null;
    }
    const [{ vendorId, productId, version, usage }, { lengths }] = [device, descriptor];
    const name = strings.name();
    // What only borrows a pad's ids, as Wine's stand-ins do, has shorter reports and means its descriptor.
    const known = lengths.input >= MIN_CODEC_REPORT ? findCodecModel({ vendorId, productId, name }) : undefined;
    // A driver stands between us and these pads' reports: Windows' own for an Xbox pad, and the one that wakes a DualShock 3.
    const model = known?.protocol === 'xboxBluetooth' || known?.protocol === 'dualShock3' ? undefined : known;
    const info: HidInfo = {
      vendorId,
      productId,
      version,
      name,
      get serial() {
        return strings.serial();
      },
      port: path,
      connection: model && lengths.input !== USB_REPORT ? 'bluetooth' : connectionOfPath(path),
    };
    const openLink = (): WindowsLink => new WindowsLink(path, lengths, model !== undefined, this.events);
    if (model) return foundWithCodec(model, info, openLink, this.#host.warn, forWinmmLines(info, sonySinceWinmm()));
    const { controls, moved } = locateAlikeAxes(descriptor);
    const identity = describedIdentity(info, descriptor, moved);
    const described = { application: usage, controls, reader: new WindowsReader(descriptor) };
    return { identity, open: (isStarting) => new DescribedPad(identity, info, described, openLink(), isStarting) };
  }
}
