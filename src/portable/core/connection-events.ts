import type { ConnectionEventType } from '../web/gamepad-event.js';
import type { Gamepad } from '../web/gamepad.js';
import type { Hub } from './hub.js';
import type { Pad } from './pad.js';
import type { Demand, Watcher } from './watcher.js';

/** A manager, or the window. */
export interface Audience {
  /** False for a window that was there before us, whose listeners cannot be seen. */
  readonly countsListeners: boolean;
  /** Such a window is told of each pad that was there at the start, and keeps it for a late listener itself. */
  hold?(gamepad: Gamepad): void;
  hasListener(type: ConnectionEventType): boolean;
  dispatch(type: ConnectionEventType, gamepad: Gamepad): void;
}

/** Delivers connections and disconnections to one audience. */
export class ConnectionEvents implements Watcher {
  readonly keepsAlive: boolean;
  readonly #hub: Hub;
  readonly #audience: Audience;
  /**
   * Pads that were there at the start wait for the first listener. In a browser they appear only at the first press,
   * so programs take their time to add one, and under `node --import` they have not even been loaded yet.
   */
  readonly #unannounced: Set<Pad>;

  constructor(hub: Hub, audience: Audience) {
    this.#hub = hub;
    this.#audience = audience;
    this.keepsAlive = audience.countsListeners;
    this.#unannounced = new Set(hub.pads);
    for (const pad of hub.pads) audience.hold?.(pad.live);
    hub.watch(this);
    this.listenersChanged();
  }

  get demand(): Demand {
    const audience = this.#audience;
    return audience.hasListener('gamepadconnected') || audience.hasListener('gamepaddisconnected')
      ? 'connections'
      : 'nothing';
  }

  listenersChanged(): void {
    if (!this.#hub.closed && this.#audience.hasListener('gamepadconnected')) {
      for (const pad of this.#unannounced) this.#send('gamepadconnected', pad);
      this.#unannounced.clear();
    }
    this.#hub.reschedule();
  }

  connected(pad: Pad, isFromStart: boolean): void {
    if (isFromStart) this.#audience.hold?.(pad.live);
    if (isFromStart && !this.#audience.hasListener('gamepadconnected')) this.#unannounced.add(pad);
    else this.#send('gamepadconnected', pad);
  }

  disconnected(pad: Pad): void {
    this.#unannounced.delete(pad);
    this.#send('gamepaddisconnected', pad);
  }

  #send(type: ConnectionEventType, pad: Pad): void {
    this.#hub.queue.pushAsync(() => this.#audience.dispatch(type, pad.live));
  }
}
