import { debug, debugFailure } from '../../../portable/checks/debug.js';
import { quote } from '../../../portable/checks/text.js';
import type { Warn } from '../../../portable/vocabulary/warning.js';
import { DeviceTable } from '../device-table.js';
import { type DeviceIdentity, type DriverClient, OpenRefusal } from '../driver.js';
import { isIgnoredByEnvironment } from '../known-pads.js';
import { warnAll } from '../share.js';
import type { HidDevice } from './hid-device.js';
import type { HidLink } from './link.js';

export interface FoundDevice {
  readonly identity: DeviceIdentity;
  /** Throws an `OpenRefusal` if the device is there but not to be had. */
  openLink(): HidLink;
  create(link: HidLink, warn: Warn): HidDevice;
}

/** The HID devices of a backend, by their paths. One that is refused gives one warning, and is taken up once it is free. */
export class HidDevices {
  readonly table: DeviceTable<string, HidDevice>;
  readonly #warn: Warn;
  readonly #refused = new Map<string, FoundDevice>();
  /** Asking a device what it is can take milliseconds, so those that are not for us are asked once. */
  readonly #passedOver = new Set<string>();

  constructor(clients: ReadonlySet<DriverClient>) {
    this.table = new DeviceTable(clients);
    this.#warn = warnAll(clients);
  }

  get isReading(): boolean {
    return this.table.opened.some(({ isOpen }) => isOpen);
  }

  poll(): void {
    const { opened } = this.table;
    for (let at = 0; at < opened.length; at++) if (!opened[at]!.read()) this.table.removeDevice(opened[at]!);
  }

  /** Takes all that are there now. Each is asked what it is only when it is new. */
  follow(present: ReadonlyMap<string, () => FoundDevice | null>): void {
    for (const path of this.table.keys()) if (!present.has(path)) this.#remove(path);
    for (const path of this.#passedOver) if (!present.has(path)) this.#passedOver.delete(path);
    for (const [path, identify] of present) {
      const isListed = this.table.identityOf(path) !== undefined;
      if (this.#passedOver.has(path) || (isListed && !this.#refused.has(path))) continue;
      const found = this.#refused.get(path) ?? identify();
      if (!found) debug(`passed over ${path}: this driver cannot read such a device`);
      if (found && !isIgnoredByEnvironment(found.identity)) this.#offer(path, found);
      else this.#passedOver.add(path);
    }
  }

  #offer(path: string, found: FoundDevice): void {
    try {
      found.openLink().close();
      this.#remove(path);
    } catch (error) {
      debugFailure(`open ${quote(found.identity.name)}`, error);
      // A system may go on listing a device for a moment after it has gone.
      if (!(error instanceof OpenRefusal) || this.#refused.has(path)) return;
      this.#refused.set(path, found);
    }
    this.table.add(path, found.identity, () => found.create(found.openLink(), this.#warn));
  }

  #remove(path: string): void {
    this.#refused.delete(path);
    this.table.remove(path);
  }
}
