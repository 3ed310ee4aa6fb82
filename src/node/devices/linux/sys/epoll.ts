import { closeSync } from 'node:fs';
import { stopWatching } from '../../../ffi/readable.js';
import { addressOf, lastError, libc, O_CLOEXEC, ownedByNode } from './libc.js';

/** A struct epoll_event is packed on x86, and padded to 16 bytes elsewhere. */
const WORDS = process.arch === 'x64' || process.arch === 'ia32' ? 3 : 4;
const DATA = WORDS - 2;

const [EPOLL_CTL_ADD, EPOLL_CTL_DEL] = [1, 2];
const EPOLLIN = 1;

export const ONLY_WAKES = -1;

/** Asks about many file descriptors in one system call, and is itself readable while any of them is. */
export class Epoll {
  readonly fd = ownedByNode(libc().epoll_create1(O_CLOEXEC));
  readonly #wait = libc().epoll_wait;
  #events = new Int32Array(WORDS);
  #address = addressOf(this.#events);
  #room = 1;
  #size = 0;

  constructor() {
    if (this.fd < 0) throw new Error(`epoll did not start (${lastError()})`);
  }

  /** One that `onlyWakes` is read by somebody else, and is ready as `ONLY_WAKES`. */
  add(fd: number, onlyWakes: boolean = false): void {
    if (this.#control(EPOLL_CTL_ADD, fd, onlyWakes ? ONLY_WAKES : fd) < 0)
      throw new Error(`it cannot be watched (${lastError()})`);
    if (++this.#size <= this.#room) return;
    this.#room *= 2;
    this.#events = new Int32Array(this.#room * WORDS);
    this.#address = addressOf(this.#events);
  }

  delete(fd: number): void {
    if (this.#control(EPOLL_CTL_DEL, fd) === 0) this.#size--;
  }

  /** How many are readable or have failed. Never waits. */
  countReady(): number {
    return this.#wait(this.fd, this.#address, this.#room, 0);
  }

  ready(at: number): number {
    return this.#events[at * WORDS + DATA]!;
  }

  close(): void {
    stopWatching(this.fd);
    closeSync(this.fd);
  }

  #control(operation: number, fd: number, name: number = fd): number {
    const event = new Int32Array(WORDS);
    event[0] = EPOLLIN;
    event[DATA] = name;
    return libc().epoll_ctl(this.fd, operation, fd, event);
  }
}
