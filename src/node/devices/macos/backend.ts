/** The native driver on macOS. It has been run only on Linux, with node-hid's build for that and a stand-in for IOKit. */
import type * as NodeHid from 'node-hid';
import { isMainThread } from 'node:worker_threads';
import { Desktop, isController, Page } from '../../../portable/hid/described/controls.js';
import { findPads, numberAsIoKit, sharedNumbering } from '../../../portable/hid/described/pads.js';
import { FieldReader, parseDescriptor } from '../../../portable/hid/described/parse.js';
import { findCodecModel } from '../../../portable/hid/protocols.js';
import { debug, debugFailure, tryTo } from '../../../portable/util/debug.js';
import { causeOf, nameAndId } from '../../../portable/util/text.js';
import { sdlAdvice } from '../../system/advice.js';
import { loadModule } from '../../system/load-module.js';
import type { Backend, Found, Host } from '../backend.js';
import { type DeviceIdentity, HOTPLUG_INTERVAL, OpenRefusal } from '../driver.js';
import { unlessIgnored } from '../environment.js';
import { foundWithCodec } from '../hid/codec-pad.js';
import { DescribedPad, identifyDescribed } from '../hid/described-pad.js';
import { type Answer, GONE, type HidInfo, type HidLink } from '../hid/link.js';
import { keepRunLoop, readRegistry } from './iokit.js';

function refusalOf(error: unknown): unknown {
  const cause = causeOf(error);
  if (/exclusive/i.test(cause)) return OpenRefusal.held();
  if (/no such|not found|offline|doesn't exist/i.test(cause)) return error;
  const fix = 'Allow this program under Privacy & Security, Input Monitoring in the system settings.';
  return /permi|privilege/i.test(cause)
    ? new OpenRefusal('it may not be opened', fix, 'NO_PERMISSION')
    : new OpenRefusal(cause);
}

/**
 * It uses node-hid's synchronous interface, since motors must be stopped as the process ends. So it is polled: the interface
 * that waits takes the reports away from a loop that never yields.
 */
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

const isKeyboard = ({ usagePage, usage }: NodeHid.Device): boolean =>
  usagePage === Page.DESKTOP && (usage === Desktop.KEYBOARD || usage === Desktop.KEYPAD);

export class MacosBackend implements Backend {
  readonly rescanMs = 1000;
  readonly wake = { pollMs: HOTPLUG_INTERVAL };
  readonly #library = loadModule('node-hid') as typeof NodeHid;
  readonly #host: Host;
  /** The pads in each device, by its path. */
  #pads = new Map<string, readonly Found[]>();

  constructor(host: Host) {
    this.#host = host;
    if (!isMainThread) tryTo("keep this thread's run loop", keepRunLoop);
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

  /** A device is listed once for each of its uses, under one path and with its primary use first. */
  #list(listed: readonly NodeHid.Device[]): void {
    const padsAt = (path: string): readonly Found[] =>
      this.#pads.get(path) ??
      this.#findPads(
        path,
        listed.filter((use) => use.path === path),
      );
    this.#pads = new Map([...new Set(listed.flatMap(({ path }) => path ?? []))].map((path) => [path, padsAt(path)]));
    const present = [...this.#pads].flatMap(([path, pads]) =>
      pads.map((pad, at) => [`${path} ${at}`, () => unlessIgnored(pad)] as const),
    );
    this.#host.list('hid', new Map(present));
  }

  #findPads(path: string, uses: readonly NodeHid.Device[]): Found[] {
    const { vendorId, productId, release: version, serialNumber, manufacturer, product, ...use } = uses[0]!;
    const named = { name: [manufacturer, product].filter(Boolean).join(' '), vendorId, productId };
    const passOver = (reason: string): [] => (debug(`passed over ${nameAndId(named)}: ${reason}`), []);
    const application = { page: use.usagePage ?? 0, usage: use.usage ?? 0 };
    if (!isController(application) && !findCodecModel(named, true)) return passOver('it is no controller');
    const entry = tryTo(`look up ${nameAndId(named)}`, () => readRegistry(path));
    if (entry?.isSynthetic) return passOver("it is Apple's copy of another pad");

    // Only USB has interfaces.
    const connection = (entry?.isBluetooth ?? use.interface < 0) ? 'bluetooth' : 'usb';
    // Steam's virtual pad and some clones on Bluetooth have a wired Xbox pad's ids, and mean their descriptors.
    const model = findCodecModel(
      named,
      connection === 'usb' && !entry?.isRewritten && !/^GamePad-\d/.test(product ?? ''),
    );
    const info: HidInfo = { vendorId, productId, version, connection, serial: serialNumber ?? '', port: '' };
    const openLink = (): NodeHidLink => new NodeHidLink(this.#library, path);
    if (model) return [foundWithCodec(model, info, openLink, this.#host.warn)];

    const identify = (guidName: string): DeviceIdentity => identifyDescribed(named.name, info, version, guidName);
    const refused = (cause: string): Found[] => {
      const open = (): never => {
        throw new OpenRefusal(cause, sdlAdvice());
      };
      return [{ identity: identify(named.name), open }];
    };
    if (uses.some(isKeyboard)) return refused('it is a keyboard too, which this driver never opens');
    if (!entry?.descriptor) return refused('macOS does not tell its report descriptor');
    try {
      const pads = findPads(parseDescriptor(entry.descriptor));
      const reader = new FieldReader(pads.flat());
      // A line that is saved here for one of several pads is told from SDL's, which numbers them as one, by its GUID.
      const identity = identify(pads.length > 1 ? `${named.name} apart` : named.name);
      return pads.map((fields, at) => {
        const own = { ...identity, renumberingFor: pads.length > 1 ? sharedNumbering(pads, identity.guid) : undefined };
        const described = { application: application.usage, controls: numberAsIoKit(fields), reader };
        const origin = at === 0 ? info : { ...info, serial: `${info.serial} pad ${at + 1}` };
        return { identity: own, open: () => new DescribedPad(own, origin, described, openLink()) };
      });
    } catch (error) {
      return refused(`its report descriptor is refused, since ${causeOf(error)}`);
    }
  }
}
