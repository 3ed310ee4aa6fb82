import { Device, type DeviceParts } from '../core/device.js';
import type { Hub } from '../core/hub.js';
import { plugIn } from '../globals/installation.js';
import type { GamepadHardware, MotionSample, MotionSensors } from '../vocabulary/hardware.js';
import type { ConnectRecord, PadRecord } from './records.js';

const MAX_PADS = 256;

const NOT_YET: MotionSample = { gyroscope: null, accelerometer: null };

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

  read(): MotionSample {
    return this.sample;
  }
}

/** The part of `all` that the record's pad has. */
export function hardwareOf({ features }: ConnectRecord, all: Required<GamepadHardware>): GamepadHardware {
  return Object.fromEntries(features.map((feature) => [feature, all[feature]]));
}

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
        if (record.index >= device.axes.length) throw new Error(`pad ${record.pad} has no axis ${record.index}`);
        return device.setAxis(record.index, record.value);
      case 'battery':
        return device.setBattery(record.level);
      case 'touches':
        return device.setTouches(record.touches);
      case 'motion':
        if (device.parts.hardware?.motion instanceof MirroredMotion)
          device.parts.hardware.motion.sample = record.sample;
        return;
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
