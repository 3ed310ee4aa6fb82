import { usbId } from '../../../portable/util/text.js';
import { parseGuid } from '../../../portable/vocabulary/guid.js';
import type { Backend, Found, Host } from '../backend.js';
import {
  type DeviceIdentity,
  type Driver,
  type DriverClient,
  type DriverName,
  HOTPLUG_INTERVAL,
  type Wake,
} from '../driver.js';
import { joinHost } from '../host.js';
import { LinuxBackend } from '../linux/backend.js';
import { listUnservedOnMacos } from '../macos/backend.js';
import type { RunningSdl } from '../needs-sdl.js';
import { listUnservedOnWindows } from '../windows/unserved.js';
import { EvdevPads } from './evdev-pads.js';
import { EventBatch, EventType, PushCounter, ReportBounds } from './events.js';
import { whileStarting } from './hints.js';
import { readIdentity } from './identity.js';
import { Joystick } from './joystick.js';
import type { KmamalPackage } from './kmamal/package.js';
import { KmamalRelay, reviveHotplug } from './kmamal/relay.js';
import { type Sdl, Subsystem } from './library.js';
import { systemLoop } from './system-loop.js';

/** While no evdev pad is open, only a device that SDL leaves out could be waiting, which is not worth a system call a frame. */
const EVDEV_INTERVAL = 20;

/** The one reader of an SDL library's joystick events in this thread. A device's key is its instance id. */
class SdlBackend implements Backend {
  readonly #host: Host;
  readonly #sdl: Sdl;
  readonly #running: RunningSdl;
  readonly #batch = new EventBatch();
  readonly #pushes: PushCounter;
  readonly #relay: KmamalRelay | null;
  readonly #systemLoop: (() => void) | null;
  readonly #evdevPads: EvdevPads | null;
  readonly #evdev: LinuxBackend | null;
  readonly #bounds = new ReportBounds();
  #reporting: Joystick | null = null;
  #instanceIds: readonly number[] = [];
  #evdevPolledAt = 0;

  constructor(host: Host, sdl: Sdl, kmamal: KmamalPackage | null) {
    this.#host = host;
    this.#sdl = sdl;
    const ownDevices = (): DeviceIdentity[] => this.#instanceIds.flatMap((id) => host.identityOf(id) ?? []);
    this.#running = {
      version: sdl.version,
      drives: (device) =>
        ownDevices().some((own) => usbId(own) === usbId(device) && parseGuid(own.guid).driver === 'h'),
    };
    this.#evdevPads = process.platform === 'linux' ? new EvdevPads(ownDevices) : null;
    this.#evdev = this.#evdevPads && new LinuxBackend(host, { ...this.#running, identify: this.#evdevPads.identify });
    if (kmamal) reviveHotplug(sdl, kmamal, host.warn);
    if (whileStarting(sdl, () => sdl.InitSubSystem(Subsystem.GAMECONTROLLER)) !== 0) {
      this.#evdev?.close();
      throw new Error(`SDL's joysticks did not start (${sdl.takeError()})`);
    }
    this.#relay = kmamal && new KmamalRelay(sdl, kmamal, this.#pollSdl);
    this.#pushes = new PushCounter(sdl);
    this.#systemLoop = systemLoop();

    sdl.JoystickUpdate();
    this.#pushes.take();
    this.#takeEvents();
  }

  get wake(): Wake {
    return { ...this.#evdev?.wake, woken: this.#woken, pollMs: HOTPLUG_INTERVAL };
  }

  poll(): void {
    this.#pollSdl();
    if (this.#evdev && (this.#evdev.isReading || this.#isEvdevDue())) this.#evdev.poll();
  }

  rescan(): void {
    this.#withList((present) => {
      this.#instanceIds = present;
      this.#evdevPads?.keepOnly(present);
      this.#host.list('sdl', new Map(present.map((id, deviceIndex) => [id, () => this.#identify(id, deviceIndex)])));
    });
    this.#evdev?.rescan();
    if (process.platform === 'win32') listUnservedOnWindows(this.#host, this.#running);
    if (process.platform === 'darwin') listUnservedOnMacos(this.#host, this.#running);
  }

  close(): void {
    this.#evdev?.close();
    // Input left in the queue from a joystick that is now closed would make @kmamal/sdl's pump throw.
    this.#takeEvents();
    this.#pushes.close();
    this.#relay?.close();
    this.#sdl.QuitSubSystem(Subsystem.GAMECONTROLLER);
  }

  readonly #woken = (): void => {
    this.#evdevPolledAt = -EVDEV_INTERVAL;
    for (const device of this.#host.opened) if (device instanceof Joystick) device.clearAlarm();
  };

  /** It goes by SDL's clock, because reading Node's allocates. */
  #isEvdevDue(): boolean {
    const now = this.#sdl.GetTicks();
    if (Math.abs(now - this.#evdevPolledAt) < EVDEV_INTERVAL) return false;
    this.#evdevPolledAt = now;
    return true;
  }

  readonly #pollSdl = (): void => {
    this.#systemLoop?.();
    this.#sdl.JoystickUpdate();
    const pushed = this.#pushes.take();
    if (pushed > 0) this.#readEvents(pushed);
  };

  #joystickOf(instanceId: number): Joystick | null {
    return this.#host.deviceOf(instanceId) as Joystick | null;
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
      if (type === EventType.DEVICE_REMOVED) {
        this.#moveOnTo(null);
        this.#host.remove(batch.instanceId(event));
      }
      if (type === EventType.DEVICE_ADDED || type === EventType.DEVICE_REMOVED) hasListChanged = true;
      else if (!skipped?.has(event)) this.#apply(event);
    }
    this.#moveOnTo(null);
    if ((hasListChanged || missing > 0) && this.#withList(String) !== String(this.#instanceIds)) this.#host.rescan();
    if (missing > 0) for (const instanceId of this.#instanceIds) this.#joystickOf(instanceId)?.readEverything();
  }

  #apply(event: number): void {
    const joystick = this.#joystickOf(this.#batch.instanceId(event));
    if (!joystick) return;
    if (joystick !== this.#reporting) this.#moveOnTo(joystick);
    if (this.#bounds.startsAnother(this.#batch, event)) joystick.commit();
    joystick.apply(this.#batch, event);
  }

  /** Ends the report that is being read. */
  #moveOnTo(joystick: Joystick | null): void {
    this.#reporting?.commit();
    this.#reporting = joystick;
    this.#bounds.reset();
  }

  /** On an unplug SDL moves each axis back to its first value, which would push a stick that was held back then. */
  #findRecentering(removal: number, found: Set<number>): void {
    const batch = this.#batch;
    const instanceId = batch.instanceId(removal);
    const joystick = this.#joystickOf(instanceId);
    const seen = new Set<number>();
    for (let event = removal - 1; joystick && event >= 0; event--) {
      const axis = batch.control(event);
      if (batch.type(event) !== EventType.AXIS || batch.instanceId(event) !== instanceId || seen.has(axis)) continue;
      seen.add(axis);
      if (batch.axisValue(event) === joystick.initialValueOf(axis)) found.add(event);
    }
  }

  /** Null for a device that the evdev backend reads. */
  #identify(instanceId: number, deviceIndex: number): Found | null {
    const identity = readIdentity(this.#sdl, deviceIndex);
    if (this.#evdevPads?.adopt(instanceId, identity, this.#sdl.JoystickPathForIndex(deviceIndex))) return null;
    const host = { poll: this.#pollSdl, warn: this.#host.warn, evdev: this.#evdev };
    const open = (): Joystick =>
      this.#withList((present) => new Joystick(this.#sdl, present.indexOf(instanceId), identity, host));
    return { identity, open };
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

export function joinSdl(name: DriverName, sdl: Sdl, kmamal: KmamalPackage | null, client: DriverClient): Driver {
  const polled = joinHost(sdl, client, (host) => new SdlBackend(host, sdl, kmamal));
  return { name, library: { version: sdl.version, path: sdl.path }, ...polled };
}
