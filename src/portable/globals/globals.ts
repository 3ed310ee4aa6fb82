import type { ConnectionEventTarget } from '../core/connection-events.js';
import { GamepadButton } from '../web/gamepad-button.js';
import { CONNECTION_EVENTS, type ConnectionEventType, GamepadEvent } from '../web/gamepad-event.js';
import { GamepadHapticActuator } from '../web/gamepad-haptic-actuator.js';
import { Gamepad } from '../web/gamepad.js';
import { AnimationFrames } from './animation-frames.js';
import { LateListeners } from './late-listeners.js';

type Listener = Parameters<EventTarget['addEventListener']>[1];
type Options = Parameters<EventTarget['addEventListener']>[2];

interface Registration {
  readonly type: string;
  readonly listener: Listener;
  readonly capture: boolean;
  readonly once: boolean;
}

function expand(options: Options): Exclude<Options, boolean | undefined> & { signal?: AbortSignal } {
  return typeof options === 'boolean' ? { capture: options } : (options ?? {});
}

/** An event target that knows whether anyone listens, which decides if the process stays alive. */
class CountingTarget extends EventTarget {
  #registrations: Registration[] = [];
  readonly #changed: () => void;

  constructor(changed: () => void) {
    super();
    this.#changed = changed;
  }

  hasListener(type: string): boolean {
    return this.#registrations.some((registration) => registration.type === type);
  }

  override addEventListener(type: string, listener: Listener, options?: Options): void {
    const { capture = false, once = false, signal } = expand(options);
    super.addEventListener(type, listener, expand(options));
    if (!listener || signal?.aborted || this.#find(type, listener, capture)) return;
    const registration = { type, listener, capture, once };
    this.#registrations.push(registration);
    signal?.addEventListener('abort', () => this.#forget(registration), { once: true });
    this.#changed();
  }

  override removeEventListener(type: string, listener: Listener, options?: Options): void {
    const { capture = false } = expand(options);
    // Node 20 overlooks a plain `true` here.
    super.removeEventListener(type, listener, { capture });
    this.#forget(this.#find(type, listener, capture));
  }

  override dispatchEvent(event: Event): boolean {
    for (const spent of this.#registrations.filter(({ type, once }) => once && type === event.type))
      this.#forget(spent);
    return super.dispatchEvent(event);
  }

  #find(type: string, listener: Listener, capture: boolean): Registration | undefined {
    return this.#registrations.find((it) => it.type === type && it.listener === listener && it.capture === capture);
  }

  #forget(registration: Registration | undefined): void {
    this.#registrations = this.#registrations.filter((other) => other !== registration);
    this.#changed();
  }
}

type Scope = Record<string, unknown>;
type GetGamepads = () => (Gamepad | null)[];

/** Adds browser globals and remembers how to take each one back. */
export class Globals {
  readonly #undo: (() => void)[] = [];
  readonly #getGamepads: GetGamepads;

  constructor(getGamepads: GetGamepads) {
    this.#getGamepads = getGamepads;
    this.#addNavigator(globalThis);
  }

  addWindow(listenersChanged: () => void): ConnectionEventTarget {
    const global = globalThis as Scope;
    this.#addWhereAbsent(global, { window: globalThis });
    const window = global.window as Scope & EventTarget;
    if (!window.navigator) this.#define(window, 'navigator', { value: global.navigator, writable: true });
    else if (window.navigator !== global.navigator) this.#addNavigator(window);

    const frames = new AnimationFrames();
    this.#undo.push(() => frames.cancelAll());
    for (const scope of [global, window]) {
      this.#addWhereAbsent(scope, { Gamepad, GamepadButton, GamepadEvent, GamepadHapticActuator });
      if (scope.requestAnimationFrame) continue;
      this.#addWhereAbsent(scope, { requestAnimationFrame: frames.request, cancelAnimationFrame: frames.cancel });
    }

    const eventWindow =
      typeof window.addEventListener === 'function'
        ? this.#useEventMethods(window)
        : this.#addEventMethods(window, listenersChanged);
    for (const type of CONNECTION_EVENTS) this.#addHandlerAttribute(window, type);
    return eventWindow;
  }

  restore(): void {
    for (const undo of this.#undo.splice(0).reverse()) undo();
  }

  #addNavigator(scope: Scope): void {
    this.#addWhereAbsent(scope, { navigator: {} });
    this.#define(scope.navigator as Scope, 'getGamepads', { value: this.#getGamepads, writable: true });
  }

  #addEventMethods(window: Scope, listenersChanged: () => void): ConnectionEventTarget {
    const target = new CountingTarget(listenersChanged);
    this.#addWhereAbsent(window, {
      addEventListener: target.addEventListener.bind(target),
      removeEventListener: target.removeEventListener.bind(target),
      dispatchEvent: target.dispatchEvent.bind(target),
    });
    return {
      countsListeners: true,
      hasListener: (type) => target.hasListener(type),
      dispatch: (type, gamepad) => target.dispatchEvent(new GamepadEvent(type, { gamepad })),
    };
  }

  #useEventMethods(window: Scope & EventTarget): ConnectionEventTarget {
    // A browser's own events would name pads that getGamepads() no longer lists.
    const muteNative = (event: Event): void => {
      if (event.isTrusted) event.stopImmediatePropagation();
    };
    for (const type of CONNECTION_EVENTS) {
      window.addEventListener(type, muteNative, { capture: true });
      this.#undo.push(() => window.removeEventListener(type, muteNative, { capture: true }));
    }
    // jsdom and its like accept only events of their own class.
    const OwnEvent = (window.Event ?? Event) as typeof Event;
    const createEvent = (type: ConnectionEventType, gamepad: Gamepad): Event =>
      OwnEvent === Event ? new GamepadEvent(type, { gamepad }) : Object.assign(new OwnEvent(type), { gamepad });
    const late = new LateListeners({
      window,
      createEvent: (gamepad) => createEvent('gamepadconnected', gamepad),
      replace: (name, value) => this.#define(window, name, { value, writable: true }),
    });
    return {
      countsListeners: false,
      hasListener: () => true,
      hold: (gamepad) => late.hold(gamepad),
      dispatch(type, gamepad) {
        if (type === 'gamepadconnected') late.noteEvent(gamepad);
        else late.release(gamepad);
        window.dispatchEvent?.(createEvent(type, gamepad));
      },
    };
  }

  #addHandlerAttribute(window: Scope & EventTarget, type: ConnectionEventType): void {
    if (`on${type}` in window) return;
    let handler: ((event: Event) => void) | null = null;
    const listener = (event: Event): void => handler?.call(window, event);
    const set = (value: unknown): void => {
      handler = typeof value === 'function' ? (value as typeof handler) : null;
      if (handler) window.addEventListener(type, listener);
      else window.removeEventListener?.(type, listener);
    };
    // From an object literal, for the names that Web IDL gives an attribute's functions.
    const name = `on${type}`;
    // Not by identity, since a test runner's window is a proxy.
    const requireWindow = (self: object | undefined): void => {
      if (self && !(name in self)) throw new TypeError('Illegal invocation');
    };
    const attribute = Object.getOwnPropertyDescriptor(
      {
        get [name]() {
          requireWindow(this as object | undefined);
          return handler;
        },
        set [name](value: unknown) {
          requireWindow(this as object | undefined);
          set(value);
        },
      },
      name,
    );
    this.#define(window, name, { ...attribute, enumerable: true });
    this.#undo.push(() => set(null));
  }

  #addWhereAbsent(scope: Scope, values: Scope): void {
    for (const [name, value] of Object.entries(values)) {
      if (scope[name] === undefined) this.#define(scope, name, { value, writable: true });
    }
  }

  /** Returns a function that takes it back ahead of `restore`. */
  #define(scope: Scope, name: string, descriptor: PropertyDescriptor): () => void {
    const before = Object.getOwnPropertyDescriptor(scope, name);
    Object.defineProperty(scope, name, { ...descriptor, configurable: true });
    const undo = (): void => {
      // Whatever the program has put there since is no longer ours to remove.
      if (Object.getOwnPropertyDescriptor(scope, name)?.value !== descriptor.value) return;
      if (before) Object.defineProperty(scope, name, before);
      else delete scope[name];
    };
    this.#undo.push(undo);
    return undo;
  }
}
