import { Device, type DeviceParts } from '../core/device.js';
import type { Hub } from '../core/hub.js';
import { plugIn } from '../globals/installation.js';
import type { ConnectRecord, PadRecord } from './records.js';

const MAX_PADS = 256;

/** Turns records back into devices. */
export class PadMirror {
  /** Null for a pad that is connected but not shown here. */
  readonly #devices = new Map<number, Device | null>();
  readonly #hub: Hub | undefined;
  readonly #partsFor: (record: ConnectRecord) => DeviceParts | null;

  /** Without a hub, devices join the installed one. */
  constructor(hub: Hub | undefined, partsFor: (record: ConnectRecord) => DeviceParts | null) {
    this.#hub = hub;
    this.#partsFor = partsFor;
  }

  /** Throws if the record does not follow from those before it. */
  apply(record: PadRecord): void {
    if (record.type === 'connect') return this.#connect(record);
    const device = this.#devices.get(record.pad);
    if (device === undefined) throw new Error(`pad ${record.pad} is not connected`);
    if (record.type === 'disconnect') this.#devices.delete(record.pad);
    if (device === null) return;

    switch (record.type) {
      case 'button':
        if (record.index >= device.buttons.length) throw new Error(`pad ${record.pad} has no button ${record.index}`);
        return device.setButton(record.index, record.value);
      case 'axis':
        return device.setAxis(record.index, record.value);
      case 'battery':
        return device.setBattery(record.level);
      case 'touches':
        return device.setTouches(record.touches);
      case 'details':
        return device.setDetails(record.details);
      case 'disconnect':
        return device.unplug();
    }
  }

  unplugAll(): void {
    for (const device of this.#devices.values()) device?.unplug();
    this.#devices.clear();
  }

  #connect(record: ConnectRecord): void {
    if (this.#devices.has(record.pad)) throw new Error(`pad ${record.pad} is already connected`);
    if (this.#devices.size === MAX_PADS) throw new Error(`there are more than ${MAX_PADS} pads`);
    const parts = this.#partsFor(record);
    const device = parts && new Device(record.details, parts);
    this.#devices.set(record.pad, device);
    if (!device) return;
    device.setBattery(record.battery);
    plugIn(device, this.#hub);
  }
}
