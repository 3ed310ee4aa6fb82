/** Windows' game controllers, from raw input's list. Asking registers for nothing, so Chromium's own use is not disturbed. */
import { debug } from '../../../../portable/checks/debug.js';
import { findCodecModel } from '../../../../portable/hid/protocols.js';
import { Bus } from '../../../../portable/vocabulary/evdev-codes.js';
import { createGuid } from '../../../../portable/vocabulary/guid.js';
import { type Warn } from '../../../../portable/vocabulary/warning.js';
import { bindAll, wideText } from '../../../system/windows-library.js';
import { type Found, type Listing } from '../../backend.js';
import type { DeviceIdentity } from '../../driver.js';
import { unlessIgnored } from '../../environment.js';
import { CodecPad, identifyModel } from '../../hid/codec-pad.js';
import type { HidInfo } from '../../hid/link.js';
import { axesSinceWinmm, codecSinceWinmm, sinceWinmm } from '../winmm/numbering.js';
import { readStrings, WindowsLink } from './link.js';
import { connectionOfPath, displayName, familyOf } from '../../naming.js';
import { DescribedPad } from './described-pad.js';
import { type Descriptor, kindOfAxis, Page, readDescriptor } from './descriptor.js';

/** A RAWINPUTDEVICELIST is a handle and a padded type. */
const POINTER_SIZE = process.arch === 'ia32' ? 4 : 8;
const ENTRY_SIZE = POINTER_SIZE * 2;
const MAX_DEVICES = 512;
const RIM_TYPEHID = 2;

const [RIDI_PREPARSEDDATA, RIDI_DEVICENAME, RIDI_DEVICEINFO] = [0x20000005, 0x20000007, 0x2000000b];

/** Places in a RID_DEVICE_INFO. */
const Info = { vendorId: 8, productId: 12, version: 16, page: 20, usage: 22, SIZE: 32 } as const;

/** Joystick, gamepad and multi-axis controller. */
const CONTROLLER_USAGES = [4, 5, 8];

/** Of Sony's and Nintendo's pads: the length of every report on USB, and the least that the longest has on Bluetooth. */
const [USB_REPORT, MIN_CODEC_REPORT] = [64, 49];

function describedIdentity(info: HidInfo, name: string, { axes }: Descriptor): DeviceIdentity {
  const { vendorId, productId } = info;
  const named = { name, vendorId, productId };
  const moved = axesSinceWinmm(axes.map(kindOfAxis));
  const hasMoved = Object.keys(moved).length > 0;
  const identity = {
    ...named,
    name: displayName(named),
    // Where the numbers have moved, a line without the name's checksum is known to be newer than WinMM's.
    guid: createGuid({ ...named, bus: Bus.USB, version: 0 }, Buffer.from(hasMoved && vendorId ? '' : name)),
    family: familyOf(named),
    builtInMapping: null,
    evdev: null,
  };
  if (hasMoved) sinceWinmm.set(identity, moved);
  return identity;
}

export class HidList {
  readonly #user32 = bindAll('user32.dll', {
    GetRawInputDeviceList: 'void *, void *, uint32',
    GetRawInputDeviceInfoW: 'uintptr_t, uint32, void *, void *',
  });

  readonly #warn: Warn;

  constructor(warn: Warn) {
    this.#warn = warn;
  }

  /** By path. `hasXInput`: those that it serves are left out, by Microsoft's documented test. */
  controllers(hasXInput: boolean): Listing {
    const found = new Map<string, () => Found | null>();
    for (const handle of this.#handles()) {
      const info = Buffer.alloc(Info.SIZE);
      info.writeUInt32LE(Info.SIZE);
      this.#ask(handle, RIDI_DEVICEINFO, info);
      const [page, usage] = [info.readUInt16LE(Info.page), info.readUInt16LE(Info.usage)];
      if (page !== Page.SIMULATION && !(page === Page.DESKTOP && CONTROLLER_USAGES.includes(usage))) continue;
      const path = wideText(this.#ask(handle, RIDI_DEVICENAME, Buffer.alloc(2048), 2));
      if (path && !(hasXInput && /IG_/i.test(path)))
        found.set(path, () => unlessIgnored(this.#identify(handle, path, info)));
    }
    return found;
  }

  #handles(): number[] {
    const list = Buffer.alloc(MAX_DEVICES * ENTRY_SIZE);
    const length = Math.max(0, this.#user32.GetRawInputDeviceList(list, Uint32Array.of(MAX_DEVICES), ENTRY_SIZE));
    // Only the low 32 bits of a handle count.
    return Array.from({ length }, (_, at) => at * ENTRY_SIZE)
      .filter((at) => list.readUInt32LE(at + POINTER_SIZE) === RIM_TYPEHID)
      .map((at) => list.readUInt32LE(at));
  }

  #ask(handle: number, command: number, into: Buffer, unit: number = 1): Buffer {
    this.#user32.GetRawInputDeviceInfoW(handle, command, into, Uint32Array.of(into.length / unit));
    return into;
  }

  #identify(handle: number, path: string, ids: Buffer): Found | null {
    const size = new Uint32Array(1);
    this.#user32.GetRawInputDeviceInfoW(handle, RIDI_PREPARSEDDATA, null, size);
    const descriptor = size[0] ? readDescriptor(this.#ask(handle, RIDI_PREPARSEDDATA, Buffer.alloc(size[0]))) : null;
    if (!descriptor) {
      debug(`passed over ${path}: Windows cannot read its report descriptor`);
      return null;
    }
    const { name, serial } = readStrings(path);
    const [vendorId, productId] = [ids.readUInt16LE(Info.vendorId), ids.readUInt16LE(Info.productId)];
    const info = {
      vendorId,
      productId,
      version: ids.readUInt16LE(Info.version),
      serial,
      port: path,
      connection: connectionOfPath(path),
    };
    const { lengths } = descriptor;
    // What only borrows a pad's ids, as Wine's stand-ins do, has shorter reports and means its descriptor.
    const known = lengths.input >= MIN_CODEC_REPORT ? findCodecModel(info) : undefined;
    // Windows' own driver stands between us and an Xbox pad's reports.
    const model = known?.protocol === 'xboxBluetooth' ? undefined : known;
    const openLink = (): WindowsLink => new WindowsLink(path, lengths, model !== undefined);
    if (!model) {
      const identity = describedIdentity(info, name, descriptor);
      return { identity, open: () => new DescribedPad(identity, info, descriptor, openLink()) };
    }
    const identity = identifyModel(model, info);
    sinceWinmm.set(identity, codecSinceWinmm(model.family));
    const connection = lengths.input === USB_REPORT ? info.connection : 'bluetooth';
    return {
      identity,
      open: () => new CodecPad(identity, model, { ...info, connection }, openLink(), this.#warn),
    };
  }
}
