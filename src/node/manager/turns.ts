import { clearImmediate, setImmediate } from 'node:timers';

/** After this many polls with no turn of the event loop, the game's loop is taken to be one that never yields. */
const MAX_POLLS = 2;

/** Runs long jobs one step in each turn of the event loop, so that a frame that is due comes in between. */
export class Turns<Key> {
  readonly #jobs = new Map<Key, Generator<void>>();
  #immediate: NodeJS.Immediate | undefined;
  #polls = 0;

  add(key: Key, job: Generator<void>): void {
    this.#jobs.set(key, job);
    this.#immediate ??= setImmediate(this.#step);
  }

  cancel(key: Key): void {
    this.#jobs.get(key)?.return(undefined);
    this.#jobs.delete(key);
  }

  cancelAll(): void {
    for (const key of this.#jobs.keys()) this.cancel(key);
  }

  polled(): void {
    if (this.#immediate && ++this.#polls > MAX_POLLS) this.#step();
  }

  readonly #step = (): void => {
    clearImmediate(this.#immediate);
    this.#polls = 0;
    const [[key, job] = []] = this.#jobs;
    if (job?.next().done) this.#jobs.delete(key!);
    this.#immediate = this.#jobs.size > 0 ? setImmediate(this.#step) : undefined;
  };
}
