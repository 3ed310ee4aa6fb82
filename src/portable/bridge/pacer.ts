/** A quarter of what a server allows, so that one whose event loop stalls for a while still takes the backlog. */
const MESSAGES_A_SECOND = 250;
const BURST = 100;

interface Command {
  send(): void;
  /** Called in place of `send` if a later command makes this one pointless. */
  drop?(): void;
}

/** Keeps a receiver's commands under a server's rate. While they must wait, only the latest for each purpose is kept. */
export class Pacer {
  readonly #waiting = new Map<string, Command>();
  #allowance = BURST;
  #countedAt = performance.now();
  #timer: ReturnType<typeof setTimeout> | undefined;

  add(purpose: string, command: Command): void {
    const superseded = this.#waiting.get(purpose);
    this.#waiting.set(purpose, command);
    superseded?.drop?.();
    if (this.#timer === undefined) this.#flush();
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#waiting.clear();
  }

  readonly #flush = (): void => {
    const now = performance.now();
    this.#allowance = Math.min(BURST, this.#allowance + ((now - this.#countedAt) * MESSAGES_A_SECOND) / 1000);
    this.#countedAt = now;
    this.#timer = undefined;
    for (const [purpose, command] of this.#waiting) {
      if (this.#allowance < 1) return void (this.#timer = setTimeout(this.#flush, 1000 / MESSAGES_A_SECOND));
      this.#allowance--;
      this.#waiting.delete(purpose);
      command.send();
    }
  };
}
