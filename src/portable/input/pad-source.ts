import type { Demand, Hub, Watcher } from '../core/hub.js';
import type { Pad } from '../core/pad.js';
import { currentHub } from '../globals/browser-pads.js';

export type PadListener = Required<Pick<Watcher, 'disconnected' | 'reported'>> &
  Pick<Watcher, 'detailsChanged' | 'closed'> & { connected(pad: Pad): void };

/** Follows the given hub, or else whichever is installed, or else the runtime's own `navigator.getGamepads`. */
export class PadSource {
  hub: Hub | null = null;
  readonly #chosen: Hub | undefined;
  readonly #watcher: PadListener & { demand: Demand; keepsAlive: true };
  #isClosed = false;

  constructor(hub: Hub | undefined, listener: PadListener) {
    this.#chosen = hub;
    this.#watcher = { ...listener, demand: 'nothing', keepsAlive: true };
  }

  poll(): void {
    if (this.#isClosed) return;
    const hub = this.#chosen ?? currentHub();
    // First, so that what was pressed before we followed it counts as found, and not as input.
    hub.poll();
    if (hub !== this.hub) this.#follow(hub);
  }

  /** Has the hub poll by itself, for a program that waits instead of calling `update()`. */
  setWaiting(isWaiting: boolean): void {
    this.#watcher.demand = isWaiting ? 'input' : 'nothing';
    this.hub?.reschedule();
  }

  close(): void {
    this.#isClosed = true;
    this.#follow(null);
  }

  #follow(hub: Hub | null): void {
    this.hub?.unwatch(this.#watcher);
    for (const pad of this.hub?.pads ?? []) this.#watcher.disconnected(pad);
    this.hub = hub;
    for (const pad of hub?.pads ?? []) this.#watcher.connected(pad);
    hub?.watch(this.#watcher);
  }
}
