/**
 * The contract between a backend and its host. A backend finds and opens the devices of one system or library. It knows
 * one host and no manager, and keeps no table of its own. test/node/devices/contract holds every backend to this.
 */
import type { Warn } from '../../portable/vocabulary/warning.js';
import type { DeviceIdentity, Wake } from './driver.js';
import type { OpenDevice } from './open-device.js';

/** Stands for one device for as long as it is plugged in, such as its path. No two groups of a backend share one. */
export type DeviceKey = string | number;

export interface Found {
  /** If it changes while the device is open, the device calls `changed`. The host then closes it, and lists it anew. */
  readonly identity: DeviceIdentity;
  /** Of a pad on Bluetooth. It is not listed while the same pad is open on a cable. */
  readonly address?: string | undefined;
  /** The host opens such a device itself, and lists it only while a pad is present behind it. */
  readonly mayBeVacant?: boolean | undefined;
  /** It came a moment ago, so the program is about to poll again and need not have it from this poll. */
  readonly isFresh?: boolean;
  /** Throws if the device is not to be had, with an `OpenRefusal` where the backend knows a fix. Only at the start may it wait for the device. */
  open(isStarting: boolean): OpenDevice;
}

/** The devices that are plugged in. Each function says what its device is, or gives null for one to be left out. */
export type Listing = ReadonlyMap<DeviceKey, () => Found | null>;

export interface Backend {
  /**
   * Reads the input that comes through something shared, such as SDL's queue. The host then polls each open device.
   * Between them they report all that has happened since the last poll, in order, without waiting or allocating.
   */
  poll(): void;
  /** Gives the host a listing. The first call must do so before it returns; later ones may finish off the thread. */
  rescan(): void;
  /** Where nothing announces a new device: the milliseconds between rescans, which run only while the program polls. */
  readonly rescanMs?: number;
  /** Read again whenever a device has come or gone. */
  readonly wake: Wake;
  /** The host has closed every device by now, and makes no call after this one. */
  close(): void;
}

export interface Host {
  /**
   * Takes all of one group's devices, and removes those that are no longer among them. A device is asked what it is only
   * when it is new. One that may not be opened is listed too: the host tries it again at each listing, and warns of it.
   */
  list(group: string, present: Listing): void;
  /** For a device that goes between two listings. */
  remove(key: DeviceKey): void;
  identityOf(key: DeviceKey): DeviceIdentity | undefined;
  /** Null unless it is open. */
  deviceOf(key: DeviceKey): OpenDevice | null;
  readonly opened: readonly OpenDevice[];
  /** True during the first rescan. What is found then has long been set up, and need not be waited for. */
  readonly isStarting: boolean;
  rescan(): void;
  /** Asks for one rescan at that time, on the `performance.now()` clock. Every rescan cancels what was asked before it. */
  rescanAt(time: number): void;
  /** Reaches every manager. */
  readonly warn: Warn;
}

/** In milliseconds. udev grants access to a node a moment after it appears, and a list may keep a device that has just gone. */
export const SETTLING_TIME = 1000;
