/** Windows' game controllers, from raw input's list. Asking registers for nothing, so Chromium's own use is not disturbed. */
import { clearTimeout, setTimeout } from 'node:timers';
import { isController, Page } from '../../../../portable/hid/described/controls.js';
import { findCodecModel } from '../../../../portable/hid/protocols.js';
import { debug, tryTo } from '../../../../portable/util/debug.js';
import type { Renumbering } from '../../../../portable/vocabulary/raw-state.js';
import type { Warn } from '../../../../portable/vocabulary/warning.js';
import { bindAll, wideText, type WindowsCall } from '../../../ffi/windows-library.js';
import { blockFor } from '../../../system/block.js';
import type { Found, Listing } from '../../backend.js';
import type { DeviceIdentity } from '../../driver.js';
import { unlessIgnored } from '../../environment.js';
import { foundWithCodec } from '../../hid/codec-pad.js';
import { DescribedPad, identifyDescribed } from '../../hid/described-pad.js';
import type { HidInfo } from '../../hid/link.js';
import { connectionOfPath } from '../../naming.js';
import { axesSinceWinmm, codecSinceWinmm, forWinmmLines } from '../winmm.js';
import { type Descriptor, kindOfAxis, readDescriptor } from './descriptor.js';
import { openFile, windows } from './kernel32.js';
import { InputEvents, WindowsLink } from './link.js';
import { locateAlikeAxes, WindowsReader } from './reader.js';

/** In milliseconds. A device that works answers in a few. */
const PATIENCE = 250;

/** All of Konami's are known to hang. */
const KONAMI = 0x1ccf;

/** Each waits for its answer, until the patience has run out, and is empty without one. */
export function askStrings(path: string, vendorId: number): Record<'name' | 'serial', () => string> {
  // A device that is held can still be opened with no access asked for.
  const handle = vendorId === KONAMI ? null : tryTo('open a HID device for its name', () => openFile(path, 0));
  if (handle === null) return { name: () => '', serial: () => '' };
  const deadline = performance.now() + PATIENCE;
  const calls: Promise<unknown>[] = [];
  const ask = (call: WindowsCall): (() => string) => {
    const text = Buffer.alloc(254);
    let hasEnded = false;
    let answer: string | undefined;
    calls.push(call.later(handle, text, text.length).then(() => (hasEnded = true)));
    return () => {
      // The text shows the answer while the event loop is blocked. It is taken a moment later, when it is all there.
      for (
        let isFilled = false;
        answer === undefined && !hasEnded && !isFilled && performance.now() < deadline;
        blockFor(1)
      )
        isFilled = text.readUInt16LE() !== 0;
      return (answer ??= wideText(text));
    };
  };
  const strings = { name: ask(windows().HidD_GetProductString), serial: ask(windows().HidD_GetSerialNumberString) };
  const giveUp = setTimeout(() => {
    debug(`${path} has not told its name and serial number`);
    windows().CancelIoEx(handle, 0);
  }, 4 * PATIENCE).unref();
  void Promise.all(calls).then(() => {
    clearTimeout(giveUp);
    windows().CloseHandle(handle);
  });
  return strings;
}

/** A RAWINPUTDEVICELIST is a handle and a padded type. */
const POINTER_SIZE = process.arch === 'ia32' ? 4 : 8;
const ENTRY_SIZE = POINTER_SIZE * 2;
const MAX_DEVICES = 512;
const RIM_TYPEHID = 2;

const [RIDI_PREPARSEDDATA, RIDI_DEVICENAME, RIDI_DEVICEINFO] = [0x20000005, 0x20000007, 0x2000000b];

/** Places in a RID_DEVICE_INFO. */
const Info = { vendorId: 8, productId: 12, version: 16, page: 20, usage: 22, SIZE: 32 } as const;

/** Of Sony's and Nintendo's pads: the length of every report on USB, and the least that the longest has on Bluetooth. */
const [USB_REPORT, MIN_CODEC_REPORT] = [64, 49];

/** `fromDirectInput` is for the database's lines. The user's have our own numbers, or else WinMM's. */
function describedIdentity(
  name: string,
  info: HidInfo,
  { controls }: Descriptor,
  fromDirectInput: Renumbering,
): DeviceIdentity {
  const sinceWinmm = axesSinceWinmm(controls.axis.map(kindOfAxis));
  const hasMoved = Object.keys(sinceWinmm).length > 0;
  const forUsers = forWinmmLines(info, sinceWinmm);
  return {
    // Where the numbers have moved, a line without the name's checksum is known to be newer than WinMM's.
    ...identifyDescribed(name, info, 0, hasMoved && info.vendorId ? '' : name),
    renumberingFor: (line) => (line.isUsers ? (hasMoved ? forUsers(line) : null) : fromDirectInput),
  };
}

export class HidList {
  readonly #user32 = bindAll('user32.dll', {
    GetRawInputDeviceList: 'void *, void *, uint32',
    GetRawInputDeviceInfoW: 'uintptr_t, uint32, void *, void *',
  });

  readonly events = new InputEvents();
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
      if (page !== Page.SIMULATION && !isController({ page, usage })) continue;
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
    const [vendorId, productId] = [ids.readUInt16LE(Info.vendorId), ids.readUInt16LE(Info.productId)];
    const strings = askStrings(path, vendorId);
    const { lengths } = descriptor;
    // What only borrows a pad's ids, as Wine's stand-ins do, has shorter reports and means its descriptor.
    const known = lengths.input >= MIN_CODEC_REPORT ? findCodecModel({ vendorId, productId }) : undefined;
    // Windows' own driver stands between us and an Xbox pad's reports.
    const model = known?.protocol === 'xboxBluetooth' ? undefined : known;
    const info: HidInfo = {
      vendorId,
      productId,
      version: ids.readUInt16LE(Info.version),
      get serial() {
        return strings.serial();
      },
      port: path,
      connection: model && lengths.input !== USB_REPORT ? 'bluetooth' : connectionOfPath(path),
    };
    const openLink = (): WindowsLink => new WindowsLink(path, lengths, model !== undefined, this.events);
    if (model)
      return foundWithCodec(model, info, openLink, this.#warn, forWinmmLines(info, codecSinceWinmm(model.family)));
    const { controls, moved } = locateAlikeAxes(descriptor);
    const identity = describedIdentity(strings.name(), info, descriptor, moved);
    const described = { application: ids.readUInt16LE(Info.usage), controls, reader: new WindowsReader(descriptor) };
    return { identity, open: () => new DescribedPad(identity, info, described, openLink()) };
  }
}
