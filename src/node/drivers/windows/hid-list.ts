/** Windows' game controllers, from raw input's list. Asking registers for nothing, so Chromium's own use is not disturbed. */
import { findModel } from '../../../portable/hid/models.js';
import { Bus } from '../../../portable/vocabulary/evdev-codes.js';
import { createGuid } from '../../../portable/vocabulary/guid.js';
import { MICROSOFT } from '../../../portable/vocabulary/hardware.js';
import { bindAll, wideText } from '../../system/windows-library.js';
import type { DeviceIdentity } from '../driver.js';
import { CodecPad, identifyModel } from '../hid/codec-pad.js';
import type { FoundDevice } from '../hid/hid-devices.js';
import type { HidInfo } from '../hid/link.js';
import { readStrings, WindowsLink } from '../hid/windows.js';
import { connectionOfPath, displayName, familyOf } from '../known-pads.js';
import { DescribedPad } from './described-pad.js';
import { type Descriptor, kindOfAxis, Page, readDescriptor } from './descriptor.js';
import { axesSinceWinmm, codecSinceWinmm } from './winmm-numbering.js';

/** A RAWINPUTDEVICELIST is a handle and a padded type. */
const POINTER_SIZE = process.arch === 'ia32' ? 4 : 8;
const ENTRY_SIZE = POINTER_SIZE * 2;
const MAX_DEVICES = 512;
const HID = 2;

const Question = { PARSED_DESCRIPTOR: 0x20000005, PATH: 0x20000007, INFO: 0x2000000b } as const;

/** Places in a RID_DEVICE_INFO. */
const Info = { vendorId: 8, productId: 12, version: 16, page: 20, usage: 22, SIZE: 32 } as const;

/** Joystick, gamepad and multi-axis controller. */
const CONTROLLER_USAGES = [4, 5, 8];

/** Of Sony's and Nintendo's pads: the length of every report on USB, and the least that the longest has on Bluetooth. */
const [USB_REPORT, MIN_CODEC_REPORT] = [64, 49];

function describedIdentity(info: HidInfo, name: string, { axes }: Descriptor): DeviceIdentity {
  const { vendorId, productId } = info;
  const named = { name, vendorId, productId };
  const sinceWinmm = axesSinceWinmm(axes.map(kindOfAxis));
  const hasMoved = Object.keys(sinceWinmm).length > 0;
  return {
    ...named,
    name: displayName(named),
    // Where the numbers have moved, a line without the name's checksum is known to be newer than WinMM's.
    guid: createGuid({ ...named, bus: Bus.USB, version: 0 }, Buffer.from(hasMoved && vendorId ? '' : name)),
    family: familyOf(named),
    builtInMapping: null,
    ...(hasMoved && { sinceWinmm }),
    evdev: null,
  };
}

export class HidList {
  readonly #user32 = bindAll('user32.dll', {
    GetRawInputDeviceList: 'void *, void *, uint32',
    GetRawInputDeviceInfoW: 'uintptr_t, uint32, void *, void *',
  });

  /** By path. `hasXInput`: those that it serves are left out, by Microsoft's documented test. */
  controllers(hasXInput: boolean): Map<string, () => FoundDevice | null> {
    const found = new Map<string, () => FoundDevice | null>();
    for (const handle of this.#handles()) {
      const info = Buffer.alloc(Info.SIZE);
      info.writeUInt32LE(Info.SIZE);
      this.#ask(handle, Question.INFO, info);
      const [page, usage] = [info.readUInt16LE(Info.page), info.readUInt16LE(Info.usage)];
      if (page !== Page.SIMULATION && !(page === Page.DESKTOP && CONTROLLER_USAGES.includes(usage))) continue;
      const path = wideText(this.#ask(handle, Question.PATH, Buffer.alloc(2048), 2));
      if (path && !(hasXInput && /IG_/i.test(path))) found.set(path, () => this.#identify(handle, path, info));
    }
    return found;
  }

  #handles(): number[] {
    const list = Buffer.alloc(MAX_DEVICES * ENTRY_SIZE);
    const length = Math.max(0, this.#user32.GetRawInputDeviceList(list, Uint32Array.of(MAX_DEVICES), ENTRY_SIZE));
    // Only the low 32 bits of a handle count.
    return Array.from({ length }, (_, at) => at * ENTRY_SIZE)
      .filter((at) => list.readUInt32LE(at + POINTER_SIZE) === HID)
      .map((at) => list.readUInt32LE(at));
  }

  #ask(handle: number, question: number, into: Buffer, unit: number = 1): Buffer {
    this.#user32.GetRawInputDeviceInfoW(handle, question, into, Uint32Array.of(into.length / unit));
    return into;
  }

  #identify(handle: number, path: string, ids: Buffer): FoundDevice | null {
    const size = new Uint32Array(1);
    this.#user32.GetRawInputDeviceInfoW(handle, Question.PARSED_DESCRIPTOR, null, size);
    const descriptor = size[0]
      ? readDescriptor(this.#ask(handle, Question.PARSED_DESCRIPTOR, Buffer.alloc(size[0])))
      : null;
    if (!descriptor) return null;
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
    const model = lengths.input >= MIN_CODEC_REPORT && vendorId !== MICROSOFT ? findModel(info) : undefined;
    const openLink = (): WindowsLink => new WindowsLink(path, lengths, model !== undefined);
    if (!model) {
      const identity = describedIdentity(info, name, descriptor);
      return { identity, openLink, create: (link) => new DescribedPad(identity, info, descriptor, link) };
    }
    const identity = { ...identifyModel(model, info), sinceWinmm: codecSinceWinmm(model.family) };
    const connection = lengths.input === USB_REPORT ? info.connection : 'bluetooth';
    return {
      identity,
      openLink,
      create: (link, warn) => new CodecPad(identity, model, { ...info, connection }, link, warn),
    };
  }
}
