import type * as Util from 'node:util';
import { loadKoffi } from '../system/koffi.js';
import { loadModule } from '../system/load-module.js';

export const Transfer = { NONE: 0, WRITE: 1, READ: 2, BOTH: 3 } as const;

/** Linux's encoding on x86 and ARM. */
export function requestCode(transfer: number, group: string, number: number, size: number): number {
  return ((transfer << 30) | (size << 16) | (group.charCodeAt(0) << 8) | number) >>> 0;
}

let nativeIoctl: ((descriptor: number, request: number, argument: Uint8Array | bigint) => number) | undefined;

export function ioctl(descriptor: number, request: number, argument: Uint8Array | number = 0): void {
  nativeIoctl ??= loadKoffi().load(null).func('ioctl', 'int', ['int', 'ulong', 'void *']);
  if (nativeIoctl(descriptor, request, typeof argument === 'number' ? BigInt(argument) : argument) >= 0) return;
  const errno = loadKoffi().errno();
  const { getSystemErrorName } = loadModule('node:util') as typeof Util;
  throw new Error(`the kernel refused ioctl 0x${request.toString(16)}: ${getSystemErrorName(-errno)}`);
}
