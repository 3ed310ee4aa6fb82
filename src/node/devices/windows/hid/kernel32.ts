/** The calls on handles that a HID device needs. */
import { bindAll, type WindowsCall } from '../../../ffi/windows-library.js';
import { OpenRefusal } from '../../driver.js';

const KERNEL = {
  CreateFileW: 'str16, uint32, uint32, void *, uint32, uint32, void *',
  CloseHandle: 'intptr_t',
  ReadFile: 'intptr_t, uintptr_t, uint32, void *, uintptr_t',
  WriteFile: 'intptr_t, uintptr_t, uint32, void *, uintptr_t',
  DeviceIoControl: 'intptr_t, uint32, uintptr_t, uint32, uintptr_t, uint32, void *, uintptr_t',
  GetOverlappedResult: 'intptr_t, uintptr_t, void *, int32',
  CancelIoEx: 'intptr_t, uintptr_t',
  CreateEventW: 'void *, int32, int32, void * -> intptr_t',
  SetEvent: 'intptr_t',
  ResetEvent: 'intptr_t',
  WaitForMultipleObjects: 'uint32, void *, int32, uint32',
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

export function windows(): Calls {
  return (bound ??= {
    ...bindAll('kernel32.dll', KERNEL),
    ...bindAll('hid.dll', HID),
    copyIn: bindAll('ntdll.dll', { RtlMoveMemory: 'uintptr_t, void *, size_t -> void' }).RtlMoveMemory,
    copyOut: bindAll('ntdll.dll', { RtlMoveMemory: 'void *, uintptr_t, size_t -> void' }).RtlMoveMemory,
  });
}

const [FILE_SHARE_READ, FILE_SHARE_WRITE, OPEN_EXISTING, FILE_FLAG_OVERLAPPED] = [1, 2, 3, 0x40000000];
const [ERROR_ACCESS_DENIED, ERROR_SHARING_VIOLATION] = [5, 32];

/** A handle as it stands in a structure or a list. */
export const handles = (...all: number[]): ArrayBufferView =>
  process.arch === 'ia32' ? Int32Array.from(all) : BigInt64Array.from(all, BigInt);

export function openFile(path: string, access: number): number {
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
