import type { Warn } from '../../../portable/vocabulary/warning.js';
import { loadKoffi } from '../../system/koffi.js';
import type { DeviceIdentity } from '../driver.js';
import { OpenDevice } from '../open-device.js';

/** Returns a status, where 0 is success unless the function is documented otherwise. */
export interface WindowsCall {
  (...values: (number | string | ArrayBufferView | null)[]): number;
  /** The same on a thread of the pool, for a call that may be slow. */
  later(...values: (number | ArrayBufferView)[]): Promise<number>;
}

/** Binds one of a library's functions by its name or ordinal. Null where this Windows lacks it. */
export function bindWindows(library: string, name: string | number, parameters: string[]): WindowsCall | null {
  try {
    const call = loadKoffi()
      .load(library)
      .func('__stdcall', name as string, 'int32', parameters);
    const later = (...values: unknown[]): Promise<number> =>
      new Promise((resolve) => {
        call.async(...values, (error: unknown, status: number) => resolve(error ? -1 : status));
      });
    return Object.assign(call as () => number, { later });
  } catch {
    return null;
  }
}

export function wideText(bytes: Buffer): string {
  return bytes.toString('utf16le').split('\0', 1)[0]!;
}

/** One family of numbered slots, such as XInput's four. */
export interface Slots {
  readonly count: number;
  /** Succeeds if the slot has a device. Slow for an empty one. */
  readonly ask: WindowsCall;
  /** The arguments for `ask`. */
  question(slot: number): (number | ArrayBufferView)[];
  /** Has the library look for new devices, where it must be told to. `hasChanged`: some have come or gone. */
  refresh?(hasChanged: boolean): Promise<void>;
  /** Null for a device that is not to be listed here. */
  identify(slot: number): { readonly identity: DeviceIdentity; open(warn: Warn): PolledDevice } | null;
}

export abstract class PolledDevice extends OpenDevice {
  /** Returns false once the device is gone. */
  abstract read(): boolean;

  /** Called now and then, outside any frame. */
  readBattery(): void {}
}
