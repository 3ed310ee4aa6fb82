import { canWatch } from '../../../system/readable.js';
import { handles, windows } from './kernel32.js';

const [MAXIMUM_WAIT_OBJECTS, INFINITE] = [64, 0xffffffff];

/** The first breaks off a wait. None is ever closed, which must not happen under a wait, so they are used again. */
const all: number[] = [];
const free: number[] = [];

/** Lets a program sleep until a HID device has input: a thread of the pool waits for the events that their reads set. */
export class InputEvents {
  inUse = 0;
  readonly #listeners = new Set<() => void>();
  #isWaiting = false;

  /** 0 if there is none to be had. A worker gets none, since it could not be terminated during a wait. */
  take(): number {
    const create = (isManualReset: number): number => windows().CreateEventW(null, isManualReset, 0, null);
    if (!canWatch() || (free.length === 0 && all.length === MAXIMUM_WAIT_OBJECTS)) return 0;
    if (all.length === 0) all.push(create(0));
    if (free.length === 0) free.push((all[all.length] = create(1)));
    this.inUse++;
    this.#breakOff();
    return free.pop()!;
  }

  giveBack(event: number): void {
    if (event === 0) return;
    windows().ResetEvent(event);
    free.push(event);
    this.inUse--;
  }

  readonly watch = (wake: () => void): (() => void) => {
    this.#listeners.add(wake);
    void this.#wait();
    return () => void (this.#listeners.delete(wake) && this.#breakOff());
  };

  /** The process cannot exit while the thread waits. */
  close(): void {
    this.#listeners.clear();
    this.#breakOff();
  }

  #breakOff(): void {
    if (this.#isWaiting) windows().SetEvent(all[0]!);
  }

  async #wait(): Promise<void> {
    if (this.#isWaiting) return;
    this.#isWaiting = true;
    while (this.#listeners.size > 0) {
      await windows().WaitForMultipleObjects.later(all.length, handles(...all), 0, INFINITE);
      for (const wake of this.#listeners) wake();
    }
    this.#isWaiting = false;
  }
}
