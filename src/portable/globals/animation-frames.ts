import { invalid } from '../checks/arguments.js';
import { reportError } from '../listeners/report-error.js';

const FRAME_TIME = 1000 / 60;

type FrameCallback = (time: number) => void;

/** `requestAnimationFrame` at 60 Hz. Its timer exists only while a frame is pending. */
export class AnimationFrames {
  readonly #callbacks = new Map<number, FrameCallback>();
  #lastHandle = 0;
  #lastFrame = -1;
  #timer: ReturnType<typeof setTimeout> | undefined;

  readonly request = (callback: FrameCallback): number => {
    if (typeof callback !== 'function') throw invalid('requestAnimationFrame: callback', 'a function', callback);
    this.#callbacks.set(++this.#lastHandle, callback);
    this.#timer ??= this.#schedule();
    return this.#lastHandle;
  };

  readonly cancel = (handle: number): void => {
    this.#callbacks.delete(handle);
    if (this.#callbacks.size === 0) this.cancelAll();
  };

  cancelAll(): void {
    this.#callbacks.clear();
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  /** Frames sit on a fixed grid, so neither slow callbacks nor early timers change the rate. */
  #schedule(): ReturnType<typeof setTimeout> {
    const now = performance.now();
    const frame = Math.max(this.#lastFrame + 1, Math.ceil(now / FRAME_TIME));
    return setTimeout(() => this.#run(frame), frame * FRAME_TIME - now);
  }

  #run(frame: number): void {
    this.#timer = undefined;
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
