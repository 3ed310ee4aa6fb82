import type { Device } from '../../portable/core/device.js';
import type { Hub } from '../../portable/core/hub.js';
import { debug } from '../../portable/util/debug.js';
import { nameAndId, usbId } from '../../portable/util/text.js';
import { type DeviceFilter, isUsbIdFilter, matchesAny } from '../../portable/vocabulary/device-filter.js';
import { classifyEvdev, hasStick, resemblesController } from '../../portable/vocabulary/evdev-class.js';
import { type EvdevInfo, Key } from '../../portable/vocabulary/evdev-codes.js';
import type { Warn } from '../../portable/vocabulary/warning.js';
import { findCalibration, hasCalibrations, type SavedPad } from '../calibration/store.js';
import type { Catalog } from '../database/catalog.js';
import {
  createKeeper,
  type DeviceIdentity,
  type DriverClient,
  type RawDevice,
  type RawObserver,
} from '../devices/driver.js';
import { familyOf } from '../devices/naming.js';
import { MappedDevice } from './mapped-device.js';
import { Turns } from './turns.js';

/** ASRock's LED controller declares just what a joystick does, so only its id gives it away. */
const NON_PAD_IDS: readonly string[] = ['26ce:01a2'];

/** The extra nodes of keyboards and mice, and the sensor nodes of PlayStation and Switch pads. */
const NON_PAD_NAMES = / (System Control|Consumer Control|Keyboard|Mouse|Motion Sensors|IMU|Touchpad)\)?$|\(IMU\)$/i;

interface Candidate {
  readonly name: string;
  readonly vendorId: number;
  readonly productId: number;
  readonly evdev: EvdevInfo | null;
}

/**
 * Why a device is not a controller, or null if it is one. `hasLine` says whether a mapping line is for it, and is asked
 * only where its capabilities leave that open.
 */
export function whyNotAPad(device: Candidate, hasLine: () => boolean): string | null {
  const { evdev } = device;
  if (NON_PAD_IDS.includes(usbId(device))) return 'it is known not to be a controller';
  const kind = evdev ? classifyEvdev(evdev) : 'controller';
  if (kind !== 'controller' && kind !== 'other') return `it is a ${kind}`;
  // Some real pads call themselves keyboards, but they have a pad's keys.
  const hasGamepadKeys = evdev?.keys.includes(Key.SOUTH) && evdev.keys.includes(Key.EAST);
  if (!hasGamepadKeys && NON_PAD_NAMES.test(evdev?.name ?? device.name))
    return 'its name says that it is part of another device';
  return kind === 'other' && !(hasStick(evdev!) && hasLine()) ? 'none of its keys is a joystick button' : null;
}

interface Settings {
  readonly calibration: boolean;
  readonly allow: readonly DeviceFilter[];
  readonly ignore: readonly DeviceFilter[];
}

/** Decides which of a driver's devices are pads, and puts those in the hub. */
export class LocalDevices implements DriverClient {
  readonly warn: Warn;
  readonly catalog: Catalog;
  /** With the reason for each. Plain keyboards and switches are not worth a mention. */
  readonly hidden = new Map<DeviceIdentity, string>();
  /** The pads that are open and not yet listed. */
  readonly connecting = new Turns<DeviceIdentity>();
  readonly #mapped = new Map<DeviceIdentity, MappedDevice>();
  readonly #hub: Hub;
  readonly #settings: Settings;

  constructor(hub: Hub, catalog: Catalog, settings: Settings) {
    this.#hub = hub;
    this.catalog = catalog;
    this.#settings = settings;
    this.warn = hub.warn;
  }

  found(identity: DeviceIdentity, open: (observer: RawObserver) => RawDevice, mayTakeTurns?: boolean): void {
    const reason = this.whyHidden(identity);
    debug(
      reason ? `passed over ${nameAndId(identity)}: ${reason}` : `found ${nameAndId(identity)}, GUID ${identity.guid}`,
    );
    if (reason) {
      if (!identity.evdev || identity.evdev.axes.length > 0 || resemblesController(identity.evdev))
        this.hidden.set(identity, reason);
      return;
    }
    if (!mayTakeTurns || !this.connecting.areWorthTaking()) return this.#list(this.#map(identity, open));
    const job = this.#connectInTurns(identity, open);
    job.next();
    this.connecting.add(identity, job);
  }

  lost(identity: DeviceIdentity): void {
    debug(`lost ${nameAndId(identity)}`);
    this.connecting.cancel(identity);
    this.hidden.delete(identity);
    this.#mapped.delete(identity);
  }

  get all(): MappedDevice[] {
    return [...this.#mapped.values()];
  }

  /** Undefined for a device that is not local hardware. */
  mappedAs(device: Device | undefined): MappedDevice | undefined {
    return this.all.find((mapped) => mapped.device === device);
  }

  recalibrate(): void {
    for (const mapped of this.#mapped.values()) this.#calibrateWithClones(mapped);
  }

  remap(): void {
    for (const mapped of this.#mapped.values()) mapped.remap();
  }

  release(): void {
    this.connecting.cancelAll();
    for (const mapped of this.#mapped.values()) mapped.release();
    this.#mapped.clear();
  }

  #map(identity: DeviceIdentity, open: (observer: RawObserver) => RawDevice): MappedDevice {
    const surroundings = {
      platform: process.platform,
      sources: this.catalog,
      warn: this.warn,
      identified: this.#identified,
    };
    const mapped = new MappedDevice(open, surroundings);
    this.#mapped.set(identity, mapped);
    return mapped;
  }

  #list(mapped: MappedDevice): void {
    this.#calibrateWithClones(mapped);
    this.#hub.attach(mapped.device);
  }

  /** In one go, the first pad can take longer than a frame. The database remembers what is looked up here. */
  *#connectInTurns(identity: DeviceIdentity, open: (observer: RawObserver) => RawDevice): Generator<void> {
    const keeper = createKeeper();
    const raw = open(keeper);
    try {
      yield;
      this.catalog.sdlLines(identity, true);
      yield;
      this.catalog.esEntries(identity, 'guid');
      yield;
      const mapped = this.#map(identity, (observer) => raw.observe(observer));
      yield;
      this.#list(mapped);
    } finally {
      raw.release(keeper);
    }
  }

  readonly #identified = (mapped: MappedDevice): void => {
    this.#hub.forgetId(mapped.device);
    this.#calibrateWithClones(mapped);
  };

  /** Of pads that share a serial number, one gets its calibration: the one in the port where it was measured, or else the first. */
  #calibrateWithClones(mapped: MappedDevice): void {
    if (!this.#settings.calibration || !hasCalibrations()) return;
    const idsOf = ({ device }: MappedDevice): readonly [string, string?] => device.parts.ids!();
    const [sharedId] = idsOf(mapped);
    const clones = this.all.filter((other) => idsOf(other)[0] === sharedId);
    const find = (id: string | undefined, { padIdentity }: MappedDevice): SavedPad | undefined =>
      id === undefined ? undefined : findCalibration(id, padIdentity, this.warn);
    if (idsOf(mapped)[1] === undefined)
      // `idOf` fixes the pad's id for good, so it is called only where a clone makes that necessary.
      return mapped.calibrate(find(clones.length > 1 ? this.#hub.idOf(mapped) : sharedId, mapped));
    const shared = clones.map((clone) => find(sharedId, clone));
    const inItsPort = clones.findIndex((clone, at) => shared[at]?.portId === idsOf(clone)[1]);
    const owner = inItsPort === -1 ? shared.findIndex(Boolean) : inItsPort;
    clones.forEach((clone, at) =>
      clone.calibrate(find(idsOf(clone)[1], clone) ?? (at === owner ? shared[at] : undefined)),
    );
  }

  whyHidden(device: DeviceIdentity): string | null {
    const { evdev, guid, builtInMapping } = device;
    const isIn = (filters: readonly DeviceFilter[]): boolean =>
      matchesAny(filters, device) || (evdev !== null && matchesAny(filters, evdev));
    const { allow, ignore } = this.#settings;
    if (isIn(evdev && !resemblesController(evdev) ? allow.filter((filter) => singlesOut(filter, evdev)) : allow))
      return null;
    if (isIn(ignore)) return 'the ignore option lists it';
    return whyNotAPad(device, () => builtInMapping !== null || this.catalog.sdlLines({ guid }).length > 0);
  }
}

/** Whoever allows a maker does not mean its keyboards, and whoever allows a pad does not mean its touchpad and sensors. */
function singlesOut(filter: DeviceFilter, device: EvdevInfo): boolean {
  if (typeof filter === 'string' && !isUsbIdFilter(filter)) return true;
  return familyOf(device) === null && (typeof filter !== 'string' || filter.includes(':'));
}
