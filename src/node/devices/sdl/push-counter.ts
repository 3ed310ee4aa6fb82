import type { Pointer, Sdl } from './library.js';

/** Below the 32,768 at which a semaphore stops counting on Windows. */
const RENEW_AT = 16_384;

/**
 * Counts the events that are pushed to SDL's queue, whether or not they reach us: a full queue drops them, and another
 * thread can take them. SDL calls an event watch with its user data first, so SDL_SemPost itself serves as one. A watch
 * in JavaScript would deadlock on any other thread that posts an event.
 */
export class PushCounter {
  readonly #sdl: Sdl;
  #semaphore: Pointer | null = null;
  #counted = 0;

  constructor(sdl: Sdl) {
    this.#sdl = sdl;
    this.#start();
  }

  /** How many there were since the last call. Infinity if too many to say. */
  take(): number {
    const total = this.#sdl.SemValue(this.#semaphore);
    const count = total - this.#counted;
    this.#counted = total;
    if (total < RENEW_AT) return count;
    this.close();
    this.#start();
    return Infinity;
  }

  close(): void {
    this.#sdl.DelEventWatch(this.#sdl.semPost, this.#semaphore);
    this.#sdl.DestroySemaphore(this.#semaphore);
  }

  #start(): void {
    this.#counted = 0;
    this.#semaphore = this.#sdl.CreateSemaphore(0);
    this.#sdl.AddEventWatch(this.#sdl.semPost, this.#semaphore);
  }
}
