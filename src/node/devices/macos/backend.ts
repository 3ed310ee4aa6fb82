/** The native driver on macOS. It has been run only on node-hid's build for Linux. */
import type * as NodeHid from 'node-hid';
import { debug, debugFailure } from '../../../portable/checks/debug.js';
import { causeOf, usbId } from '../../../portable/checks/text.js';
import { findCodecModel } from '../../../portable/hid/protocols.js';
import { loadModule } from '../../system/load-module.js';
import { type Backend, type Found, type Host } from '../backend.js';
import { HOTPLUG_INTERVAL, OpenRefusal } from '../driver.js';
import { unlessIgnored } from '../environment.js';
import { CodecPad, identifyModel } from '../hid/codec-pad.js';
import { type Answer, GONE, type HidInfo, type HidLink } from '../hid/link.js';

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
  readonly wakesHost = false;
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

/** Lists the pads that have a codec. node-hid gives no report descriptors, so other controllers need SDL. */
export class MacosBackend implements Backend {
  readonly rescanMs = 1000;
  readonly wake = { pollMs: HOTPLUG_INTERVAL };
  readonly #library = loadModule('node-hid') as typeof NodeHid;
  readonly #host: Host;

  constructor(host: Host) {
    this.#host = host;
  }

  /** Each device reads itself, and nothing is shared. */
  poll(): void {}

  rescan(): void {
    if (this.#host.isStarting) return this.#list(this.#library.devices());
    this.#library.devicesAsync().then(
      (listed) => this.#list(listed),
      (error) => debugFailure('list the HID devices', error),
    );
  }

  close(): void {}

  /** A device is listed once for each of its uses, under one path. */
  #list(listed: readonly NodeHid.Device[]): void {
    this.#host.list('hid', new Map(listed.map((it) => [it.path ?? '', () => unlessIgnored(this.#identify(it))])));
  }

  #identify({ path, vendorId, productId, release, serialNumber, ...device }: NodeHid.Device): Found | null {
    const model = findCodecModel({ vendorId, productId });
    if (!model || !path) {
      debug(`passed over ${usbId({ vendorId, productId })}: this driver cannot read such a device`);
      return null;
    }
    // Only USB has interfaces.
    const connection = device.interface >= 0 ? 'usb' : 'bluetooth';
    const info: HidInfo = { vendorId, productId, version: release, connection, serial: serialNumber ?? '', port: '' };
    const identity = identifyModel(model, info);
    const open = (): CodecPad =>
      new CodecPad(identity, model, info, new NodeHidLink(this.#library, path), this.#host.warn);
    return { identity, open };
  }
}
