/** Raw input's list of HID devices. Asking registers for nothing, so Chromium's own use is not disturbed. */
import { bindAll, wideText, type WindowsCall } from '../../../ffi/windows-library.js';

/** A RAWINPUTDEVICELIST is a handle and a padded type. */
const POINTER_SIZE = process.arch === 'ia32' ? 4 : 8;
const ENTRY_SIZE = POINTER_SIZE * 2;
const MAX_DEVICES = 512;
const RIM_TYPEHID = 2;

const [RIDI_PREPARSEDDATA, RIDI_DEVICENAME, RIDI_DEVICEINFO] = [0x20000005, 0x20000007, 0x2000000b];

/** Places in a RID_DEVICE_INFO. */
const Info = { vendorId: 8, productId: 12, version: 16, page: 20, usage: 22, SIZE: 32 } as const;

let bound: Record<'GetRawInputDeviceList' | 'GetRawInputDeviceInfoW', WindowsCall> | undefined;

const user32 = (): NonNullable<typeof bound> =>
  (bound ??= bindAll('user32.dll', {
    GetRawInputDeviceList: 'void *, void *, uint32',
    GetRawInputDeviceInfoW: 'uintptr_t, uint32, void *, void *',
  }));

export interface RawInputDevice {
  readonly handle: number;
  readonly vendorId: number;
  readonly productId: number;
  readonly version: number;
  readonly page: number;
  readonly usage: number;
}

function ask(handle: number, command: number, into: Buffer, unit: number = 1): Buffer {
  user32().GetRawInputDeviceInfoW(handle, command, into, Uint32Array.of(into.length / unit));
  return into;
}

function describe(handle: number): RawInputDevice {
  const info = Buffer.alloc(Info.SIZE);
  info.writeUInt32LE(Info.SIZE);
  ask(handle, RIDI_DEVICEINFO, info);
  const read = (field: keyof typeof Info): number => info.readUInt16LE(Info[field]);
  const ids = { vendorId: read('vendorId'), productId: read('productId'), version: read('version') };
  return { handle, ...ids, page: read('page'), usage: read('usage') };
}

export function listRawInput(): RawInputDevice[] {
  const list = Buffer.alloc(MAX_DEVICES * ENTRY_SIZE);
  const length = Math.max(0, user32().GetRawInputDeviceList(list, Uint32Array.of(MAX_DEVICES), ENTRY_SIZE));
  // Only the low 32 bits of a handle count.
  return Array.from({ length }, (_, at) => at * ENTRY_SIZE)
    .filter((at) => list.readUInt32LE(at + POINTER_SIZE) === RIM_TYPEHID)
    .map((at) => describe(list.readUInt32LE(at)));
}

export const pathOf = ({ handle }: RawInputDevice): string =>
  wideText(ask(handle, RIDI_DEVICENAME, Buffer.alloc(2048), 2));

/** Its descriptor, as Windows has parsed it. */
export function preparsedDataOf({ handle }: RawInputDevice): Buffer | null {
  const size = new Uint32Array(1);
  user32().GetRawInputDeviceInfoW(handle, RIDI_PREPARSEDDATA, null, size);
  return size[0] ? ask(handle, RIDI_PREPARSEDDATA, Buffer.alloc(size[0])) : null;
}
