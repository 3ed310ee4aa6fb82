import { clearInterval, clearTimeout, setInterval, setTimeout } from 'node:timers';
import { debugFailure, tryTo } from '../../portable/util/debug.js';
import { causeOf, nameAndId } from '../../portable/util/text.js';
import type { Warn } from '../../portable/vocabulary/warning.js';
import { canWatch } from '../ffi/readable.js';
import { type Backend, type DeviceKey, type Found, type Host, type Listing, SETTLING_TIME } from './backend.js';
import { type DeviceIdentity, type DriverClient, OpenRefusal, type Polled, type Wakeups } from './driver.js';
import { isOnCableToo } from './naming.js';
import type { OpenDevice } from './open-device.js';
import { tendOutputs } from './stop-on-exit.js';

/** The host's one timer that reads, between polls, the devices whose input the system would not keep for that long. */
class Sampler {
  #devices: readonly OpenDevice[] = [];
  #isBeingPolled = false;
  #interval = Infinity;
  #timer: NodeJS.Timeout | undefined;

  follow(opened: readonly OpenDevice[], isBeingPolled: boolean = this.#isBeingPolled): void {
    this.#isBeingPolled = isBeingPolled;
    this.#devices = opened.filter(
      (device) => device.sampleMs < Infinity && (isBeingPolled || device.isSampledUnpolled),
    );
    const interval = Math.min(...this.#devices.map(({ sampleMs }) => sampleMs));
    if (interval === this.#interval) return;
    this.#interval = interval;
    clearInterval(this.#timer);
    if (interval < Infinity)
      this.#timer = setInterval(() => this.#devices.forEach((it) => it.sample()), interval).unref();
  }
}

interface Entry {
  readonly group: string;
  readonly found: Found | null;
  /** Until then a failure to open it gives no warning, since udev may still grant access. */
  settledAt: number;
  /** It has failed to open as one does that is being unplugged. */
  seemedGone?: boolean;
  /** The clients for which it did not open, and whether each has been warned. */
  readonly refused: Map<DriverClient, boolean>;
  device: OpenDevice | null;
  /** What the clients know it as, or null while they do not. */
  offeredAs: DeviceIdentity | null;
  /** It is listed only while a pad is present behind it. */
  mayBeVacant: boolean;
}

const GONE = /ENODEV|ENOENT|ENXIO|no such (device|file)/i;

const hosts = new Map<unknown, DeviceHost>();

/** Joins this thread's one host for `driver`, which runs until its last client leaves or the process ends. */
export function joinHost(driver: unknown, client: DriverClient, createBackend: (host: Host) => Backend): Polled {
  hosts.get(driver)?.join(client);
  const host = hosts.get(driver) ?? new DeviceHost(client, createBackend, () => hosts.delete(driver));
  hosts.set(driver, host);
  return { poll: host.poll.bind(host), wakeups: () => host.wakeups(), close: () => host.leave(client) };
}

/** Has the table of a backend's devices, offers each to every manager, and runs the timers that keep them current. */
class DeviceHost implements Host {
  opened: readonly OpenDevice[] = [];
  isStarting = true;
  readonly #entries = new Map<DeviceKey, Entry>();
  readonly #clients = new Set<DriverClient>();
  readonly #backend: Backend;
  readonly #closed: () => void;
  #deadline = Infinity;
  #deadlineTimer: NodeJS.Timeout | undefined;
  readonly #sampler = new Sampler();
  #isRescanComing = false;
  #isClosed = false;

  constructor(first: DriverClient, createBackend: (host: Host) => Backend, closed: () => void) {
    this.#clients.add(first);
    this.#closed = closed;
    this.#backend = createBackend(this);
    this.rescan();
    this.isStarting = false;
    // This must come before @kmamal/sdl's own listener, which frees the joysticks whose motors we have yet to stop.
    process.prependListener('exit', this.#close);
  }

  readonly warn: Warn = (code, message) => {
    for (const client of this.#clients) client.warn(code, message);
  };

  join(client: DriverClient): void {
    this.poll();
    this.#clients.add(client);
    for (const entry of this.#entries.values()) if (entry.offeredAs) this.#offer(client, entry);
  }

  leave(client: DriverClient): void {
    this.#clients.delete(client);
    for (const { refused } of this.#entries.values()) refused.delete(client);
    if (this.#clients.size === 0) this.#close();
  }

  poll(): void {
    if (this.#isClosed) return;
    this.#backend.poll();
    const { opened } = this;
    for (let at = 0; at < opened.length; at++) if (!opened[at]!.poll()) this.#removeDevice(opened[at]!);
    tendOutputs();
    // The deadline has a timer too, but a game's loop may never let that run.
    if (this.#deadline < Infinity && performance.now() >= this.#deadline) this.rescan();
    if (!this.#isRescanComing && this.#backend.rescanMs) this.#rescanAfter(this.#backend.rescanMs);
  }

  wakeups(): Wakeups {
    if (this.#isClosed) return { pollsInput: false };
    return { ...this.#backend.wake, pollsInput: this.opened.some(({ wakesHost }) => !wakesHost || !canWatch()) };
  }

  list(group: string, present: Listing): void {
    if (this.#isClosed) return;
    for (const [key, entry] of this.#entries) if (entry.group === group && !present.has(key)) this.remove(key);
    for (const [key, identify] of present) {
      const entry = this.#entries.get(key) ?? this.#add(key, group, identify());
      for (const client of entry.refused.keys()) this.#offer(client, entry);
      this.#review(entry);
    }
  }

  remove(key: DeviceKey): void {
    const entry = this.#entries.get(key);
    this.#entries.delete(key);
    if (entry) this.#withdraw(entry, true);
    // A pad whose cable is pulled goes on over Bluetooth.
    for (const other of this.#entries.values()) if (other.found?.address) this.#review(other);
  }

  identityOf(key: DeviceKey): DeviceIdentity | undefined {
    return this.#entries.get(key)?.found?.identity;
  }

  deviceOf(key: DeviceKey): OpenDevice | null {
    return this.#entries.get(key)?.device ?? null;
  }

  rescan(): void {
    clearTimeout(this.#deadlineTimer);
    this.#deadline = Infinity;
    if (!this.#isClosed) this.#backend.rescan();
  }

  rescanAt(time: number): void {
    if (time >= this.#deadline) return;
    this.#deadline = time;
    clearTimeout(this.#deadlineTimer);
    this.#deadlineTimer = setTimeout(() => this.rescan(), Math.max(0, time - performance.now()) + 1).unref();
  }

  #add(key: DeviceKey, group: string, found: Found | null): Entry {
    const settledAt = this.isStarting ? 0 : performance.now() + SETTLING_TIME;
    const mayBeVacant = found?.mayBeVacant ?? false;
    const entry = { group, found, settledAt, refused: new Map(), device: null, offeredAs: null, mayBeVacant };
    this.#entries.set(key, entry);
    return entry;
  }

  /** Offers a device or withdraws it, whichever is due. */
  #review(entry: Entry): void {
    const { found } = entry;
    if (!found) return;
    if (isOnCableToo(found, this.opened)) return this.#withdraw(entry, false);
    if (entry.device && entry.device.identity !== found.identity) this.#withdraw(entry, false);
    if (entry.mayBeVacant && entry.offeredAs && entry.device?.isPresent === false) this.#withdraw(entry, true);
    if (entry.mayBeVacant && !entry.device) tryTo(`open ${nameAndId(found.identity)}`, () => this.#open(entry, found));
    if (!entry.offeredAs && !(entry.mayBeVacant && entry.device?.isPresent === false)) {
      entry.offeredAs = found.identity;
      for (const client of this.#clients) this.#offer(client, entry, found.isFresh && !this.isStarting);
    }
    // It may have told what it is while it was being opened.
    if (entry.device && entry.device.identity !== found.identity) this.#review(entry);
  }

  #withdraw(entry: Entry, isGone: boolean): void {
    entry.device?.remove(isGone);
    entry.refused.clear();
    if (entry.offeredAs) for (const client of this.#clients) client.lost(entry.offeredAs);
    entry.offeredAs = null;
  }

  #offer(client: DriverClient, entry: Entry, mayTakeTurns?: boolean): void {
    const [{ refused }, found] = [entry, entry.found!];
    try {
      client.found(
        entry.offeredAs!,
        (observer) => (entry.device ?? this.#open(entry, found)).observe(observer),
        mayTakeTurns,
      );
      refused.delete(client);
    } catch (error) {
      debugFailure(`open ${nameAndId(found.identity)}`, error);
      // The system lists a device for a moment after it has gone, so that is a fault only if it lasts.
      if (!entry.seemedGone && GONE.test(causeOf(error)))
        [entry.seemedGone, entry.settledAt] = [true, performance.now() + SETTLING_TIME];
      const isSettled = performance.now() >= entry.settledAt;
      const refusal = error instanceof OpenRefusal ? error : new OpenRefusal(causeOf(error));
      if (!isSettled) this.rescanAt(entry.settledAt);
      else if (!refused.get(client)) client.warn(refusal.warning, refusal.explain(found.identity));
      refused.set(client, isSettled);
    }
  }

  #open(entry: Entry, found: Found): OpenDevice {
    const device = (entry.device = found.open(this.isStarting));
    device.closed = () => {
      entry.device = null;
      this.#setOpened(this.opened.filter((other) => other !== device));
    };
    device.changed = () => {
      entry.mayBeVacant ||= !device.isPresent;
      for (const each of this.#entries.values()) this.#review(each);
    };
    this.#setOpened([...this.opened, device]);
    // The same pad's Bluetooth entry is withdrawn first, so that the cable takes over its slot.
    for (const other of this.#entries.values())
      if (other.found && isOnCableToo(other.found, [device])) this.#withdraw(other, false);
    return device;
  }

  #removeDevice(device: OpenDevice): void {
    for (const [key, entry] of this.#entries) if (entry.device === device) this.remove(key);
  }

  #setOpened(opened: readonly OpenDevice[]): void {
    this.opened = opened;
    this.#sampler.follow(opened);
  }

  /** A timer keeps the rescan out of the frame, and only a poll sets it, so a program that has stopped polling sleeps. */
  #rescanAfter(delay: number): void {
    this.#isRescanComing = true;
    const seeIfPolled = (): void => this.#sampler.follow(this.opened, this.#isRescanComing);
    seeIfPolled();
    setTimeout(() => {
      this.#isRescanComing = false;
      this.rescan();
      setTimeout(seeIfPolled, delay - 1).unref();
    }, delay).unref();
  }

  readonly #close = (): void => {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#closed();
    process.off('exit', this.#close);
    clearTimeout(this.#deadlineTimer);
    for (const device of this.opened) device.close(false);
    this.#backend.close();
  };
}
