import type { EventEmitter } from 'eventemitter3';
import { ConnectionEvents } from './connection-events.js';
import type { PadEvents } from './events.js';
import type { Hub } from './hub.js';
import { InputEvents } from './input-events.js';

/** Has an emitter send all of a hub's pad events. */
export class EmitterEvents {
  readonly #hub: Hub;
  readonly #watchers: readonly [InputEvents, ConnectionEvents];

  constructor(hub: Hub, emitter: Pick<EventEmitter<PadEvents>, 'emit' | 'listenerCount'>) {
    this.#hub = hub;
    this.#watchers = [
      new InputEvents(hub, emitter),
      new ConnectionEvents(hub, {
        countsListeners: true,
        hasListener: (type) => emitter.listenerCount(type) > 0,
        dispatch: (type, gamepad) => emitter.emit(type, { gamepad }),
      }),
    ];
    this.listenersChanged();
  }

  listenersChanged(): void {
    for (const watcher of this.#watchers) watcher.listenersChanged();
  }

  stop(): void {
    for (const watcher of this.#watchers) this.#hub.unwatch(watcher);
  }
}
