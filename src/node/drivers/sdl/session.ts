import type * as Own from '#sdl-joystick';
import type { Warn } from '../../../portable/vocabulary/warning.js';
import { DeviceTable } from '../device-table.js';
import {
  type DeviceIdentity,
  type Driver,
  type DriverClient,
  type DriverName,
  HOTPLUG_INTERVAL,
  type Wakeups,
} from '../driver.js';
import { EvdevBackend } from '../evdev/backend.js';
import { shareBackend, type SharedBackend, warnAll } from '../share.js';
import { EvdevPads } from './evdev-pads.js';
import { EventType } from './event-types.js';
import { EventBatch } from './events.js';
import { readIdentity } from './identity.js';
import type { KmamalPackage } from './kmamal-package.js';
import { KmamalRelay, reviveHotplug } from './kmamal-relay.js';
import { type Sdl, Subsystem } from './library.js';
import { PushCounter } from './push-counter.js';
import { ReportBounds } from './report-bounds.js';
import { startControllers } from './start.js';
import { systemLoop } from './system-loop.js';

/** While no evdev pad is open, only a device that SDL leaves out could be waiting, which is not worth a system call a frame. */
const EVDEV_INTERVAL = 20;

/** The one reader of an SDL library's joystick events in this thread, shared by every manager. */
class Session implements SharedBackend {
  readonly #sdl: Sdl;
  readonly #warn: Warn;
  readonly #batch = new EventBatch();
  readonly #pushes: PushCounter;
  /** By instance id: list positions shift, and identical pads share a GUID. */
  readonly #table: DeviceTable<number, Own.Joystick>;
  readonly #relay: KmamalRelay | null;
  readonly #systemLoop: (() => void) | null;
  readonly #evdevPads: EvdevPads | null = null;
  readonly #evdev: EvdevBackend | null = null;
  readonly #bounds = new ReportBounds();
  #reporting: Own.Joystick | null = null;
  #listing = '';
  #evdevPolledAt = 0;
  #evdevPolls = 0;
  #isClosed = false;

  constructor(sdl: Sdl, kmamal: KmamalPackage | null, clients: ReadonlySet<DriverClient>) {
    this.#sdl = sdl;
    this.#warn = warnAll(clients);
    if (kmamal) reviveHotplug(sdl, kmamal, this.#warn);
    this.#table = new DeviceTable(clients);
    if (process.platform === 'linux') {
      this.#evdevPads = new EvdevPads(() => this.#table.keys().map((key) => this.#table.identityOf(key)!));
      this.#evdev = new EvdevBackend(clients, this.#evdevPads.identify);
    }
    startControllers(sdl, () => this.#evdev?.prepare());
    this.#relay = kmamal && new KmamalRelay(sdl, kmamal, () => this.poll());
    this.#pushes = new PushCounter(sdl);
    this.#systemLoop = systemLoop();

    sdl.JoystickUpdate();
    this.#pushes.take();
    this.#takeEvents();
    this.#listDevices();
    this.#evdev?.start();
  }

  poll(): void {
    this.#pollSdl();
    if (this.#evdev && (this.#evdev.isReading || this.#isEvdevDue())) this.#evdev.poll();
  }

  wakeups(): Wakeups {
    const pollsInput = this.#table.opened.some(({ isOpen }) => isOpen);
    return {
      ...this.#evdev?.wakeups(),
      woken: () => (this.#evdevPolledAt = -EVDEV_INTERVAL),
      pollsInput,
      checkInterval: HOTPLUG_INTERVAL,
    };
  }

  offerAll(newcomer: DriverClient): void {
    this.#table.offerAll(newcomer);
    this.#evdev?.offerAll(newcomer);
  }

  close(): void {
    this.#isClosed = true;
    this.#evdev?.close();
    this.#table.closeAll();
    // Input left in the queue from a joystick that is now closed would make @kmamal/sdl's pump throw.
    this.#takeEvents();
    this.#pushes.close();
    this.#relay?.close();
    this.#sdl.QuitSubSystem(Subsystem.GAMECONTROLLER);
  }

  /** SDL's clock, because reading Node's allocates. */
  #isEvdevDue(): boolean {
    const now = this.#isClosed ? this.#evdevPolledAt : this.#sdl.GetTicks();
    if (Math.abs(now - this.#evdevPolledAt) < EVDEV_INTERVAL) return false;
    this.#evdevPolledAt = now;
    // Not at the first poll, which is part of the start-up.
    if (++this.#evdevPolls === 2) this.#evdev!.watchByDescriptor();
    return true;
  }

  #pollSdl(): void {
    if (this.#isClosed) return;
    this.#systemLoop?.();
    this.#sdl.JoystickUpdate();
    const pushed = this.#pushes.take();
    if (pushed > 0) this.#readEvents(pushed);
    const { opened } = this.#table;
    for (let at = 0; at < opened.length; at++) opened[at]!.readSilentChanges();
  }

  #takeEvents(): void {
    this.#batch.take(this.#sdl);
    this.#relay?.keep(this.#batch);
  }

  #readEvents(pushed: number): void {
    this.#takeEvents();
    const batch = this.#batch;
    let skipped: Set<number> | undefined;
    for (let event = 0; event < batch.length; event++) {
      if (batch.type(event) === EventType.DEVICE_REMOVED) this.#findRecentering(event, (skipped ??= new Set()));
    }
    let missing = pushed;
    let hasListChanged = false;
    for (let event = 0; event < batch.length; event++) {
      if (batch.wasPutBack(event)) continue;
      missing--;
      const type = batch.type(event);
      if (type === EventType.DEVICE_REMOVED) this.#moveOnTo(null);
      if (type === EventType.DEVICE_REMOVED) this.#table.remove(batch.instanceId(event));
      if (type === EventType.DEVICE_ADDED || type === EventType.DEVICE_REMOVED) hasListChanged = true;
      else if (!skipped?.has(event)) this.#apply(event);
    }
    this.#moveOnTo(null);
    if ((hasListChanged || missing > 0) && this.#listDevices()) this.#evdev?.rescan();
    if (missing > 0) for (const joystick of this.#table.opened) joystick.readEverything();
  }

  #apply(event: number): void {
    const joystick = this.#table.deviceOf(this.#batch.instanceId(event));
    if (!joystick) return;
    if (joystick !== this.#reporting) this.#moveOnTo(joystick);
    if (this.#bounds.startsAnother(this.#batch, event)) joystick.commit();
    joystick.apply(this.#batch, event);
  }

  /** Ends the report that is being read. */
  #moveOnTo(joystick: Own.Joystick | null): void {
    this.#reporting?.commit();
    this.#reporting = joystick;
    this.#bounds.reset();
  }

  /** On an unplug SDL moves each axis back to its first value, which would push a stick that was held back then. */
  #findRecentering(removal: number, found: Set<number>): void {
    const batch = this.#batch;
    const instanceId = batch.instanceId(removal);
    const joystick = this.#table.deviceOf(instanceId);
    const seen = new Set<number>();
    for (let event = removal - 1; joystick && event >= 0; event--) {
      const axis = batch.control(event);
      if (batch.type(event) !== EventType.AXIS || batch.instanceId(event) !== instanceId || seen.has(axis)) continue;
      seen.add(axis);
      if (batch.axisValue(event) === joystick.initialValueOf(axis)) found.add(event);
    }
  }

  /** Returns whether the list differs from the one before. */
  #listDevices(): boolean {
    return this.#withList((present) => {
      const listing = present.join();
      if (listing === this.#listing) return false;
      this.#listing = listing;
      for (const instanceId of this.#table.keys()) if (!present.includes(instanceId)) this.#table.remove(instanceId);
      this.#evdevPads?.keepOnly(present);
      present.forEach((instanceId, deviceIndex) => {
        if (this.#table.identityOf(instanceId) || this.#evdevPads?.has(instanceId)) return;
        const identity = readIdentity(this.#sdl, deviceIndex);
        if (this.#evdevPads?.adopt(instanceId, identity, this.#sdl.JoystickPathForIndex(deviceIndex))) return;
        this.#table.add(instanceId, identity, () => this.#open(instanceId, identity));
      });
      return true;
    });
  }

  #open(instanceId: number, identity: DeviceIdentity): Own.Joystick {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- as manager/on-demand.ts explains
    const { Joystick } = require('#sdl-joystick') as typeof Own;
    return this.#withList(
      (present) => new Joystick(this.#sdl, present.indexOf(instanceId), identity, () => this.#pollSdl(), this.#warn),
    );
  }

  /** `use` gets the instance id at each position, and no other thread can shift them meanwhile. */
  #withList<Result>(use: (present: readonly number[]) => Result): Result {
    const sdl = this.#sdl;
    sdl.LockJoysticks();
    try {
      return use(Array.from({ length: sdl.NumJoysticks() }, (_, index) => sdl.JoystickGetDeviceInstanceID(index)));
    } finally {
      sdl.ClearError();
      sdl.UnlockJoysticks();
    }
  }
}

export function joinSession(name: DriverName, sdl: Sdl, kmamal: KmamalPackage | null, client: DriverClient): Driver {
  const backend = shareBackend(sdl, client, (clients) => new Session(sdl, kmamal, clients));
  return { name, library: { version: sdl.version, path: sdl.path }, ...backend };
}
