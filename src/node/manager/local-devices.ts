import { causeOf, quote, usbId } from '../../portable/checks/text.js';
import type { Hub } from '../../portable/core/hub.js';
import type { Knowledge } from '../../portable/mapping/choose.js';
import { whyNotAPad } from '../../portable/mapping/hidden.js';
import { type DeviceFilter, matchesAny } from '../../portable/vocabulary/device-filter.js';
import type { EvdevInfo } from '../../portable/vocabulary/evdev-codes.js';
import type { Warn } from '../../portable/vocabulary/warning.js';
import type { DeviceIdentity, DriverClient, RawDevice, RawObserver } from '../drivers/driver.js';
import { MappedDevice } from './mapped-device.js';

interface Filters {
  readonly allow: readonly DeviceFilter[];
  readonly ignore: readonly DeviceFilter[];
}

/** Decides which of a driver's devices are pads, and puts those in the hub. */
export class LocalDevices implements DriverClient {
  readonly warn: Warn;
  /** With the reason for each. */
  readonly hidden = new Map<DeviceIdentity, string>();
  readonly #mapped = new Map<DeviceIdentity, MappedDevice>();
  readonly #hub: Hub;
  readonly #knowledge: Knowledge;
  readonly #filters: Filters;

  constructor(hub: Hub, knowledge: Knowledge, filters: Filters, warn: Warn) {
    this.#hub = hub;
    this.#knowledge = knowledge;
    this.#filters = filters;
    this.warn = warn;
  }

  found(identity: DeviceIdentity, open: (observer: RawObserver) => RawDevice): void {
    const reason = this.#whyHidden(identity);
    if (reason) {
      this.hidden.set(identity, reason);
      return;
    }
    try {
      const mapped = new MappedDevice(open, this.#knowledge);
      this.#mapped.set(identity, mapped);
      this.#hub.attach(mapped.device);
    } catch (error) {
      this.warn(
        'OPEN_FAILED',
        `${quote(identity.name)} (${usbId(identity)}) did not open: ${causeOf(error)}. Plug it in again.`,
      );
    }
  }

  lost(identity: DeviceIdentity): void {
    this.hidden.delete(identity);
    this.#mapped.delete(identity);
  }

  wants(evdev: EvdevInfo): boolean {
    return this.#whyHidden({ ...evdev, sdlMapping: null, evdev }) === null;
  }

  remap(): void {
    for (const mapped of this.#mapped.values()) mapped.remap(this.#knowledge);
  }

  release(): void {
    for (const mapped of this.#mapped.values()) mapped.release();
    this.#mapped.clear();
  }

  #whyHidden(device: Omit<DeviceIdentity, 'guid' | 'path' | 'family'>): string | null {
    const isIn = (filters: readonly DeviceFilter[]): boolean =>
      matchesAny(filters, device) || (device.evdev !== null && matchesAny(filters, device.evdev));
    if (isIn(this.#filters.allow)) return null;
    return isIn(this.#filters.ignore) ? 'the ignore option lists it' : whyNotAPad(device);
  }
}
