import { lastError, libc } from './libc.js';

export const Transfer = { NONE: 0, WRITE: 1, READ: 2, BOTH: 3 } as const;

/** Linux's encoding on x86 and ARM. */
export function requestCode(transfer: number, group: string, number: number, size: number): number {
  return ((transfer << 30) | (size << 16) | (group.charCodeAt(0) << 8) | number) >>> 0;
}

export function ioctl(descriptor: number, request: number, argument: ArrayBufferView | number = 0): void {
  if (libc().ioctl(descriptor, request, typeof argument === 'number' ? BigInt(argument) : argument) >= 0) return;
  const code = lastError();
  throw Object.assign(new Error(`the kernel refused ioctl 0x${request.toString(16)}: ${code}`), { code });
}
