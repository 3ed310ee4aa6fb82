import { anAbortSignal, aNumber } from '../util/arguments.js';

export interface FrameOptions {
  /** Frames a second. By default 60. */
  rate?: number;
  /** Ends the loop, with no error. */
  signal?: AbortSignal;
}

export interface Frame {
  /** Counts from 0, and counts the skipped frames too. */
  readonly index: number;
  /** When it was due, on the `performance.now()` clock. */
  readonly time: number;
  /** The milliseconds since the frame before, which are 0 for the first. */
  readonly delta: number;
  /** How many frames were left out just before it, because the loop was late. */
  readonly skipped: number;
}

export const FRAME_OPTIONS = { rate: aNumber(0.01, 1000), signal: anAbortSignal };

/** Resolves at the time, or as soon as one of the signals aborts. It always lets the event loop turn. */
function sleepUntil(time: number, signals: readonly AbortSignal[]): Promise<void> {
  return new Promise((resolve) => {
    const wake = (): void => {
      clearTimeout(timer);
      for (const signal of signals) signal.removeEventListener('abort', wake);
      resolve();
    };
    const timer = setTimeout(wake, Math.max(0, Math.ceil(time - performance.now())));
    for (const signal of signals) signal.addEventListener('abort', wake);
  });
}

/** Each frame's time is reckoned from the first, so that late timers add up to no drift. */
export async function* fixedRateLoop(
  rate: number,
  signals: readonly AbortSignal[],
  update: () => void,
): AsyncGenerator<Frame, void> {
  const [start, period] = [performance.now(), 1000 / rate];
  const hasEnded = (): boolean => signals.some(({ aborted }) => aborted);
  for (let [before, index] = [0, 0]; !hasEnded();) {
    update();
    yield {
      index,
      time: start + index * period,
      delta: (index - before) * period,
      skipped: Math.max(0, index - before - 1),
    };
    before = index;
    const dueAt = start + (index + 1) * period;
    // A timer can fire a little early.
    for (let hasSlept = false; !hasEnded() && (!hasSlept || performance.now() < dueAt); hasSlept = true)
      await sleepUntil(dueAt, signals);
    index = Math.max(index + 1, Math.floor((performance.now() - start) / period));
  }
}
