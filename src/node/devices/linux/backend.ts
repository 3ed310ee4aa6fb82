import { closeSync, constants } from 'node:fs';
import { dirname } from 'node:path';
import { usbId } from '../../../portable/util/text.js';
import { Bus } from '../../../portable/vocabulary/evdev-codes.js';
import { stopWatching } from '../../ffi/readable.js';
import { exists } from '../../system/permissions.js';
import type { Backend, Host } from '../backend.js';
import type { Wake } from '../driver.js';
import type { HidLink } from '../hid/link.js';
import { listPadsThatNeedSdl, type RunningSdl } from '../needs-sdl.js';
import { EvdevDevice } from './evdev/device.js';
import { EvdevNodes, type Identify } from './evdev/nodes.js';
import { EventStreams } from './evdev/stream.js';
import { HidrawLink } from './hidraw/link.js';
import { boundTo, listKnownDevices } from './hidraw/nodes.js';
import { HidrawPads } from './hidraw/pads.js';
import { libc, O_CLOEXEC, ownedByNode } from './sys/libc.js';
import { INPUT_FOLDER } from './sys/sysfs.js';
import { accessAdvice, hidrawRule, usbRule } from './sys/udev.js';

const [IN_ATTRIB, IN_MOVED_FROM, IN_MOVED_TO, IN_CREATE, IN_DELETE] = [0x4, 0x40, 0x80, 0x100, 0x200];

/** A file descriptor that turns readable when a node appears, goes, or gets its permissions. It needs no udevd. */
class InputFolderWatch {
  readonly fd: number;
  readonly #buffer = new Uint8Array(4096);

  /** Null if the user has run out of inotify instances or watches. */
  static start(): InputFolderWatch | null {
    const fd = ownedByNode(libc().inotify_init1(O_CLOEXEC | constants.O_NONBLOCK));
    if (fd < 0) return null;
    const watch = new InputFolderWatch(fd);
    if (watch.#arm()) return watch;
    watch.close();
    return null;
  }

  private constructor(fd: number) {
    this.fd = fd;
  }

  /** Call before the folder is read again. */
  clear(): void {
    while (libc().read(this.fd, this.#buffer, this.#buffer.length) > 0);
    this.#arm();
  }

  close(): void {
    stopWatching(this.fd);
    closeSync(this.fd);
  }

  /** The folder exists only while the machine has an input device. Its parent shows its return, and has the hidraw nodes. */
  #arm(): boolean {
    const changes = IN_ATTRIB | IN_MOVED_FROM | IN_MOVED_TO | IN_CREATE | IN_DELETE;
    const watch = (path: string): boolean => libc().inotify_add_watch(this.fd, path, changes) >= 0;
    const hasParent = watch(dirname(INPUT_FOLDER));
    return watch(INPUT_FOLDER) || (hasParent && !exists(INPUT_FOLDER));
  }
}

const BATTERY_INTERVAL = 15_000;

/** How often /dev/input is listed where the user has run out of inotify watches. */
const UNWATCHED_INTERVAL = 1000;

/** The native driver on Linux. SDL's backend has one too, which reads the evdev pads for it. */
export class LinuxBackend implements Backend {
  readonly #host: Host;
  readonly #streams = new EventStreams();
  readonly #folder = InputFolderWatch.start();
  readonly #evdev: EvdevNodes;
  readonly #hidraw: HidrawPads | null;
  readonly #sdl: RunningSdl | null;

  /** With SDL, the pads that have codecs are left to SDL, which has drivers of its own for them. */
  constructor(host: Host, sdl?: RunningSdl & { readonly identify: Identify }) {
    this.#host = host;
    this.#sdl = sdl ?? null;
    this.#evdev = new EvdevNodes(host, this.#streams, sdl?.identify);
    this.#hidraw = sdl ? null : new HidrawPads(host, this.#streams.epoll);
    if (this.#folder) this.#streams.epoll.add(this.#folder.fd);
  }

  get isReading(): boolean {
    return this.#streams.size > 0;
  }

  get wake(): Wake {
    const hasBatteries = this.#host.opened.some((device) => device instanceof EvdevDevice && device.sysfsBattery);
    const pollMs = !this.#folder ? UNWATCHED_INTERVAL : hasBatteries ? BATTERY_INTERVAL : undefined;
    return { inputFd: this.#streams.epoll.fd, hotplugFd: this.#folder?.fd, pollMs };
  }

  poll(): void {
    if (this.#streams.poll()) this.#host.rescan();
  }

  rescan(): void {
    // A pad's last reports must come before its removal.
    this.#streams.poll();
    if (this.#folder) this.#folder.clear();
    else this.#host.rescanAt(performance.now() + UNWATCHED_INTERVAL);
    const known = listKnownDevices();
    this.#hidraw?.list(known);
    this.#evdev.list((node) => this.#hidraw?.claims(node) ?? false);
    const withoutCodec = known.filter(({ model }) => model.needsSdl);
    const driverless = boundTo('hid-generic', withoutCodec).map(({ ids }) => ids);
    listPadsThatNeedSdl(this.#host, driverless, this.#sdl, (ids) => {
      const isOnUsb = driverless.some((it) => usbId(it) === usbId(ids) && it.bus === Bus.USB);
      return accessAdvice('it', isOnUsb ? usbRule(ids) : hidrawRule(ids));
    });
  }

  /** For a pad that SDL reads: a second opening of its hidraw node, whose input makes `inputFd` readable until it is read. */
  wakeOn(path: string): HidLink {
    return new HidrawLink(path, this.#streams.epoll);
  }

  close(): void {
    this.#folder?.close();
    this.#streams.epoll.close();
  }
}
