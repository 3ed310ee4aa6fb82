import type { LibraryHandle } from 'koffi';
import { debug, debugFailure, tryTo } from '../../portable/util/debug.js';
import { openLibrary } from './koffi.js';

export type WindowsValue = number | string | ArrayBufferView | null;

export interface WindowsCall {
  (...values: WindowsValue[]): number;
  /** The same on a thread of the pool, for a call that takes a few milliseconds. */
  later(...values: WindowsValue[]): Promise<number>;
}

export function wideText(bytes: Buffer): string {
  return bytes.toString('utf16le').split('\0', 1)[0]!;
}

let knownFolder: string | undefined;

/** Every process has kernel32.dll loaded, so that name alone is safe. Any other would be looked for in the current folder. */
export function systemFolder(): string {
  if (knownFolder) return knownFolder;
  const path = Buffer.alloc(1024);
  openLibrary('kernel32.dll').func('__stdcall', 'GetSystemDirectoryW', 'uint32', ['void *', 'uint32'])(path, 512);
  return (knownFolder = wideText(path));
}

const GET_MODULE_HANDLE_EX_FLAG_PIN = 1;
const pinned = new Set<string>();

/**
 * Loads a library for the life of the process. koffi would unload it as its thread ends, under any thread that the library
 * has started itself: Wine's XInput then dies of a page fault at exit.
 */
export function loadPinned(path: string): LibraryHandle {
  const library = openLibrary(path);
  if (pinned.has(path)) return library;
  pinned.add(path);
  const parameters = ['uint32', 'str16', 'void *'];
  const pin = openLibrary('kernel32.dll').func('__stdcall', 'GetModuleHandleExW', 'int32', parameters);
  if (!pin(GET_MODULE_HANDLE_EX_FLAG_PIN, path, Buffer.alloc(8))) debug(`could not pin ${path}`);
  return library;
}

/** Binds a function of one of the system's libraries by its name or ordinal. Null where this Windows lacks it. */
export function bindWindows(
  library: string,
  name: string | number,
  parameters: string[],
  result: string = 'int32',
): WindowsCall | null {
  return tryTo(`find ${name} in ${library}`, () => {
    const call = loadPinned(`${systemFolder()}\\${library}`).func('__stdcall', name as string, result, parameters);
    const later = (...values: unknown[]): Promise<number> =>
      new Promise((resolve) => {
        call.async(...values, (error: unknown, status: number) => {
          if (error) debugFailure(`call ${name}`, error);
          resolve(error ? -1 : status);
        });
      });
    return Object.assign(call as () => number, { later });
  });
}

/** For functions that every Windows has. A signature is its parameters, and `-> type` for a result that is no int32. */
export function bindAll<Name extends string>(
  library: string,
  signatures: Record<Name, string>,
): Record<Name, WindowsCall> {
  const bound = Object.entries<string>(signatures).map(([name, signature]) => {
    const [parameters = '', result] = signature.split(' -> ');
    const call = bindWindows(library, name, parameters.split(', ').filter(Boolean), result);
    if (!call) throw new Error(`${library} has no ${name}`);
    return [name, call];
  });
  return Object.fromEntries(bound) as Record<Name, WindowsCall>;
}
