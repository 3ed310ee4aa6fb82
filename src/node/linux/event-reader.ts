import { EVENT_BODY, EVENT_SIZE } from './evdev.js';
import { libc, wouldBlock } from './libc.js';

const WORDS = EVENT_SIZE / 4;
const BODY = EVENT_BODY / 4;

/** The events that a descriptor held, read in place so that it allocates nothing. */
export class EventReader {
  length = 0;
  readonly #descriptor: number;
  readonly #read = libc().read;
  #words = new Int32Array(64 * WORDS);

  constructor(descriptor: number) {
    this.#descriptor = descriptor;
  }

  /** Takes all that is waiting. Returns false if the device is gone. */
  fill(): boolean {
    this.length = 0;
    for (let free = this.#words; ; free = this.#grow()) {
      const size = this.#read(this.#descriptor, free, free.byteLength);
      if (size < 0) return wouldBlock();
      this.length += size / EVENT_SIZE;
      if (size < free.byteLength) return true;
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

  /** Returns the new, free part. */
  #grow(): Int32Array<ArrayBuffer> {
    const full = this.#words;
    this.#words = new Int32Array(full.length * 2);
    this.#words.set(full);
    return this.#words.subarray(full.length);
  }
}
