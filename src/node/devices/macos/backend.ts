/** The native driver on macOS. It has been run only on Linux, with node-hid's build for that and a stand-in for IOKit. */
import type * as NodeHid from 'node-hid';
import { setTimeout } from 'node:timers';
import { isMainThread } from 'node:worker_threads';
import { Desktop, isController, Page } from '../../../portable/hid/described/controls.js';
import { findCodecModel } from '../../../portable/hid/protocols.js';
import { debug, debugFailure, tryTo } from '../../../portable/util/debug.js';
import { nameAndId } from '../../../portable/util/text.js';
import { loadModule } from '../../system/load-module.js';
import type { Backend, Found, Host } from '../backend.js';
import { HOTPLUG_INTERVAL, OpenRefusal } from '../driver.js';
import { unlessIgnored } from '../environment.js';
import { foundWithCodec } from '../hid/codec-pad.js';
import type { HidInfo } from '../hid/link.js';
import { listPadsThatNeedSdl, type RunningSdl } from '../needs-sdl.js';
import { foundByDescriptor } from './described.js';
import { keepRunLoop, mayMonitorInput, readRegistry } from './iokit.js';
import { INPUT_MONITORING_FIX, NodeHidLink } from './link.js';

const TOUCH_PAD = { page: 0x0d, usage: 0x05 };

/** As IOHIDDevice.cpp decides it. */
export const needsInputMonitoring = ({ usagePage, usage }: NodeHid.Device): boolean =>
  usagePage === Page.DESKTOP
    ? usage === Desktop.KEYBOARD || usage === Desktop.MOUSE
    : usagePage === TOUCH_PAD.page && usage === TOUCH_PAD.usage;

/** For SDL's backend, which sees only the pads that it drives. */
export function listUnservedOnMacos(host: Host, sdl: RunningSdl): void {
  const list = async (): Promise<void> =>
    listPadsThatNeedSdl(host, await (loadModule('node-hid') as typeof NodeHid).devicesAsync(), sdl);
  // Loading node-hid is kept out of the program's start.
  setTimeout(() => void list().catch((error) => debugFailure('list the HID devices', error))).unref();
}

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
    listPadsThatNeedSdl(this.#host, listed, null);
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
    const info: HidInfo = { ...named, version, connection, serial: serialNumber ?? '', port: '' };
    const openLink = (): NodeHidLink => {
      if (uses.some(needsInputMonitoring) && !tryTo('ask whether input may be monitored', mayMonitorInput))
        throw new OpenRefusal('it is a keyboard, a mouse or a touchpad too', INPUT_MONITORING_FIX, 'NO_PERMISSION');
      return new NodeHidLink(this.#library, path);
    };
    if (model) return [foundWithCodec(model, info, openLink, this.#host.warn)];

    return foundByDescriptor(info, entry?.descriptor ?? null, openLink);
  }
}
