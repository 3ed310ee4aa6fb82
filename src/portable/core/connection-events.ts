import type { ConnectionEventType } from '../web/gamepad-event.js';
import type { Gamepad } from '../web/gamepad.js';
import type { Demand, Hub, Watcher } from './hub.js';
import type { Pad } from './pad.js';

/** A manager, or the window. */
export interface ConnectionEventTarget {
  /** False for a window that was there before us, whose listeners cannot be seen. */
  readonly countsListeners: boolean;
  /** Such a window is told of each pad that was there at the start, and keeps it for a late listener itself. */
  hold?(gamepad: Gamepad): void;
  hasListener(type: ConnectionEventType): boolean;
  dispatch(type: ConnectionEventType, gamepad: Gamepad): void;
}

/** Delivers connections and disconnections to one target. */
export class ConnectionEvents implements Watcher {
  readonly keepsAlive: boolean;
  readonly #hub: Hub;
  readonly #target: ConnectionEventTarget;
  /**
   * Pads that were there at the start wait for the first listener. In a browser they appear only at the first press,
   * so programs take their time to add one, and under `node --import` they have not even been loaded yet.
   */
  readonly #unannounced: Set<Pad>;

  constructor(hub: Hub, target: ConnectionEventTarget) {
    this.#hub = hub;
    this.#target = target;
    this.keepsAlive = target.countsListeners;
    this.#unannounced = new Set(hub.pads);
    for (const pad of hub.pads) target.hold?.(pad.live);
    hub.watch(this);
    this.listenersChanged();
  }

  get demand(): Demand {
    const target = this.#target;
    return target.hasListener('gamepadconnected') || target.hasListener('gamepaddisconnected')
      ? 'connections'
      : 'nothing';
  }

  listenersChanged(): void {
    if (!this.#hub.closed && this.#target.hasListener('gamepadconnected')) {
      for (const pad of this.#unannounced) this.#send('gamepadconnected', pad);
      this.#unannounced.clear();
    }
    this.#hub.reschedule();
  }

  connected(pad: Pad, isFromStart: boolean): void {
    if (isFromStart) this.#target.hold?.(pad.live);
    if (isFromStart && !this.#target.hasListener('gamepadconnected')) this.#unannounced.add(pad);
    else this.#send('gamepadconnected', pad);
  }

  disconnected(pad: Pad): void {
    this.#unannounced.delete(pad);
    this.#send('gamepaddisconnected', pad);
  }

  #send(type: ConnectionEventType, pad: Pad): void {
    this.#hub.queue.pushAsync(() => this.#target.dispatch(type, pad.live));
  }
}
