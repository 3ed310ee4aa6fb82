import { stopWatching } from '../system/readable.js';
import { addressOf, CLOSE_ON_EXEC, lastError, libc } from './libc.js';

/** A struct epoll_event is packed on x86, and padded to 16 bytes elsewhere. */
const WORDS = process.arch === 'x64' || process.arch === 'ia32' ? 3 : 4;
const DATA = WORDS - 2;

const ADD = 1;
const DELETE = 2;
const READABLE = 1;

export const ONLY_WAKES = -1;

/** Asks about many descriptors in one system call, and is itself readable while any of them is. */
export class DescriptorSet {
  readonly descriptor = libc().epoll_create1(CLOSE_ON_EXEC);
  readonly #wait = libc().epoll_wait;
  #events = new Int32Array(WORDS);
  #address = addressOf(this.#events);
  #room = 1;
  #size = 0;

  constructor() {
    if (this.descriptor < 0) throw new Error(`epoll did not start (${lastError()})`);
  }

  /** One that `onlyWakes` is read by somebody else, and is ready as `ONLY_WAKES`. */
  add(descriptor: number, onlyWakes: boolean = false): void {
    if (this.#control(ADD, descriptor, onlyWakes ? ONLY_WAKES : descriptor) < 0)
      throw new Error(`it cannot be watched (${lastError()})`);
    if (++this.#size <= this.#room) return;
    this.#room *= 2;
    this.#events = new Int32Array(this.#room * WORDS);
    this.#address = addressOf(this.#events);
  }

  delete(descriptor: number): void {
    if (this.#control(DELETE, descriptor) === 0) this.#size--;
  }

  /** How many are readable or have failed. Never waits. */
  countReady(): number {
    return this.#wait(this.descriptor, this.#address, this.#room, 0);
  }

  ready(at: number): number {
    return this.#events[at * WORDS + DATA]!;
  }

  close(): void {
    stopWatching(this.descriptor);
    libc().close(this.descriptor);
  }

  #control(operation: number, descriptor: number, name: number = descriptor): number {
    const event = new Int32Array(WORDS);
    event[0] = READABLE;
    event[DATA] = name;
    return libc().epoll_ctl(this.descriptor, operation, descriptor, event);
  }
}
