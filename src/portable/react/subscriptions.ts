/** What the hooks subscribe to: the installed manager, whichever that is at the time, or else the runtime's own API. */
import { EmitterEvents } from '../core/emitter-events.js';
import type { PadEvents } from '../core/events.js';
import type { Hub } from '../core/hub.js';
import type { Watcher } from '../core/watcher.js';
import { installedHub, installListeners } from '../globals/installation.js';
import { hasNativeApi } from '../input/pad-source.js';
import { reportError } from '../listeners/report-error.js';
import { emitDifferences, readNativePads, type Snapshots } from './native-pads.js';

const FRAME_TIME = 16;

export const NO_PADS: Snapshots = Object.freeze([]);

type Stop = () => void;

let snapshots = NO_PADS;

/** The same array for as long as no pad changes. It runs none of the user's code, so a render may call it. */
export function currentPads(): Snapshots {
  const hub = installedHub();
  const next = hub ? hub.slots.map((pad) => pad?.snapshot() ?? null) : readNativePads(snapshots);
  if (next.length !== snapshots.length || next.some((pad, index) => pad !== snapshots[index]))
    snapshots = Object.freeze(next);
  return snapshots;
}

function follow(onHub: (hub: Hub) => Stop, onFrame: () => void): Stop {
  let stop: Stop = () => {};
  const start = (): void => {
    stop();
    const hub = installedHub();
    const timer = !hub && hasNativeApi() ? setInterval(onFrame, FRAME_TIME) : undefined;
    stop = hub ? onHub(hub) : () => clearInterval(timer);
  };
  installListeners.add(start);
  start();
  return () => {
    installListeners.delete(start);
    stop();
  };
}

/** Calls `changed` once for all that happens in one poll. */
export function watchPads(changed: () => void): Stop {
  let isDue = false;
  const later = (): void => {
    if (isDue) return;
    isDue = true;
    queueMicrotask(() => {
      isDue = false;
      changed();
    });
  };
  const onHub = (hub: Hub): Stop => {
    const watcher: Watcher = {
      demand: 'input',
      keepsAlive: true,
      ...{ connected: later, disconnected: later, closed: later },
      ...{ reported: later, touchesChanged: later, detailsChanged: later },
    };
    hub.watch(watcher);
    hub.poll();
    later();
    return () => hub.unwatch(watcher);
  };
  return follow(onHub, changed);
}

export function watchEvent(type: keyof PadEvents, listener: (event: never) => void): Stop {
  let isStopped = false;
  const emit = (name: string, event: unknown): boolean => {
    try {
      if (name === type && !isStopped) listener(event as never);
    } catch (error) {
      reportError(error);
    }
    return true;
  };
  const onHub = (hub: Hub): Stop => {
    const events = new EmitterEvents(hub, { emit, listenerCount: (name) => Number(name === type) });
    return () => events.stop();
  };
  // As on a manager, pads that are there are announced, and buttons that are held are not.
  let seen = type === 'gamepadconnected' || installedHub() ? NO_PADS : readNativePads(NO_PADS);
  const stop = follow(onHub, () => emitDifferences(seen, (seen = readNativePads(seen)), emit));
  return () => {
    isStopped = true;
    stop();
  };
}
