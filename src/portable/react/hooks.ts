import { useEffect, useRef, useSyncExternalStore } from 'react';
import { EmitterEvents } from '../core/emitter-events.js';
import { PAD_EVENTS, type PadEvents } from '../core/events.js';
import type { Hub, Watcher } from '../core/hub.js';
import { currentHub } from '../globals/browser-pads.js';
import { installListeners } from '../globals/installation.js';
import { anInteger, oneOf, satisfying } from '../util/arguments.js';
import { reportError } from '../util/debug.js';
import type { NarrowableGamepad } from '../web/gamepad.js';

export type Snapshots = readonly (NarrowableGamepad | null)[];

export const NO_PADS: Snapshots = Object.freeze([]);

type Stop = () => void;

let snapshots = NO_PADS;

/** The same array for as long as no pad changes. It runs none of the user's code, so a render may call it. */
function currentPads(): Snapshots {
  const next = currentHub().slots.map((pad) => pad?.snapshot() ?? null);
  if (next.length !== snapshots.length || next.some((pad, index) => pad !== snapshots[index]))
    snapshots = Object.freeze(next);
  return snapshots;
}

function follow(onHub: (hub: Hub) => Stop): Stop {
  let stop: Stop = () => {};
  const start = (): void => {
    stop();
    const hub = currentHub();
    hub.poll();
    stop = onHub(hub);
  };
  installListeners.add(start);
  start();
  return () => {
    installListeners.delete(start);
    stop();
  };
}

/** Calls `changed` once for all that happens in one poll. */
function watchPads(changed: () => void): Stop {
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
    later();
    return () => hub.unwatch(watcher);
  };
  return follow(onHub);
}

function watchEvent(type: keyof PadEvents, listener: (event: never) => void): Stop {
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
  const stop = follow(onHub);
  return () => {
    isStopped = true;
    stop();
  };
}

export interface Hooks {
  /** As `navigator.getGamepads()`. The component renders when any pad changes. Empty on a server. */
  readonly useGamepads: () => Snapshots;
  /** One pad, or null. With `select`, the component renders only when what that returns changes. */
  readonly useGamepad: {
    (index?: number): NarrowableGamepad | null;
    <Value>(index: number, select: (pad: NarrowableGamepad | null) => Value): Value;
  };
  /** Calls `listener` for one of a manager's pad events, and never renders. */
  readonly useGamepadEvent: <Type extends keyof PadEvents>(
    type: Type,
    listener: (event: PadEvents[Type][0]) => void,
  ) => void;
}

const aFunction = satisfying('a function', (value) => typeof value === 'function');

/** `prepare` runs before each subscription, and so never on a server. */
export function createHooks(prepare: () => void): Hooks {
  const subscribe = (changed: () => void): (() => void) => {
    prepare();
    return watchPads(changed);
  };

  function useGamepad(index: number = 0, select: (pad: NarrowableGamepad | null) => unknown = (pad) => pad): unknown {
    anInteger(0)(index, 'useGamepad: index');
    aFunction(select, 'useGamepad: select');
    // React asks many times and needs the same answer, also from a selector that makes a new object.
    let last: { pad: NarrowableGamepad | null; value: unknown } | undefined;
    const valueFor = (pad: NarrowableGamepad | null): unknown =>
      (last = last?.pad === pad ? last : { pad, value: select(pad) }).value;
    return useSyncExternalStore(
      subscribe,
      () => valueFor(currentPads()[index] ?? null),
      () => valueFor(null),
    );
  }

  return {
    useGamepads: () => useSyncExternalStore(subscribe, currentPads, () => NO_PADS),
    useGamepad: useGamepad as Hooks['useGamepad'],
    useGamepadEvent(type, listener) {
      oneOf(PAD_EVENTS)(type, 'useGamepadEvent: type');
      aFunction(listener, 'useGamepadEvent: listener');
      const latest = useRef(listener);
      useEffect(() => void (latest.current = listener));
      useEffect(() => {
        prepare();
        return watchEvent(type, (event) => latest.current(event));
      }, [type]);
    },
  };
}
