import { EventEmitter } from 'eventemitter3';
import { invalid, oneOf } from './arguments.js';
import { reportError } from './debug.js';

type Listener = (this: unknown, ...values: unknown[]) => void;

/** What the emitter holds in a listener's place. */
export interface Guard extends Listener {
  readonly listener: Listener;
  readonly context: unknown;
  readonly isOnce: boolean;
}

export type NameOf<Events extends object> = EventEmitter.EventNames<Events>;
export type ListenerOf<Events extends object, Name extends NameOf<Events>> = EventEmitter.EventListener<Events, Name>;

/** An emitter where a listener that throws stops no other, and a mistyped event name is an error. */
export class SafeEmitter<Events extends object> extends EventEmitter<Events> {
  readonly #names: readonly string[];

  constructor(names: readonly (keyof Events & string)[]) {
    super();
    this.#names = names;
  }

  /** @internal Runs after every change to the listeners. */
  protected listenersChanged(): void {}

  override on<Name extends NameOf<Events>>(event: Name, listener: ListenerOf<Events, Name>, context?: unknown): this {
    return this.addGuarded('on', event, listener, context);
  }

  override addListener<Name extends NameOf<Events>>(
    event: Name,
    listener: ListenerOf<Events, Name>,
    context?: unknown,
  ): this {
    return this.addGuarded('on', event, listener, context);
  }

  override once<Name extends NameOf<Events>>(event: Name, listener: ListenerOf<Events, Name>, context?: unknown): this {
    return this.addGuarded('once', event, listener, context);
  }

  override removeListener<Name extends NameOf<Events>>(
    event: Name,
    listener?: ListenerOf<Events, Name>,
    context?: unknown,
    once?: boolean,
  ): this {
    const given: unknown = listener;
    const isMeant = (guard: Guard): boolean =>
      !given ||
      guard === given ||
      (guard.listener === given && (!once || guard.isOnce) && (!context || (guard.context ?? this) === context));
    for (const guard of this.guardsOf(event).filter(isMeant))
      super.removeListener(event, guard as Listener as typeof listener);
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
    return this.guardsOf(event).map(({ listener }) => listener as ListenerOf<Events, Name>);
  }

  /** @internal */
  protected guardsOf(event: NameOf<Events>): Guard[] {
    return super.listeners(event) as unknown as Guard[];
  }

  /** @internal */
  protected addGuarded<Name extends NameOf<Events>>(
    method: 'on' | 'once' | 'prependListener' | 'prependOnceListener',
    event: Name,
    given: ListenerOf<Events, Name>,
    context?: unknown,
  ): this {
    // Node's events.once() and events.on() also listen for "error".
    if (event !== 'error') oneOf(this.#names)(event, `${method}: event`);
    if (typeof given !== 'function') throw invalid(`${method}: listener`, 'a function', given);
    const listener = given as Listener;
    const isOnce = method === 'once' || method === 'prependOnceListener';
    const call: Listener = (...values) => {
      if (isOnce) this.removeListener(event, call as typeof given);
      try {
        listener.apply(context || this, values);
      } catch (error) {
        reportError(error);
      }
    };
    // eventemitter3 only appends, so a listener goes first by adding the others again.
    const later = method.startsWith('prepend') ? this.guardsOf(event) : [];
    if (later.length > 0) super.removeAllListeners(event);
    const guards: Listener[] = [Object.assign(call, { listener, context, isOnce }), ...later];
    for (const guard of guards) super.on(event, guard as typeof given);
    this.listenersChanged();
    return this;
  }
}
