import { useEffect, useRef, useSyncExternalStore } from 'react';
import { anInteger, oneOf, satisfying } from '../checks/arguments.js';
import { PAD_EVENTS, type PadEvents } from '../core/events.js';
import type { NarrowableGamepad } from '../web/gamepad.js';
import type { Snapshots } from './native-pads.js';
import { currentPads, NO_PADS, watchEvent, watchPads } from './subscriptions.js';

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
