import { openSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';
import { loadKoffi, openLibrary } from '../../../ffi/koffi.js';
import { IS_NODE } from '../../../system/load-module.js';

type Bytes = ArrayBufferView;

/** A bigint only where a number would lose bits, as with ARM's tagged pointers. */
export type Address = number | bigint;

/** A result below 0 is a failure, whose cause `lastError` gives. */
interface Libc {
  ioctl: {
    (fd: number, request: number, argument: Bytes | bigint): number;
    async(
      fd: number,
      request: number,
      argument: Bytes | bigint,
      done: (error: Error | null, result: number) => void,
    ): void;
  };
  read: (fd: number, buffer: Bytes, size: number) => number;
  /** The same for a frame's path, in the types that koffi converts soonest. */
  readTo: (fd: number, address: Address, size: number) => number;
  dup3: (from: number, to: number, flags: number) => number;
  close: (fd: number) => number;
  clock_gettime: (clock: number, time: Bytes) => number;
  epoll_create1: (flags: number) => number;
  epoll_ctl: (set: number, operation: number, fd: number, event: Bytes) => number;
  epoll_wait: (set: number, events: Address, count: number, timeout: number) => number;
  inotify_init1: (flags: number) => number;
  inotify_add_watch: (fd: number, path: string, mask: number) => number;
}

export const IS_32_BIT = process.arch === 'arm' || process.arch === 'ia32';

export const O_CLOEXEC = 0x80000;

let bound: Libc | undefined;

export function libc(): Libc {
  if (bound) return bound;
  const library = openLibrary(null);
  return (bound = {
    ioctl: library.func('ioctl', 'int', ['int', 'ulong', 'void *']),
    read: library.func('read', 'long', ['int', 'void *', 'ulong']),
    readTo: library.func('read', 'int', ['int', 'uintptr_t', 'size_t']),
    dup3: library.func('dup3', 'int', ['int', 'int', 'int']),
    close: library.func('close', 'int', ['int']),
    clock_gettime: library.func('clock_gettime', 'int', ['int', 'void *']),
    epoll_create1: library.func('epoll_create1', 'int', ['int']),
    epoll_ctl: library.func('epoll_ctl', 'int', ['int', 'int', 'int', 'void *']),
    epoll_wait: library.func('epoll_wait', 'int', ['int', 'uintptr_t', 'int', 'int']),
    inotify_init1: library.func('inotify_init1', 'int', ['int']),
    inotify_add_watch: library.func('inotify_add_watch', 'int', ['int', 'str', 'uint32']),
  });
}

/** Node closes what a worker opened through `fs` when it ends, so there a descriptor moves onto one of those. Close it with `fs`. */
export function ownedByNode(fd: number): number {
  if (fd < 0 || (IS_NODE && isMainThread)) return fd;
  const owned = openSync('/dev/null', 'r');
  libc().dup3(fd, owned, O_CLOEXEC);
  libc().close(fd);
  return owned;
}

/** koffi takes an address sooner than an array. Asking for the buffer moves a small array off the heap, where it stays put. */
export function addressOf({ buffer }: Bytes, offset: number = 0): Address {
  const address = loadKoffi().address(buffer) + BigInt(offset);
  return address <= Number.MAX_SAFE_INTEGER ? Number(address) : address;
}

const [EINTR, EAGAIN] = [4, 11];

/** Whether the last read failed only because there was nothing to read yet. */
export function wouldBlock(): boolean {
  const number = loadKoffi().errno();
  return number === EAGAIN || number === EINTR;
}

/** Such as `ENODEV`. Call it at once, before any other system call. */
export function lastError(): string {
  const koffi = loadKoffi();
  const number = koffi.errno();
  return Object.entries(koffi.os.errno).find(([, value]) => value === number)?.[0] ?? `error ${number}`;
}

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
