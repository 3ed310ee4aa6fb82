import { constants, existsSync, statSync } from 'node:fs';
import type { HidrawPads } from '#hidraw';
import { debug, debugFailure } from '../../../portable/checks/debug.js';
import { nameAndId, usbId } from '../../../portable/checks/text.js';
import { classifyEvdev, isPlainlyNoPad, resemblesController } from '../../../portable/vocabulary/evdev-class.js';
import { Key } from '../../../portable/vocabulary/evdev-codes.js';
import { type EvdevNode, mayAccess, readEvdev } from '../../linux/device-info.js';
import { listDriverlessPads } from '../../linux/hidraw.js';
import { listEvdevPaths, QuietFolderWatch } from '../../linux/input-folder.js';
import { DeviceTable } from '../device-table.js';
import type { DeviceIdentity, DriverClient, Wakeups } from '../driver.js';
import { isIgnoredByEnvironment, isSteamPadWanted, STEAM_VIRTUAL_PAD } from '../known-pads.js';
import { type SharedBackend, warnAll } from '../share.js';
import type * as Pad from './device/index.js';
import { forHidraw } from './hidraw-on-demand.js';
import { comesInParts, identifyNode, siblingsOf } from './identity.js';
import { PERMISSION_TIME, warnOfPermission } from './permissions.js';

const PARTS_TIME = 250;
const BATTERY_INTERVAL = 15_000;
const RESCAN_INTERVAL = 1000;

// eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded at the first pad, as manager/on-demand.ts explains
const forPads = (): typeof Pad => require('#evdev-pad') as typeof Pad;

interface Seen {
  readonly node: EvdevNode;
  /** A device that comes back under the same path has a new one. */
  readonly inode: number;
  /** When it may be listed, and when it is too late for permission to arrive. */
  readonly readyAt: number;
  readonly deniedAt: number;
  isDenied: boolean;
}

/** Says what a node is listed as, or null to leave it out for now. */
export type Identify = (node: EvdevNode) => DeviceIdentity | null;

/** Finds and reads the nodes in /dev/input. It is the native driver on Linux, and reads evdev pads for SDL too. */
export class EvdevBackend implements SharedBackend {
  readonly #clients: ReadonlySet<DriverClient>;
  readonly #identify: Identify;
  readonly #table: DeviceTable<string, Pad.EvdevDevice>;
  readonly #quietWatch = new QuietFolderWatch(() => this.rescan());
  /** From the first pad on, one descriptor stands for every pad's input and for the folder's changes. */
  #streams: Pad.EventStreams | null = null;
  #folder: Pad.InputFolderWatch | null = null;
  readonly #seen = new Map<string, Seen>();
  readonly #usesCodecs: boolean;
  #hidraw: HidrawPads | null = null;
  #hasBatteries = false;
  #rescanAt = Infinity;
  #timer: NodeJS.Timeout | undefined;
  #isPrepared = false;
  #isClosed = false;

  /** SDL has drivers of its own for the pads that have codecs. */
  constructor(clients: ReadonlySet<DriverClient>, identify: Identify, usesCodecs: boolean = false) {
    this.#usesCodecs = usesCodecs;
    this.#clients = clients;
    this.#identify = identify;
    this.#table = new DeviceTable(clients);
  }

  /** Does ahead of `start` what needs no `identify`: reads sysfs, and loads the code for a pad if there is one. */
  prepare(): void {
    this.#findNodes(true);
    this.#isPrepared = true;
    const isPad = (node: EvdevNode): boolean => resemblesController(node) && mayAccess(node.path, constants.R_OK);
    const pads = this.#nodes.filter(isPad);
    for (const client of this.#clients) {
      const pad = pads.find((node) => client.wants(node));
      if (!pad) continue;
      forPads();
      client.expect(identifyNode(pad));
    }
  }

  /** Offers the devices that are there. The watch on the folder tells of any that came after `prepare`. */
  start(): this {
    if (!this.#isPrepared) this.#findNodes(true);
    this.#offerNodes(true);
    return this;
  }

  get isReading(): boolean {
    return this.#table.opened.length > 0;
  }

  poll(): void {
    if (this.#isClosed) return;
    this.#hidraw?.devices.poll();
    const hasChanged = this.#streams ? this.#streams.poll() : this.#quietWatch.hasChanged();
    if (hasChanged || (this.#rescanAt < Infinity && performance.now() >= this.#rescanAt)) this.#scan();
    if (!this.#hasBatteries) return;
    const { opened } = this.#table;
    for (let at = 0; at < opened.length; at++) opened[at]!.sysfsBattery?.refreshSoon();
  }

  /** For a driver that has koffi anyway: from now on a poll allocates nothing, even with no pad. */
  watchByDescriptor(): void {
    if (this.#streams || this.#isClosed) return;
    try {
      this.#startStreams();
    } catch (error) {
      // With no descriptor to spare, the quiet watch goes on.
      debugFailure('start epoll', error);
      return;
    }
    this.#scan();
  }

  /** For when `identify` may have changed its mind. */
  rescan(): void {
    this.#streams?.poll();
    this.#scan();
  }

  wakeups(): Wakeups {
    if (this.#isClosed) return { pollsInput: false, checkInterval: Infinity };
    if (!this.#streams)
      return { pollsInput: false, checkInterval: this.#quietWatch.listen() ? Infinity : RESCAN_INTERVAL };
    const hasBatteries = this.#table.opened.some(({ sysfsBattery }) => sysfsBattery);
    return {
      onConnection: this.#folder?.descriptor,
      onInput: this.#streams.descriptors.descriptor,
      pollsInput: false,
      checkInterval: !this.#folder ? RESCAN_INTERVAL : hasBatteries ? BATTERY_INTERVAL : Infinity,
    };
  }

  offerAll(newcomer: DriverClient): void {
    this.#table.offerAll(newcomer);
    this.#hidraw?.devices.table.offerAll(newcomer);
    for (const { node, isDenied } of this.#seen.values()) if (isDenied) warnOfPermission(newcomer, node);
    if (newcomer.allowsOthers) this.rescan();
  }

  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    this.#table.closeAll();
    this.#hidraw?.devices.table.closeAll();
    this.#folder?.close();
    this.#quietWatch.close();
    this.#streams?.descriptors.close();
  }

  #scan(): void {
    this.#folder?.clear();
    this.#findNodes(false);
    this.#offerNodes(false);
  }

  #offerNodes(isFirst: boolean): void {
    const driverless = this.#usesCodecs ? listDriverlessPads() : [];
    if (driverless.length > 0)
      this.#hidraw ??= new (forHidraw().HidrawPads)(this.#clients, () => this.#startStreams().descriptors);
    if (this.#seen.size === 0 && !this.#hidraw && !this.#isBlind) return this.#rescanLater(Infinity);
    const now = performance.now();
    const hadStreams = this.#streams !== null;
    const dues = [
      this.#hidraw?.follow(driverless, isFirst) ?? Infinity,
      ...[...this.#seen.values()].map((seen) => this.#consider(seen, now)),
    ];
    this.#rescanLater(Math.min(this.#isBlind ? now + RESCAN_INTERVAL : Infinity, ...dues));
    // The folder may have changed just before the watch on it began.
    if (this.#streams && !hadStreams && this.#quietWatch.hasChanged()) this.#scan();
  }

  get #isBlind(): boolean {
    return this.#streams !== null && this.#folder === null;
  }

  #findNodes(isFirst: boolean): void {
    const files = new Map(listEvdevPaths().map((path) => [path, statSync(path, { throwIfNoEntry: false })]));
    for (const [path, { inode }] of this.#seen) {
      if (files.get(path)?.ino === inode && !this.#table.deviceOf(path)?.isGone) continue;
      this.#seen.delete(path);
      this.#table.remove(path);
    }
    for (const [path, file] of files) {
      const node = file && !this.#seen.has(path) && readEvdev(path, file.rdev);
      if (!node || this.#nodes.some(({ folder }) => folder === node.folder)) continue;
      const after = (time: number): number => (isFirst ? 0 : performance.now() + time);
      const readyAt = !isFirst && comesInParts(node) ? after(PARTS_TIME) : 0;
      this.#seen.set(path, { node, inode: file.ino, readyAt, deniedAt: after(PERMISSION_TIME), isDenied: false });
    }
  }

  /** Lists or unlists a node. Returns when to look at it again. */
  #consider(seen: Seen, now: number): number {
    const { node } = seen;
    if (this.#hidraw?.claims(node)) {
      this.#table.remove(node.path);
      return Infinity;
    }
    if (this.#table.identityOf(node.path)) {
      if (this.#isSteamsDouble(node) || !this.#identify(node)) this.#table.remove(node.path);
      this.#table.deviceOf(node.path)?.adopt(siblingsOf(node, this.#nodes));
      return Infinity;
    }
    if (isPlainlyNoPad(node) && ![...this.#clients].some(({ allowsOthers }) => allowsOthers)) {
      debug(`passed over ${nameAndId(node)}: it has nothing that a controller has`);
      return Infinity;
    }
    if (now < seen.readyAt) return seen.readyAt;

    if (mayAccess(node.path, constants.R_OK)) {
      const identity = !this.#isSteamsDouble(node) && this.#identify(node);
      if (identity) this.#table.add(node.path, identity, () => this.#open(identity, node));
      return Infinity;
    }
    // A change of permissions leaves no mark on the folder.
    const isUnwatched = !this.#streams && resemblesController(node) && !this.#quietWatch.listen();
    debug(`passed over ${nameAndId(node)}: ${node.path} may not be read`);
    if (now < seen.deniedAt) return seen.deniedAt;
    if (!seen.isDenied && existsSync(node.path)) for (const client of this.#clients) warnOfPermission(client, node);
    seen.isDenied = true;
    return isUnwatched ? now + RESCAN_INTERVAL : Infinity;
  }

  get #nodes(): EvdevNode[] {
    return [...this.#seen.values()].map(({ node }) => node);
  }

  /** Steam asks for its virtual pad in the games that it starts. Any other program reads the real one, if it can. */
  #isSteamsDouble(node: EvdevNode): boolean {
    if (usbId(node) !== STEAM_VIRTUAL_PAD) return false;
    const isReal = (other: EvdevNode): boolean =>
      usbId(other) !== STEAM_VIRTUAL_PAD &&
      other.keys.includes(Key.SOUTH) &&
      classifyEvdev(other) === 'controller' &&
      !isIgnoredByEnvironment(other) &&
      mayAccess(other.path, constants.R_OK);
    const isDouble = !isSteamPadWanted() && this.#nodes.some(isReal);
    if (isDouble) debug(`passed over ${nameAndId(node)}: it is Steam's copy of a pad that is listed`);
    return isDouble;
  }

  #startStreams(): Pad.EventStreams {
    if (this.#streams) return this.#streams;
    const { EventStreams, InputFolderWatch } = forPads();
    this.#streams = new EventStreams();
    this.#folder = InputFolderWatch.start();
    if (this.#folder) this.#streams.descriptors.add(this.#folder.descriptor);
    this.#quietWatch.close();
    return this.#streams;
  }

  #open(identity: DeviceIdentity, node: EvdevNode): Pad.EvdevDevice {
    const siblings = siblingsOf(node, this.#nodes);
    const device = new (forPads().EvdevDevice)(identity, node, siblings, this.#startStreams(), warnAll(this.#clients));
    this.#hasBatteries ||= device.sysfsBattery !== null;
    return device;
  }

  #rescanLater(time: number): void {
    this.#rescanAt = time;
    clearTimeout(this.#timer);
    // Without a folder watch, `wakeups` asks for the polls.
    if (time < Infinity && !this.#isBlind)
      this.#timer = setTimeout(() => this.rescan(), time - performance.now() + 1).unref();
  }
}
