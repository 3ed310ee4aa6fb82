/** The state that all entry points share: which hub is behind `navigator.getGamepads`, and what is plugged into it. */
import { ConnectionEvents, type ConnectionEventTarget } from '../core/connection-events.js';
import type { Device, DeviceObserver } from '../core/device.js';
import type { Hub } from '../core/hub.js';
import { invalid } from '../util/arguments.js';
import { Globals } from './globals.js';

interface Installation {
  hub: Hub;
  readonly globals: Globals;
  window: ConnectionEventTarget | null;
  windowEvents: ConnectionEvents | null;
}

let installation: Installation | null = null;

const hubs = new WeakMap<object, Hub>();

/** Devices made without a manager. Like real ones, they appear in whichever is installed, now or later. */
const guests = new Set<Device>();

/** A pad that is made in the same turn of the event loop as the shim is installed was there at the start, whichever line comes first. */
let isStarting = false;

/** Told whenever another hub is installed. */
export const installListeners = new Set<(hub: Hub) => void>();

export function registerHub(manager: object, hub: Hub): void {
  hubs.set(manager, hub);
}

/** Doubles as the check for a `manager` argument or option. */
export function hubOf(manager: unknown, subject: string): Hub {
  const hub = hubs.get(manager as object);
  if (!hub || hub.closed) throw invalid(subject, 'an open GamepadManager', manager);
  return hub;
}

export function installedHub(): Hub | null {
  return installation && !installation.hub.closed ? installation.hub : null;
}

/** Puts `hub` behind the globals, in place of any other. Listeners on the window stay. */
export function install(hub: Hub, withWindow: boolean): void {
  const isNewHub = installation?.hub !== hub;
  const current: Installation = (installation ??= {
    hub,
    globals: new Globals(() => current.hub.getGamepads()),
    window: null,
    windowEvents: null,
  });
  if (current.hub !== hub) {
    current.hub.close();
    current.hub = hub;
    current.windowEvents = null;
  }
  if (withWindow) current.window ??= current.globals.addWindow(() => current.windowEvents?.listenersChanged());
  if (current.window) current.windowEvents ??= new ConnectionEvents(hub, current.window);
  if (!isNewHub) return;
  for (const listener of installListeners) listener(hub);
  for (const device of guests) hub.attach(device, true);
  isStarting = true;
  queueMicrotask(() => (isStarting = false));
}

export function uninstall(): void {
  installation?.globals.restore();
  installation = null;
}

export function plugIn(device: Device, hub: Hub | undefined): void {
  if (hub) return hub.attach(device);
  const ignore = (): void => {};
  const leave: DeviceObserver = {
    reported: ignore,
    statusChanged: ignore,
    unplugged: () => guests.delete(device),
  };
  guests.add(device);
  device.observe(leave);
  installedHub()?.attach(device, isStarting);
}
