import { Device, type DeviceParts } from '../core/device.js';
import type { Hub } from '../core/hub.js';
import { plugIn } from '../globals/installation.js';
import type { GamepadHardware, MotionSample, MotionSensors } from '../vocabulary/hardware.js';
import type { ConnectRecord, Feature, PadRecord } from './records.js';

const MAX_PADS = 256;

const NOT_YET: MotionSample = { gyroscope: null, accelerometer: null };

function offerFeatures(device: Device, features: readonly Feature[]): void {
  device.hardware = Object.fromEntries(features.map((feature) => [feature, device.parts.hardware![feature]]));
}

/** Sensors whose samples come as records. `demand` hears when the first user starts them and the last one stops. */
export class MirroredMotion implements MotionSensors {
  sample = NOT_YET;
  readonly #demand: (isWanted: boolean) => void;
  #users = 0;

  constructor(demand: (isWanted: boolean) => void = () => {}) {
    this.#demand = demand;
  }

  start(): void {
    if (this.#users++ === 0) this.#demand(true);
  }

  stop(): void {
    if (--this.#users === 0) this.#demand(false);
  }

  repeatDemand(): void {
    if (this.#users > 0) this.#demand(true);
  }

  read(): MotionSample {
    return this.sample;
  }
}

export type MirroredParts = DeviceParts & { readonly hardware: Required<GamepadHardware> };

/** Gives the device for a pad that connects, or null if it is not to be shown. */
type Connect = (record: ConnectRecord) => Device | null;

/** Turns records back into devices. */
export class PadMirror {
  readonly #pads = new Map<number, { readonly record: ConnectRecord; readonly device: Device | null }>();
  readonly #hub: Hub | undefined;
  readonly #deviceFor: Connect;

  /** Without a hub, devices join the installed one. */
  constructor(hub: Hub | undefined, deviceFor: Connect) {
    this.#hub = hub;
    this.#deviceFor = deviceFor;
  }

  /** Makes a device and plugs it in. It has as much of `parts.hardware` as the records say. */
  create(record: ConnectRecord, parts: MirroredParts, isRestoring: boolean = false): Device {
    const device = new Device(record.details, parts);
    offerFeatures(device, record.features);
    device.setBattery(record.battery);
    device.isRestoring = isRestoring;
    plugIn(device, this.#hub);
    return device;
  }

  /** Throws if the record does not follow from those before it. */
  apply(record: PadRecord): void {
    if (record.type === 'connect') return this.#connect(record);
    const device = this.#pads.get(record.pad)?.device;
    if (device === undefined) throw new Error(`pad ${record.pad} is not connected`);
    if (record.type === 'disconnect') this.#pads.delete(record.pad);
    if (device === null) return;

    switch (record.type) {
      case 'button':
        if (record.index >= device.buttons.length) throw new Error(`pad ${record.pad} has no button ${record.index}`);
        return device.setButton(record.index, record.value);
      case 'axis':
        if (record.index >= device.axes.length) throw new Error(`pad ${record.pad} has no axis ${record.index}`);
        return device.setAxis(record.index, record.value);
      case 'battery':
        return device.setBattery(record.level);
      case 'touches':
        return device.setTouches(record.touches);
      case 'motion':
        if (device.hardware.motion instanceof MirroredMotion) device.hardware.motion.sample = record.sample;
        return;
      case 'details':
        if (record.features) offerFeatures(device, record.features);
        return device.setDetails(record.details);
      case 'disconnect':
        return device.unplug();
    }
  }

  /** Forgets every pad, and returns those that are shown. */
  abandon(): { record: ConnectRecord; device: Device }[] {
    const shown = [...this.#pads.values()].flatMap(({ record, device }) => (device ? { record, device } : []));
    this.#pads.clear();
    return shown;
  }

  #connect(record: ConnectRecord): void {
    if (this.#pads.has(record.pad)) throw new Error(`pad ${record.pad} is already connected`);
    if (this.#pads.size === MAX_PADS) throw new Error(`there are more than ${MAX_PADS} pads`);
    this.#pads.set(record.pad, { record, device: this.#deviceFor(record) });
  }
}
