/** All input and output is overlapped, so nothing waits and no thread is needed. */
import { debugFailure } from '../../../../portable/checks/debug.js';
import { blockFor } from '../../../system/block.js';
import { bindAll, wideText, type WindowsCall } from '../../../system/windows-library.js';
import { OpenRefusal } from '../../driver.js';
import { type Answer, GONE, type HidLink } from '../../hid/link.js';

const KERNEL = {
  CreateFileW: 'str16, uint32, uint32, void *, uint32, uint32, void *',
  CloseHandle: 'intptr_t',
  ReadFile: 'intptr_t, uintptr_t, uint32, void *, uintptr_t',
  WriteFile: 'intptr_t, uintptr_t, uint32, void *, uintptr_t',
  DeviceIoControl: 'intptr_t, uint32, uintptr_t, uint32, uintptr_t, uint32, void *, uintptr_t',
  GetOverlappedResult: 'intptr_t, uintptr_t, void *, int32',
  CancelIoEx: 'intptr_t, void *',
  GetLastError: '',
  LocalAlloc: 'uint32, size_t -> uintptr_t',
  LocalFree: 'uintptr_t -> uintptr_t',
};

const HID = {
  HidD_SetNumInputBuffers: 'intptr_t, uint32 -> uint8',
  HidD_GetProductString: 'intptr_t, void *, uint32 -> uint8',
  HidD_GetSerialNumberString: 'intptr_t, void *, uint32 -> uint8',
};

type Calls = Record<keyof typeof KERNEL | keyof typeof HID | 'copyIn' | 'copyOut', WindowsCall>;

let bound: Calls | undefined;

function windows(): Calls {
  return (bound ??= {
    ...bindAll('kernel32.dll', KERNEL),
    ...bindAll('hid.dll', HID),
    copyIn: bindAll('ntdll.dll', { RtlMoveMemory: 'uintptr_t, void *, size_t -> void' }).RtlMoveMemory,
    copyOut: bindAll('ntdll.dll', { RtlMoveMemory: 'void *, uintptr_t, size_t -> void' }).RtlMoveMemory,
  });
}

const [GENERIC_READ, GENERIC_WRITE, FILE_SHARE_READ, FILE_SHARE_WRITE] = [0x80000000, 0x40000000, 1, 2];
const [OPEN_EXISTING, FILE_FLAG_OVERLAPPED, LMEM_ZEROINIT] = [3, 0x40000000, 0x40];
const [ERROR_ACCESS_DENIED, ERROR_SHARING_VIOLATION, ERROR_DEVICE_NOT_CONNECTED] = [5, 32, 1167];
const [ERROR_IO_INCOMPLETE, ERROR_IO_PENDING] = [996, 997];
const IOCTL_HID_GET_FEATURE = 0xb0192;
const [OVERLAPPED_SIZE, MOST_BUFFERS] = [32, 512];
const [UNDER_WAY, FAILED] = [-2, -1];

function openFile(path: string, access: number): number {
  const handle = windows().CreateFileW(
    path,
    access,
    FILE_SHARE_READ | FILE_SHARE_WRITE,
    null,
    OPEN_EXISTING,
    FILE_FLAG_OVERLAPPED,
    null,
  );
  if (handle !== -1) return handle;
  const code = windows().GetLastError();
  if (code === ERROR_SHARING_VIOLATION) throw OpenRefusal.held();
  if (code !== ERROR_ACCESS_DENIED) throw new Error(`Windows gave error ${code}`);
  throw new OpenRefusal('it may not be opened', 'If HidHide hides it, add this program to its list.', 'NO_PERMISSION');
}

/** With no access asked for, which a device that is held still allows. */
export function readStrings(path: string): { name: string; serial: string } {
  const { HidD_GetProductString, HidD_GetSerialNumberString, CloseHandle } = windows();
  try {
    const handle = openFile(path, 0);
    const [name = '', serial = ''] = [HidD_GetProductString, HidD_GetSerialNumberString].map((ask) => {
      const text = Buffer.alloc(254);
      return ask(handle, text, text.length) ? wideText(text) : '';
    });
    CloseHandle(handle);
    return { name, serial };
  } catch (error) {
    debugFailure("read a HID device's name", error);
    return { name: '', serial: '' };
  }
}

/** One overlapped call at a time. Its memory is the system's: a worker's own may be freed while Windows still writes to it. */
class Transfer {
  readonly size: number;
  readonly overlapped: number;
  readonly data: number;
  isUnderWay = false;
  error = 0;
  readonly #handle: number;
  readonly #length = new Uint32Array(1);

  constructor(handle: number, size: number) {
    this.#handle = handle;
    this.size = size;
    this.overlapped = windows().LocalAlloc(LMEM_ZEROINIT, OVERLAPPED_SIZE + size);
    this.data = this.overlapped + OVERLAPPED_SIZE;
  }

  /** Windows takes only reports of the device's longest length. */
  fill(report: Uint8Array): void {
    const padded = new Uint8Array(this.size);
    padded.set(report.subarray(0, this.size));
    windows().copyIn(this.data, padded, this.size);
  }

  /** Takes what the call returned. */
  started(result: number): boolean {
    this.error = result ? ERROR_IO_PENDING : windows().GetLastError();
    return (this.isUnderWay = this.error === ERROR_IO_PENDING);
  }

  /** The length that was moved, `UNDER_WAY` or `FAILED`. */
  finish(): number {
    if (!this.isUnderWay) return FAILED;
    const isDone = windows().GetOverlappedResult(this.#handle, this.overlapped, this.#length, 0) !== 0;
    this.error = isDone ? 0 : windows().GetLastError();
    this.isUnderWay = this.error === ERROR_IO_INCOMPLETE;
    return isDone ? this.#length[0]! : this.isUnderWay ? UNDER_WAY : FAILED;
  }

  /** After the call has been cancelled. Memory that a driver does not let go of is left to it. */
  free(): void {
    for (let turn = 0; this.finish() === UNDER_WAY && turn < 50; turn++) blockFor(1);
    if (!this.isUnderWay) windows().LocalFree(this.overlapped);
  }
}

/** The longest report of each kind. */
export interface ReportLengths {
  readonly input: number;
  readonly output: number;
  readonly feature: number;
}

export class WindowsLink implements HidLink {
  readonly queueTime = 250;
  readonly wakesHost = false;
  readonly isPadded = true;
  readonly #handle: number;
  readonly #input: Transfer;
  readonly #output: Transfer;
  readonly #feature: Transfer;

  constructor(path: string, lengths: ReportLengths, mayWrite: boolean) {
    const handle = (this.#handle = openFile(path, mayWrite ? GENERIC_READ + GENERIC_WRITE : GENERIC_READ));
    windows().HidD_SetNumInputBuffers(handle, MOST_BUFFERS);
    this.#input = new Transfer(handle, lengths.input);
    this.#output = new Transfer(handle, lengths.output);
    this.#feature = new Transfer(handle, lengths.feature);
  }

  get isBusy(): boolean {
    return this.#output.finish() === UNDER_WAY;
  }

  read(into: Uint8Array): number {
    const input = this.#input;
    if (!input.isUnderWay)
      input.started(windows().ReadFile(this.#handle, input.data, input.size, null, input.overlapped));
    const length = Math.min(input.finish(), into.length);
    if (length > 0) windows().copyOut(into, input.data, length);
    return length === UNDER_WAY ? 0 : length === FAILED ? GONE : length;
  }

  write(report: Uint8Array): void {
    const output = this.#output;
    output.fill(report);
    if (output.started(windows().WriteFile(this.#handle, output.data, output.size, null, output.overlapped))) return;
    const code = output.error === ERROR_DEVICE_NOT_CONNECTED ? 'ENODEV' : undefined;
    throw Object.assign(new Error(`Windows gave error ${output.error}`), { code });
  }

  askFeature(id: number, length: number): Answer {
    const feature = this.#feature;
    const { data, size, overlapped } = feature;
    if (size < length) return () => null;
    feature.fill(Uint8Array.of(id));
    feature.started(
      windows().DeviceIoControl(this.#handle, IOCTL_HID_GET_FEATURE, data, size, data, size, null, overlapped),
    );
    return () => {
      const result = feature.finish();
      if (result < 0) return result === UNDER_WAY ? undefined : null;
      const report = new Uint8Array(length);
      windows().copyOut(report, data, length);
      return report;
    };
  }

  close(): void {
    windows().CancelIoEx(this.#handle, null);
    for (const transfer of [this.#input, this.#output, this.#feature]) transfer.free();
    windows().CloseHandle(this.#handle);
  }
}
