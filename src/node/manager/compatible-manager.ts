/** What programs that were written for the npm package `gamepad-node` expect of a manager. */
import { aNumber } from '../../portable/checks/arguments.js';
import { debug } from '../../portable/checks/debug.js';
import type { GamepadManagerEvents } from '../../portable/core/events.js';
import { GuardedEmitter, type ListenerOf, type NameOf } from '../../portable/listeners/guarded-emitter.js';
import type { EsMapping, Sourced } from '../../portable/mapping/types.js';

/** By the path of each file that was loaded, the latest last. Every manager obeys them. */
export const additionalEntries = new Map<string, readonly Sourced<EsMapping>[]>();

/** The managers that read hardware and are open. */
export const openManagers = new Set<CompatibleManager>();

type Name = NameOf<GamepadManagerEvents>;
type Listener<Event extends Name> = ListenerOf<GamepadManagerEvents, Event>;

export abstract class CompatibleManager extends GuardedEmitter<GamepadManagerEvents> {
  #maxListeners = 0;
  readonly #warnedOf = new Set<Name>();

  abstract getGamepads(): unknown;
  abstract close(): void;
  /** @internal */
  abstract remap(): void;
  /** @internal */
  abstract recalibrate(): void;
  /** @internal */
  abstract warn(code: 'BAD_MAPPING', message: string): void;

  /** The same as `close()`. */
  destroy(): void {
    this.close();
  }

  /** Reads the devices and delivers the events that are due, as `getGamepads()` does. */
  poll(): void {
    this.getGamepads();
  }

  /** Changes nothing: the manager reads the devices whenever it is asked, and by itself while there is a listener. */
  startPolling(rate?: number): void {
    debug(`startPolling(${rate ?? ''}) changes nothing; the option pollInterval sets a rate`);
  }

  /** Changes nothing: pads stay readable. */
  stopPolling(): void {
    debug('stopPolling() changes nothing; pause() stops input');
  }

  /** Warns, as Node does, once an event has more listeners than this. With 0, the default, there is no limit. */
  setMaxListeners(limit: number): this {
    this.#maxListeners = aNumber(0, Infinity)(limit, 'setMaxListeners: limit');
    return this;
  }

  getMaxListeners(): number {
    return this.#maxListeners;
  }

  prependListener<Event extends Name>(event: Event, listener: Listener<Event>): this {
    return this.addGuarded('prependListener', event, listener);
  }

  prependOnceListener<Event extends Name>(event: Event, listener: Listener<Event>): this {
    return this.addGuarded('prependOnceListener', event, listener);
  }

  /** As `listeners()`, but one that was added for a single call comes in a wrapper that has it as `listener`. */
  rawListeners<Event extends Name>(event: Event): Listener<Event>[] {
    return this.guardsOf(event).map((guard) => (guard.isOnce ? guard : guard.listener) as Listener<Event>);
  }

  /** @internal */
  protected override listenersChanged(): void {
    const limit = this.#maxListeners || Infinity;
    for (const event of this.eventNames()) {
      if (this.listenerCount(event) <= limit || this.#warnedOf.has(event)) continue;
      this.#warnedOf.add(event);
      process.emitWarning(`A GamepadManager has more than ${limit} ${event} listeners.`, 'MaxListenersExceededWarning');
    }
  }
}
