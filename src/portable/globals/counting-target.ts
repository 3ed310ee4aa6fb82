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
export class CountingTarget extends EventTarget {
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
