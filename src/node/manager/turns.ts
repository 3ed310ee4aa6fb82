import { clearImmediate, setImmediate } from 'node:timers';

/** After this many polls with no turn of the event loop, the game's loop is taken to be one that never yields. */
const MAX_POLLS = 2;

/** A frame loop has made this many polls, on average no more than so many milliseconds apart. */
const [LOOP_POLLS, LOOP_GAP] = [20, 50];

/** Runs long jobs one step in each turn of the event loop, so that a frame that is due comes in between. */
export class Turns<Key> {
  readonly #jobs = new Map<Key, Generator<void>>();
  #immediate: NodeJS.Immediate | undefined;
  #polls = 0;
  #pollsAtStep = 0;
  #askedAt = performance.now();

  /** Whether a frame loop has run since this was last asked. Any other program has no frame to drop, and may look only once. */
  areWorthTaking(): boolean {
    const [polls, elapsed] = [this.#polls, performance.now() - this.#askedAt];
    [this.#polls, this.#pollsAtStep, this.#askedAt] = [0, 0, this.#askedAt + elapsed];
    return this.#jobs.size > 0 || (polls >= LOOP_POLLS && elapsed <= polls * LOOP_GAP);
  }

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
    if (++this.#polls > this.#pollsAtStep + MAX_POLLS && this.#immediate) this.#step();
  }

  readonly #step = (): void => {
    clearImmediate(this.#immediate);
    this.#pollsAtStep = this.#polls;
    const [[key, job] = []] = this.#jobs;
    if (job?.next().done) this.#jobs.delete(key!);
    this.#immediate = this.#jobs.size > 0 ? setImmediate(this.#step) : undefined;
  };
}
