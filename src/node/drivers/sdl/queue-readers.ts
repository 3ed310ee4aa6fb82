import { OVERRIDE_PRIORITY } from './hints.js';
import type { Pointer, Sdl } from './library.js';

/** Hints are the one place in SDL where threads can leave each other a note. */
const SHARED_CELLS = 'GAMEPAD_NODE_QUEUE_READERS';

/** Threads share SDL's event queue, and an event that one takes is lost to the others. This tells when that happened. */
export class QueueReaders {
  readonly #sdl: Sdl;
  readonly #lastReader: Pointer;
  readonly #self: number;

  constructor(sdl: Sdl) {
    this.#sdl = sdl;
    // Two integers, never freed: the last reader, and the number of readers so far.
    const cells = sdl.GetHint(SHARED_CELLS) ?? String(sdl.calloc(2n, 4n));
    sdl.SetHintWithPriority(SHARED_CELLS, cells, OVERRIDE_PRIORITY);
    this.#lastReader = BigInt(cells);
    this.#self = sdl.AtomicAdd(this.#lastReader + 4n, 1) + 1;
  }

  /** Call after each read of the queue. */
  anotherHasRead(): boolean {
    return this.#sdl.AtomicSet(this.#lastReader, this.#self) !== this.#self;
  }
}
