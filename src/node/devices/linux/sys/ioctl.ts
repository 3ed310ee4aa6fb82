import { lastError, libc } from './libc.js';

export const Transfer = { NONE: 0, WRITE: 1, READ: 2, BOTH: 3 } as const;

/** Linux's encoding on x86 and ARM. */
export function requestCode(transfer: number, group: string, number: number, size: number): number {
  return ((transfer << 30) | (size << 16) | (group.charCodeAt(0) << 8) | number) >>> 0;
}

type Argument = ArrayBufferView | number;

const forKernel = (argument: Argument): ArrayBufferView | bigint =>
  typeof argument === 'number' ? BigInt(argument) : argument;

function refusal(request: number): Error {
  const code = lastError();
  return Object.assign(new Error(`the kernel refused ioctl 0x${request.toString(16)}: ${code}`), { code });
}

export function ioctl(fd: number, request: number, argument: Argument = 0): void {
  if (libc().ioctl(fd, request, forKernel(argument)) < 0) throw refusal(request);
}

/** On a thread of the pool. Resolves with the refusal, if there is one. */
export function ioctlLater(fd: number, request: number, argument: Argument): Promise<Error | null> {
  return new Promise((resolve) => {
    libc().ioctl.async(fd, request, forKernel(argument), (error, result) =>
      resolve(error ?? (result < 0 ? refusal(request) : null)),
    );
  });
}
