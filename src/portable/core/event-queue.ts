/** Holds the user's callbacks until no driver is in the middle of a poll, and then runs them in order. */
export class EventQueue {
  #tasks: (() => void)[] = [];
  #next = 0;
  /** The first task that must wait for a microtask, as must all after it. */
  #barrier = Infinity;
  #flushing = false;
  #scheduled = false;
  #isFlushComing = false;

  /** `task` must not throw. */
  push(task: () => void): void {
    this.#tasks.push(task);
    if (!this.#isFlushComing) this.#schedule();
  }

  /** For a task that must not run before the current synchronous code has ended. */
  pushAsync(task: () => void): void {
    this.#barrier = Math.min(this.#barrier, this.#tasks.length);
    this.#tasks.push(task);
    this.#schedule();
  }

  /** Runs `poll`, and then the tasks that are due. Tasks that this poll adds need no microtask, which is slow to queue. */
  flushAfter(poll: () => void): void {
    this.#isFlushComing = true;
    try {
      poll();
    } finally {
      this.#isFlushComing = false;
      if (this.#tasks.length > 0) this.flush();
    }
  }

  flush(): void {
    if (this.#flushing) return;
    this.#flushing = true;
    while (this.#next < Math.min(this.#tasks.length, this.#barrier)) this.#tasks[this.#next++]!();
    if (this.#next === this.#tasks.length) this.clear();
    this.#flushing = false;
  }

  clear(): void {
    this.#tasks = [];
    this.#next = 0;
    this.#barrier = Infinity;
  }

  #schedule(): void {
    if (!this.#scheduled) queueMicrotask(this.#flushAll);
    this.#scheduled = true;
  }

  readonly #flushAll = (): void => {
    this.#scheduled = false;
    this.#barrier = Infinity;
    this.flush();
  };
}
