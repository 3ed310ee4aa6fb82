import { reportError } from '../util/debug.js';
import type { Gamepad } from '../web/gamepad.js';

type Listener = Parameters<EventTarget['addEventListener']>[1];
type Options = Parameters<EventTarget['addEventListener']>[2];

interface Registration {
  readonly listener: Listener;
  readonly options: Options;
}

export interface WatchedWindow {
  readonly window: EventTarget;
  createEvent(gamepad: Gamepad): Event;
  /** Puts a method on the window until the returned function is called. */
  replace(name: string, method: unknown): () => void;
}

const TYPE = 'gamepadconnected';

const settingsOf = (options: Options): { capture?: boolean; once?: boolean; signal?: AbortSignal } =>
  typeof options === 'boolean' ? { capture: options } : (options ?? {});

/**
 * Announces the pads that were there at the start to the first listener on a window such as jsdom's, however late it comes.
 * Such a window may have listeners that cannot be seen, so the real event is sent at once, and a late one is called directly.
 */
export class LateListeners {
  readonly #watched: WatchedWindow;
  /** The pads that no listener is known to have heard of, and whether their real event has been sent. */
  readonly #waiting = new Map<Gamepad, boolean>();
  #registrations: Registration[] = [];
  #undo: (() => void)[] = [];

  constructor(watched: WatchedWindow) {
    this.#watched = watched;
  }

  hold(gamepad: Gamepad): void {
    if (this.#waiting.size === 0) this.#watch();
    this.#waiting.set(gamepad, false);
  }

  /** Call just before a pad's real connect event is sent. */
  noteEvent(gamepad: Gamepad): void {
    if (this.#active.length > 0) this.release(gamepad);
    else if (this.#waiting.has(gamepad)) this.#waiting.set(gamepad, true);
  }

  release(gamepad: Gamepad): void {
    if (!this.#waiting.delete(gamepad) || this.#waiting.size > 0) return;
    for (const undo of this.#undo.splice(0)) undo();
    this.#registrations = [];
  }

  get #active(): Registration[] {
    return this.#registrations.filter(({ options }) => !settingsOf(options).signal?.aborted);
  }

  #watch(): void {
    const { window } = this.#watched;
    const [add, remove] = [window.addEventListener.bind(window), window.removeEventListener.bind(window)];
    const forget = (listener: Listener, options: Options): void => {
      const isSame = (it: Registration): boolean =>
        it.listener === listener && !settingsOf(it.options).capture === !settingsOf(options).capture;
      this.#registrations = this.#registrations.filter((it) => !isSame(it));
    };
    this.#undo = [
      this.#watched.replace('addEventListener', (type: string, listener: Listener, options?: Options): void => {
        add(type, listener, options);
        if (type !== TYPE || !listener) return;
        forget(listener, options);
        this.#registrations.push({ listener, options });
        queueMicrotask(() => this.#announce());
      }),
      this.#watched.replace('removeEventListener', (type: string, listener: Listener, options?: Options): void => {
        remove(type, listener, options);
        if (type === TYPE) forget(listener, options);
      }),
    ];
  }

  #announce(): void {
    const missed = this.#active.length > 0 ? [...this.#waiting].filter(([, wasSent]) => wasSent) : [];
    for (const [gamepad] of missed) {
      for (const registration of this.#active) if (gamepad.connected) this.#call(registration, gamepad);
      this.release(gamepad);
    }
  }

  #call({ listener, options }: Registration, gamepad: Gamepad): void {
    const { window } = this.#watched;
    const event = this.#watched.createEvent(gamepad);
    Object.defineProperties(event, { target: { value: window }, currentTarget: { value: window } });
    if (settingsOf(options).once) window.removeEventListener(TYPE, listener, options);
    try {
      if (typeof listener === 'function') listener.call(window, event);
      else listener.handleEvent(event);
    } catch (error) {
      reportError(error);
    }
  }
}
