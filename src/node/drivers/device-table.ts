import type { DeviceIdentity, DriverClient } from './driver.js';
import type { OpenDevice } from './open-device.js';

interface Entry<Device> {
  readonly identity: DeviceIdentity;
  readonly open: () => Device;
  device: Device | null;
}

/** The devices that a backend has found, by a key of its own. Each is offered to every client, and opened once. */
export class DeviceTable<Key, Device extends OpenDevice> {
  /** Those that have been opened. One that every client has released stays, closed, until the table next changes. */
  opened: readonly Device[] = [];
  readonly #clients: ReadonlySet<DriverClient>;
  readonly #entries = new Map<Key, Entry<Device>>();

  constructor(clients: ReadonlySet<DriverClient>) {
    this.#clients = clients;
  }

  keys(): Key[] {
    return [...this.#entries.keys()];
  }

  identityOf(key: Key): DeviceIdentity | undefined {
    return this.#entries.get(key)?.identity;
  }

  deviceOf(key: Key): Device | null {
    const device = this.#entries.get(key)?.device;
    return device?.isOpen ? device : null;
  }

  add(key: Key, identity: DeviceIdentity, open: () => Device): void {
    const entry = { identity, open, device: null };
    this.#entries.set(key, entry);
    for (const client of this.#clients) this.#offer(client, entry);
  }

  remove(key: Key): void {
    const entry = this.#entries.get(key);
    if (!entry) return;
    this.#entries.delete(key);
    this.#listOpened();
    entry.device?.remove();
    for (const client of this.#clients) client.lost(entry.identity);
  }

  removeDevice(device: Device): void {
    for (const [key, entry] of this.#entries) if (entry.device === device) this.remove(key);
  }

  offerAll(newcomer: DriverClient): void {
    for (const entry of this.#entries.values()) this.#offer(newcomer, entry);
  }

  closeAll(): void {
    for (const device of this.opened) device.close(false);
  }

  #offer(client: DriverClient, entry: Entry<Device>): void {
    client.found(entry.identity, (observer) => {
      if (!entry.device?.isOpen) entry.device = entry.open();
      this.#listOpened();
      entry.device.observe(observer);
      return entry.device;
    });
  }

  #listOpened(): void {
    this.opened = this.keys().flatMap((key) => this.deviceOf(key) ?? []);
  }
}
