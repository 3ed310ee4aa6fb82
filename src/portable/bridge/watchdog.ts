const [SECOND_LOOK, PUNCTUAL] = [20, 3];

/** Node reads its sockets and ports between timers and immediates. A browser has no immediates. */
const afterReading = (globalThis as { setImmediate?: (run: () => void) => void }).setImmediate ?? setTimeout;

/**
 * Notices that the other side has gone silent. After our own event loop was blocked, timers run before messages are read.
 * So silence counts only if a second look, which comes after they have been read, finds nothing new.
 */
export class Watchdog {
  readonly #patience: number;
  readonly #wentSilent: () => void;
  #heardAt = 0;
  /** Undefined while it is not running. */
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(patience: number, wentSilent: () => void) {
    this.#patience = patience;
    this.#wentSilent = wentSilent;
  }

  /** Starts it, if it is not running. */
  heard(): void {
    this.#heardAt = performance.now();
    if (this.#timer === undefined) this.#after(this.#patience, () => this.#look());
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  #look(): void {
    const heardAt = this.#heardAt;
    const left = heardAt + this.#patience - performance.now();
    if (left > 0) return this.#after(left, () => this.#look());
    const lateAt = performance.now() + SECOND_LOOK + PUNCTUAL;
    const lookAgain = (): void => {
      if (this.#timer !== timer) return;
      if (this.#heardAt !== heardAt) return this.#look();
      this.stop();
      this.#wentSilent();
    };
    // A timer that is on time shows that the loop has been idle, and so has read its messages.
    this.#after(SECOND_LOOK, () => (performance.now() < lateAt ? lookAgain() : void afterReading(lookAgain)));
    const timer = this.#timer;
  }

  #after(delay: number, run: () => void): void {
    (this.#timer = setTimeout(run, delay)).unref?.();
  }
}
