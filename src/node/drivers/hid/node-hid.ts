/** macOS, where it is the native driver. It has been run on Linux only. */
import { setTimeout } from 'node:timers';
import type * as NodeHid from 'node-hid';
import { debugFailure } from '../../../portable/checks/debug.js';
import { causeOf } from '../../../portable/checks/text.js';
import { findModel } from '../../../portable/hid/models.js';
import { loadModule } from '../../system/load-module.js';
import { type Driver, type DriverClient, HOTPLUG_INTERVAL, OpenRefusal, type Wakeups } from '../driver.js';
import { shareBackend, type SharedBackend } from '../share.js';
import { CodecPad, identifyModel } from './codec-pad.js';
import { type FoundDevice, HidDevices } from './hid-devices.js';
import { type Answer, GONE, type HidInfo, type HidLink } from './link.js';

const LISTING_INTERVAL = 1000;

function refusalOf(error: unknown): unknown {
  const cause = causeOf(error);
  if (/exclusive/i.test(cause)) return OpenRefusal.held();
  if (/no such|not found|offline|doesn't exist/i.test(cause)) return error;
  const fix = 'Allow this program under Privacy & Security, Input Monitoring in the system settings.';
  return /permi|privilege/i.test(cause)
    ? new OpenRefusal('it may not be opened', fix, 'NO_PERMISSION')
    : new OpenRefusal(cause);
}

/** By its synchronous interface, since motors must be stopped as the process ends. */
class NodeHidLink implements HidLink {
  /** hidapi keeps 30 reports on macOS. */
  readonly queueTime = 20;
  readonly isPadded = false;
  readonly isBusy = false;
  readonly #device: NodeHid.HID;

  constructor(library: typeof NodeHid, path: string) {
    try {
      this.#device = new library.HID(path, { nonExclusive: true });
    } catch (error) {
      throw refusalOf(error);
    }
  }

  read(into: Uint8Array): number {
    try {
      const report = this.#device.readTimeout(0);
      into.set(report.length > into.length ? report.slice(0, into.length) : report);
      return report.length;
    } catch (error) {
      debugFailure('read a HID device, which is taken to be gone', error);
      return GONE;
    }
  }

  write(report: Uint8Array): void {
    this.#device.write(Buffer.from(report));
  }

  askFeature(id: number, length: number): Answer {
    try {
      const report = Uint8Array.from(this.#device.getFeatureReport(id, length));
      return () => report;
    } catch (error) {
      debugFailure(`get feature report ${id}`, error);
      return () => null;
    }
  }

  close(): void {
    this.#device.close();
  }
}

/** The pads that have a codec. node-hid gives no descriptors, so other controllers need SDL. */
class NodeHidBackend implements SharedBackend {
  readonly #library = loadModule('node-hid') as typeof NodeHid;
  readonly #devices: HidDevices;
  #isListingPending = false;
  #isClosed = false;

  constructor(clients: ReadonlySet<DriverClient>) {
    this.#devices = new HidDevices(clients);
    this.#follow(this.#library.devices());
  }

  poll(): void {
    if (this.#isClosed) return;
    this.#devices.poll();
    if (this.#isListingPending) return;
    this.#isListingPending = true;
    // Off the frame, and without holding the process.
    setTimeout(() => void this.#list(), LISTING_INTERVAL).unref();
  }

  wakeups(): Wakeups {
    return { pollsInput: this.#devices.isReading, checkInterval: HOTPLUG_INTERVAL };
  }

  offerAll(newcomer: DriverClient): void {
    this.#devices.table.offerAll(newcomer);
  }

  close(): void {
    this.#isClosed = true;
    this.#devices.table.closeAll();
  }

  async #list(): Promise<void> {
    const listed = this.#isClosed
      ? null
      : await this.#library.devicesAsync().catch((error) => debugFailure('list the HID devices', error));
    if (listed && !this.#isClosed) this.#follow(listed);
    this.#isListingPending = false;
  }

  /** A device is listed once for each of its uses, under one path. */
  #follow(listed: readonly NodeHid.Device[]): void {
    this.#devices.follow(new Map(listed.map((device) => [device.path ?? '', () => this.#identify(device)])));
  }

  #identify({ path, vendorId, productId, release, serialNumber, ...device }: NodeHid.Device): FoundDevice | null {
    const model = findModel({ vendorId, productId });
    if (!model || !path) return null;
    // Only USB has interfaces.
    const connection = device.interface >= 0 ? 'usb' : 'bluetooth';
    const info: HidInfo = { vendorId, productId, version: release, connection, serial: serialNumber ?? '', port: '' };
    const identity = identifyModel(model, info);
    return {
      identity,
      openLink: () => new NodeHidLink(this.#library, path),
      create: (link, warn) => new CodecPad(identity, model, info, link, warn),
    };
  }
}

export function openNodeHidDriver(client: DriverClient): Driver {
  const backend = shareBackend(NodeHidBackend, client, (clients) => new NodeHidBackend(clients));
  return { name: 'native', library: null, ...backend };
}
