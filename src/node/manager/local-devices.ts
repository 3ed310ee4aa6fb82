import { debug } from '../../portable/checks/debug.js';
import { nameAndId } from '../../portable/checks/text.js';
import type { Device } from '../../portable/core/device.js';
import type { Hub } from '../../portable/core/hub.js';
import { type DeviceFilter, isUsbIdFilter, matchesAny } from '../../portable/vocabulary/device-filter.js';
import { resemblesController } from '../../portable/vocabulary/evdev-class.js';
import type { EvdevInfo } from '../../portable/vocabulary/evdev-codes.js';
import type { Warn } from '../../portable/vocabulary/warning.js';
import type { SavedPad } from '../calibration/store.js';
import type { Catalog } from '../database/catalog.js';
import type { DeviceIdentity, DriverClient, RawDevice, RawObserver } from '../devices/driver.js';
import { familyOf } from '../devices/naming.js';
import { additionalEntries } from './compatible-manager.js';
import { whyNotAPad } from './hidden.js';
import type { MappedDevice } from './mapped-device.js';
import { loadMapping } from './on-demand.js';

interface Settings {
  readonly calibration: boolean;
  readonly allow: readonly DeviceFilter[];
  readonly ignore: readonly DeviceFilter[];
}

/** Decides which of a driver's devices are pads, and puts those in the hub. */
export class LocalDevices implements DriverClient {
  readonly warn: Warn;
  /** With the reason for each. Plain keyboards and switches are not worth a mention. */
  readonly hidden = new Map<DeviceIdentity, string>();
  readonly #mapped = new Map<DeviceIdentity, MappedDevice>();
  readonly #hub: Hub;
  readonly #settings: Settings;
  #catalog: Catalog | undefined;

  constructor(hub: Hub, settings: Settings, warn: Warn) {
    this.#hub = hub;
    this.#settings = settings;
    this.warn = warn;
  }

  get catalog(): Catalog {
    return (this.#catalog ??= new (loadMapping().Catalog)(this.warn, additionalEntries));
  }

  found(identity: DeviceIdentity, open: (observer: RawObserver) => RawDevice): void {
    const reason = this.#whyHidden(identity);
    debug(
      reason ? `passed over ${nameAndId(identity)}: ${reason}` : `found ${nameAndId(identity)}, GUID ${identity.guid}`,
    );
    if (reason) {
      if (!identity.evdev || identity.evdev.axes.length > 0 || resemblesController(identity.evdev))
        this.hidden.set(identity, reason);
      return;
    }
    const mapped = new (loadMapping().MappedDevice)(open, {
      knowledge: this.catalog,
      warn: this.warn,
      identified: this.#identified,
    });
    this.#mapped.set(identity, mapped);
    this.#calibrateWithClones(mapped);
    this.#hub.attach(mapped.device);
  }

  lost(identity: DeviceIdentity): void {
    debug(`lost ${nameAndId(identity)}`);
    this.hidden.delete(identity);
    this.#mapped.delete(identity);
  }

  /** Undefined for a device that is not local hardware. */
  mappedAs(device: Device | undefined): MappedDevice | undefined {
    return [...this.#mapped.values()].find((mapped) => mapped.device === device);
  }

  recalibrate(): void {
    for (const mapped of this.#mapped.values()) this.#calibrateWithClones(mapped);
  }

  remap(): void {
    for (const mapped of this.#mapped.values()) mapped.remap();
  }

  release(): void {
    for (const mapped of this.#mapped.values()) mapped.release();
    this.#mapped.clear();
  }

  readonly #identified = (mapped: MappedDevice): void => {
    this.#hub.forgetId(mapped.device);
    this.#calibrateWithClones(mapped);
  };

  /** Of pads that share a serial number, one gets its calibration: the one in the port where it was measured, or else the first. */
  #calibrateWithClones(mapped: MappedDevice): void {
    const { findCalibration, hasCalibrations } = loadMapping();
    if (!this.#settings.calibration || !hasCalibrations()) return;
    const idsOf = ({ device }: MappedDevice): readonly [string, string?] => device.parts.ids!();
    const [sharedId] = idsOf(mapped);
    const clones = [...this.#mapped.values()].filter((other) => idsOf(other)[0] === sharedId);
    const find = (id: string | undefined, { padIdentity }: MappedDevice): SavedPad | undefined =>
      id === undefined ? undefined : findCalibration(id, padIdentity, this.warn);
    if (idsOf(mapped)[1] === undefined)
      // Asking the hub settles a pad's id, so one that is alone is not asked.
      return mapped.calibrate(find(clones.length > 1 ? this.#hub.idOf(mapped) : sharedId, mapped));
    const shared = clones.map((clone) => find(sharedId, clone));
    const inItsPort = clones.findIndex((clone, at) => shared[at]?.portId === idsOf(clone)[1]);
    const owner = inItsPort === -1 ? shared.findIndex(Boolean) : inItsPort;
    clones.forEach((clone, at) =>
      clone.calibrate(find(idsOf(clone)[1], clone) ?? (at === owner ? shared[at] : undefined)),
    );
  }

  #whyHidden(device: DeviceIdentity): string | null {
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
