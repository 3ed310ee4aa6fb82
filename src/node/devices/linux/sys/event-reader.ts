import { EVENT_BODY, EVENT_SIZE } from './input.js';
import { type Address, addressOf, libc, wouldBlock } from './libc.js';

const WORDS = EVENT_SIZE / 4;
const BODY = EVENT_BODY / 4;

/** The events that a file descriptor held, read in place so that it allocates nothing. */
export class EventReader {
  length = 0;
  readonly #fd: number;
  readonly #read = libc().readTo;
  #words = new Int32Array(64 * WORDS);
  #address = addressOf(this.#words);
  #room = 64;

  constructor(fd: number) {
    this.#fd = fd;
  }

  /** Takes all that is waiting. Returns false if the device is gone. */
  fill(): boolean {
    this.length = 0;
    for (let free = this.#address; ; free = this.#grow()) {
      const size = this.#read(this.#fd, free, (this.#room - this.length) * EVENT_SIZE);
      if (size < 0) return wouldBlock();
      this.length += (size / EVENT_SIZE) | 0;
      if (this.length < this.#room) return true;
    }
  }

  kind(event: number): number {
    return this.#words[event * WORDS + BODY]! & 0xffff;
  }

  code(event: number): number {
    return this.#words[event * WORDS + BODY]! >>> 16;
  }

  value(event: number): number {
    return this.#words[event * WORDS + BODY + 1]!;
  }

  /** In milliseconds. */
  time(event: number): number {
    return this.#words[event * WORDS]! * 1e3 + this.#words[event * WORDS + BODY / 2]! / 1e3;
  }

  /** Returns the address of the new, free part. */
  #grow(): Address {
    const full = this.#words;
    this.#room *= 2;
    this.#words = new Int32Array(this.#room * WORDS);
    this.#words.set(full);
    this.#address = addressOf(this.#words);
    return addressOf(this.#words, full.byteLength);
  }
}
