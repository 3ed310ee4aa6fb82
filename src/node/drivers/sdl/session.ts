import type { Warn } from '../../../portable/vocabulary/warning.js';
import type { DeviceIdentity, Driver, DriverClient, DriverName } from '../driver.js';
import { watchPermissions } from '../evdev/permissions.js';
import { EventBatch, EventType } from './events.js';
import { readIdentity } from './identity.js';
import { Joystick } from './joystick.js';
import type { KmamalPackage } from './kmamal-package.js';
import { KmamalRelay, reviveHotplug } from './kmamal-relay.js';
import { type Sdl, Subsystem, takeError } from './library.js';
import { QueueReaders } from './queue-readers.js';

interface KnownDevice {
  readonly identity: DeviceIdentity;
  joystick: Joystick | null;
}

const sessions = new Map<Sdl, Session>();

/** The one reader of an SDL library's joystick events in this thread, shared by every manager. */
class Session {
  readonly #sdl: Sdl;
  readonly #batch = new EventBatch();
  readonly #readers: QueueReaders;
  readonly #clients = new Set<DriverClient>();
  /** By instance id: list positions shift, and identical pads share a GUID. */
  readonly #devices = new Map<number, KnownDevice>();
  #joysticks: readonly Joystick[] = [];
  readonly #relay: KmamalRelay | null;
  #closed = false;

  constructor(sdl: Sdl, kmamal: KmamalPackage | null, warn: Warn) {
    if (kmamal) reviveHotplug(sdl, kmamal, warn);
    if (sdl.InitSubSystem(Subsystem.GAMECONTROLLER) !== 0)
      throw new Error(`SDL's joysticks did not start (${takeError(sdl)})`);
    this.#sdl = sdl;
    this.#relay = kmamal && new KmamalRelay(sdl, kmamal, this.poll);
    this.#readers = new QueueReaders(sdl);
    // Ahead of @kmamal/sdl's exit listener, which frees every joystick.
    process.prependListener('exit', this.#close);
  }

  join(client: DriverClient): void {
    this.poll();
    this.#clients.add(client);
    this.#listDevices(client);
  }

  leave(client: DriverClient): void {
    this.#clients.delete(client);
    if (this.#clients.size === 0) this.#close();
  }

  readonly poll = (): void => {
    if (this.#closed || !this.#readDevices()) return;
    this.#readDevices(false);
    for (const { overflowGuard } of this.#joysticks) overflowGuard?.correct();
  };

  /** Returns whether a button seems stuck. */
  #readDevices(checksButtons: boolean = true): boolean {
    this.#sdl.JoystickUpdate();
    this.#takeEvents();
    const missedEvents = this.#readers.anotherHasRead();
    const plugged = this.#batch.length > 0 && this.#applyEvents();

    let hasSuspects = false;
    const joysticks = this.#joysticks;
    for (let at = 0; at < joysticks.length; at++) {
      const joystick = joysticks[at]!;
      if (missedEvents) joystick.readEverything();
      else joystick.readSilentChanges();
      if (checksButtons && joystick.overflowGuard?.check()) hasSuspects = true;
    }
    if (plugged || missedEvents) this.#listDevices();
    return hasSuspects;
  }

  #takeEvents(): void {
    this.#batch.take(this.#sdl);
    this.#relay?.keep(this.#batch);
  }

  /** Returns whether a device was plugged in. */
  #applyEvents(): boolean {
    const batch = this.#batch;
    let plugged = false;
    let skipped: Set<number> | undefined;
    for (let event = 0; event < batch.length; event++) {
      if (batch.type(event) === EventType.DEVICE_REMOVED) this.#findRecentering(event, (skipped ??= new Set()));
    }
    for (let event = 0; event < batch.length; event++) {
      if (batch.wasPutBack(event) || skipped?.has(event)) continue;
      const type = batch.type(event);
      if (type === EventType.DEVICE_ADDED) plugged = true;
      else if (type === EventType.DEVICE_REMOVED) this.#remove(batch.instanceId(event));
      else this.#openJoystick(batch.instanceId(event))?.apply(batch, event);
    }
    return plugged;
  }

  /** On an unplug SDL moves each axis back to its first value, which would push a stick that was held back then. */
  #findRecentering(removal: number, found: Set<number>): void {
    const batch = this.#batch;
    const instanceId = batch.instanceId(removal);
    const joystick = this.#openJoystick(instanceId);
    const seen = new Set<number>();
    for (let event = removal - 1; joystick && event >= 0; event--) {
      const axis = batch.control(event);
      if (batch.type(event) !== EventType.AXIS || batch.instanceId(event) !== instanceId || seen.has(axis)) continue;
      seen.add(axis);
      if (batch.axisValue(event) === joystick.initialValueOf(axis)) found.add(event);
    }
  }

  #openJoystick(instanceId: number): Joystick | null {
    const joystick = this.#devices.get(instanceId)?.joystick;
    return joystick?.isOpen ? joystick : null;
  }

  /** Offers new devices to every client, and the known ones to a client that has just joined. */
  #listDevices(newcomer?: DriverClient): void {
    const sdl = this.#sdl;
    sdl.LockJoysticks();
    try {
      const present = Array.from({ length: sdl.NumJoysticks() }, (_, index) => sdl.JoystickGetDeviceInstanceID(index));
      for (const instanceId of this.#devices.keys()) if (!present.includes(instanceId)) this.#remove(instanceId);
      present.forEach((instanceId, deviceIndex) => {
        const known = this.#devices.get(instanceId);
        const device = known ?? { identity: readIdentity(sdl, deviceIndex), joystick: null };
        this.#devices.set(instanceId, device);
        for (const client of this.#clients) if (!known || client === newcomer) this.#offer(client, device, deviceIndex);
      });
    } finally {
      sdl.ClearError();
      sdl.UnlockJoysticks();
    }
    this.#joysticks = [...this.#devices.values()].flatMap(({ joystick }) => joystick ?? []);
  }

  #offer(client: DriverClient, device: KnownDevice, deviceIndex: number): void {
    client.found(device.identity, (observer) => {
      if (!device.joystick?.isOpen) device.joystick = new Joystick(this.#sdl, deviceIndex, device.identity, this.#warn);
      device.joystick.observe(observer);
      return device.joystick;
    });
  }

  #remove(instanceId: number): void {
    const device = this.#devices.get(instanceId);
    if (!device) return;
    this.#devices.delete(instanceId);
    this.#joysticks = this.#joysticks.filter((joystick) => joystick !== device.joystick);
    device.joystick?.remove();
    for (const client of this.#clients) client.lost(device.identity);
  }

  readonly #warn: Warn = (code, message) => {
    for (const client of this.#clients) client.warn(code, message);
  };

  readonly #close = (): void => {
    if (this.#closed) return;
    this.#closed = true;
    sessions.delete(this.#sdl);
    process.off('exit', this.#close);
    for (const joystick of this.#joysticks) joystick.close();
    // Input left in the queue from a joystick that is now closed would make @kmamal/sdl's pump throw.
    this.#takeEvents();
    this.#readers.anotherHasRead();
    this.#relay?.close();
    this.#sdl.QuitSubSystem(Subsystem.GAMECONTROLLER);
  };
}

export function joinSession(name: DriverName, sdl: Sdl, kmamal: KmamalPackage | null, client: DriverClient): Driver {
  const session = sessions.get(sdl) ?? new Session(sdl, kmamal, client.warn);
  sessions.set(sdl, session);
  session.join(client);
  const stopWatching = watchPermissions(client);
  return {
    name,
    sdl: { version: sdl.version, path: sdl.path },
    poll: session.poll,
    close() {
      stopWatching();
      session.leave(client);
    },
  };
}
