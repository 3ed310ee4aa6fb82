import { EventEmitter } from 'eventemitter3';
import { invalid, oneOf } from '../checks/arguments.js';
import { reportError } from './report-error.js';

type Listener = (this: unknown, ...values: unknown[]) => void;

const guards = new WeakMap<Listener, Listener>();
const originals = new WeakMap<Listener, Listener>();

function guard(listener: Listener): Listener {
  let guarded = guards.get(listener);
  if (!guarded) {
    guarded = function (...values) {
      try {
        listener.apply(this, values);
      } catch (error) {
        reportError(error);
      }
    };
    guards.set(listener, guarded);
    originals.set(guarded, listener);
  }
  return guarded;
}

type NameOf<Events extends object> = EventEmitter.EventNames<Events>;
type ListenerOf<Events extends object, Name extends NameOf<Events>> = EventEmitter.EventListener<Events, Name>;

/** An emitter where a listener that throws stops no other, and a mistyped event name is an error. */
export class GuardedEmitter<Events extends object> extends EventEmitter<Events> {
  readonly #names: readonly string[];

  constructor(names: readonly (keyof Events & string)[]) {
    super();
    this.#names = names;
  }

  /** @internal Runs after every change to the listeners. */
  protected listenersChanged(): void {}

  override on<Name extends NameOf<Events>>(event: Name, listener: ListenerOf<Events, Name>, context?: unknown): this {
    return this.#add('on', event, listener, context);
  }

  override addListener<Name extends NameOf<Events>>(
    event: Name,
    listener: ListenerOf<Events, Name>,
    context?: unknown,
  ): this {
    return this.#add('on', event, listener, context);
  }

  override once<Name extends NameOf<Events>>(event: Name, listener: ListenerOf<Events, Name>, context?: unknown): this {
    return this.#add('once', event, listener, context);
  }

  override removeListener<Name extends NameOf<Events>>(
    event: Name,
    listener?: ListenerOf<Events, Name>,
    context?: unknown,
    once?: boolean,
  ): this {
    super.removeListener(event, (guards.get(listener as Listener) ?? listener) as typeof listener, context, once);
    this.listenersChanged();
    return this;
  }

  override off<Name extends NameOf<Events>>(
    event: Name,
    listener?: ListenerOf<Events, Name>,
    context?: unknown,
    once?: boolean,
  ): this {
    return this.removeListener(event, listener, context, once);
  }

  override removeAllListeners(event?: NameOf<Events>): this {
    super.removeAllListeners(event);
    this.listenersChanged();
    return this;
  }

  override listeners<Name extends NameOf<Events>>(event: Name): ListenerOf<Events, Name>[] {
    return super.listeners(event).map((guarded) => originals.get(guarded as Listener) as typeof guarded);
  }

  #add<Name extends NameOf<Events>>(
    method: 'on' | 'once',
    event: Name,
    listener: ListenerOf<Events, Name>,
    context: unknown,
  ): this {
    // Node's events.once() and events.on() also listen for "error".
    if (event !== 'error') oneOf(this.#names)(event, `${method}: event`);
    if (typeof listener !== 'function') throw invalid(`${method}: listener`, 'a function', listener);
    super[method](event, guard(listener as Listener) as typeof listener, context);
    this.listenersChanged();
    return this;
  }
}
