import { invalid } from '../util/arguments.js';
import { reportError } from '../util/debug.js';

const FRAME_TIME = 1000 / 60;

/** How early a timer can run. */
const SLACK = 2;

type FrameCallback = (time: number) => void;

/** A test runner can put fake timers in the place of these, and take them away again with whatever they had pending. */
const original = { setTimeout, setInterval, clearInterval };

/** `requestAnimationFrame` at 60 Hz. Its timer exists only while a frame is pending. */
export class AnimationFrames {
  readonly #callbacks = new Map<number, FrameCallback>();
  #lastHandle = 0;
  #lastFrame = -1;
  /** `madeBy` is the `setTimeout` of the time. */
  #timer: { readonly madeBy: unknown; readonly cancel: () => void } | undefined;

  readonly request = (callback: FrameCallback): number => {
    if (typeof callback !== 'function') throw invalid('requestAnimationFrame: callback', 'a function', callback);
    this.#callbacks.set(++this.#lastHandle, callback);
    if (this.#timer?.madeBy !== setTimeout || setTimeout !== original.setTimeout) this.#schedule();
    return this.#lastHandle;
  };

  readonly cancel = (handle: number): void => {
    this.#callbacks.delete(handle);
    if (this.#callbacks.size === 0) this.cancelAll();
  };

  cancelAll(): void {
    this.#callbacks.clear();
    this.#stopTimer();
  }

  /** Frames sit on a fixed grid, so neither slow callbacks nor early timers change the rate. */
  #schedule(): void {
    this.#stopTimer();
    const now = performance.now();
    const frame = Math.max(this.#lastFrame + 1, Math.floor(now / FRAME_TIME) + 1);
    // The clock has been put back, or does not move with the timers.
    const isOffGrid = frame * FRAME_TIME - now > FRAME_TIME + SLACK;
    const run = (): void => this.#run(isOffGrid ? Math.ceil(performance.now() / FRAME_TIME) : frame);
    const [madeBy, clear] = [setTimeout, clearTimeout];
    const timer = madeBy(run, isOffGrid ? FRAME_TIME : frame * FRAME_TIME - now);
    const stopWatching = madeBy === original.setTimeout ? null : this.#watchForRealTime(madeBy);
    this.#timer = { madeBy, cancel: () => (clear(timer), stopWatching?.()) };
  }

  #watchForRealTime(fake: unknown): () => void {
    const { setInterval: start, clearInterval: stop } = original;
    const watch = start(() => setTimeout !== fake && this.#schedule(), FRAME_TIME);
    watch.unref?.();
    return () => stop(watch);
  }

  #stopTimer(): void {
    this.#timer?.cancel();
    this.#timer = undefined;
  }

  #run(frame: number): void {
    this.#stopTimer();
    this.#lastFrame = frame;
    const time = performance.now();
    const lastDue = this.#lastHandle;
    for (const [handle, callback] of this.#callbacks) {
      if (handle > lastDue) break;
      this.#callbacks.delete(handle);
      try {
        callback(time);
      } catch (error) {
        reportError(error);
      }
    }
  }
}
