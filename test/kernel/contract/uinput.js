// A binding of uinput for x86-64 that shares no code with the library under test.
import { createRequire } from 'node:module';

const call = createRequire(import.meta.url)('koffi')
  .load(null)
  .func('ioctl', 'int', ['int', 'ulong', 'void *']);

export const EVENT_SIZE = 24;

/** `direction` is 1 to write and 3 to read as well. */
export function request(descriptor, direction, number, argument = 0) {
  const size = direction === 0 ? 0 : (argument.length ?? 4);
  const code = ((direction << 30) | (size << 16) | (0x55 << 8) | number) >>> 0;
  if (call(descriptor, code, argument.length ? argument : BigInt(argument)) < 0)
    throw new Error(`uinput refused ${number}`);
}
