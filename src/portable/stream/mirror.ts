import { Device, type DeviceParts, NO_VALUE } from '../core/device.js';
import type { Hub } from '../core/hub.js';
import type { Cause } from '../core/report.js';
import { plugIn } from '../globals/installation.js';
import { batteryOf } from '../vocabulary/battery.js';
import type { DeviceHardware } from '../vocabulary/hardware.js';
import { heartbeatOfMotion } from '../vocabulary/motion.js';
import type { ConnectRecord, ControlRecord, Feature, PadRecord } from './records.js';

const MAX_PADS = 256;

export type MirroredParts = DeviceParts & { readonly hardware: Required<DeviceHardware> };

function offerFeatures(device: Device, features: readonly Feature[]): void {
  const offered = device.parts.hardware!;
  const names = [...features, ...(offered.forces!.types.length > 0 ? (['forces'] as const) : [])];
  device.hardware = Object.fromEntries(names.map((name) => [name, offered[name]]));
}

/** Only for a received pad. A recording has its silences in it already. */
function followHeartbeat(device: Device, { isContinuous } = device.details): void {
  const { motion } = device.hardware;
  if (isContinuous && motion) device.heartbeat ??= heartbeatOfMotion(motion, true);
}

/** Gives the device for a pad that connects, or null if it is not to be shown. */
type Connect = (record: ConnectRecord) => Device | null;

/** Turns records back into devices. */
export class PadMirror {
  readonly #pads = new Map<number, { readonly record: ConnectRecord; readonly device: Device | null }>();
  /** The devices whose whole state is being told, and why. */
  readonly arriving = new Map<Device, Cause>();
  readonly #hub: Hub | undefined;
  /** Of the report that is being read. */
  #cause: Cause | undefined;
  readonly #deviceFor: Connect;

  /** Without a hub, devices join the installed one. */
  constructor(hub: Hub | undefined, deviceFor: Connect) {
    this.#hub = hub;
    this.#deviceFor = deviceFor;
  }

  /** Makes a device and plugs it in. It has as much of `parts.hardware` as the records say. */
  create(record: ConnectRecord, parts: MirroredParts): Device {
    const { deviceId } = record;
    const device = new Device(record.details, { ...parts, ids: deviceId === undefined ? undefined : () => [deviceId] });
    offerFeatures(device, record.features);
    device.setBattery(batteryOf(record.battery, record));
    if (parts.route) followHeartbeat(device);
    plugIn(device, this.#hub);
    return device;
  }

  /**
   * Throws if the record does not follow from those before it. `time` stands in where a sample has none, and `at` is when
   * a control's change was due, where that is not now.
   */
  apply(record: PadRecord, time?: number, at: number = 0): void {
    if (record.type === 'connect') return this.#connect(record);
    const device = this.#pads.get(record.pad)?.device;
    if (device === undefined) throw new Error(`pad ${record.pad} is not connected`);
    if (record.type === 'disconnect') this.#pads.delete(record.pad);
    if (device === null) return;

    switch (record.type) {
      case 'button':
      case 'axis':
        return this.#move(device, record, at);
      case 'battery':
        return device.setBattery(batteryOf(record.level, record));
      case 'touches':
        return device.setTouches(record.touches);
      case 'motion':
        return device.hardware.motion?.push({
          ...record.sample,
          timestamp: record.sample.timestamp ?? time ?? performance.now(),
        });
      case 'details':
        if (record.features) offerFeatures(device, record.features);
        if (device.parts.route) followHeartbeat(device, record.details);
        return device.setDetails(record.details);
      case 'disconnect':
        return device.unplug();
    }
  }

  /** Forgets every pad, and returns those that are shown. */
  abandon(): { record: ConnectRecord; device: Device }[] {
    const shown = [...this.#pads.values()].flatMap(({ record, device }) => (device ? { record, device } : []));
    this.#pads.clear();
    this.#cause = undefined;
    return shown;
  }

  #move(device: Device, record: ControlRecord, at: number): void {
    const { type, pad, index, value, continues, after, found, absent } = record;
    if (index >= (type === 'button' ? device.buttons : device.axes).length)
      throw new Error(`pad ${pad} has no ${type} ${index}`);
    if (type === 'button') device.setButton(index, value);
    else device.setAxis(index, absent ? NO_VALUE : value);
    this.#cause ??= after ?? (found ? (this.arriving.get(device) ?? 'connect') : undefined);
    if (continues) return;
    device.time = at;
    device.commit(this.#cause ?? this.arriving.get(device) ?? 'input');
    device.time = 0;
    this.#cause = undefined;
  }

  #connect(record: ConnectRecord): void {
    if (this.#pads.has(record.pad)) throw new Error(`pad ${record.pad} is already connected`);
    if (this.#pads.size === MAX_PADS) throw new Error(`there are more than ${MAX_PADS} pads`);
    this.#pads.set(record.pad, { record, device: this.#deviceFor(record) });
  }
}
