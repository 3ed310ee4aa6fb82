import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { debugFailure } from '../../../../portable/checks/debug.js';
import { packageFolder } from '../../../system/load-module.js';

/** Strengths from 0 to 65535, times in milliseconds. A length of 0 is endless. */
export interface KernelEffect {
  readonly strong: number;
  readonly weak: number;
  readonly length: number;
  readonly delay: number;
}

/** Null is a stop. */
export type EffectListener = (effect: KernelEffect | null) => void;

export interface WorkerRequest {
  readonly fd: number;
  readonly serving: boolean;
}

/** Without `effect` it acknowledges a request. */
export interface WorkerReport {
  readonly fd: number;
  readonly effect?: KernelEffect | null;
}

const listeners = new Map<number, EffectListener>();
const waiting = new Map<number, { resolve(): void; reject(error: Error): void }>();
let worker: Worker | null = null;

function startWorker(): Worker {
  // The program's own preloads have no business in this thread.
  return new Worker(join(packageFolder(), 'dist/feedback-worker.cjs'), {
    execArgv: [],
    env: { NODE_DEBUG: process.env.NODE_DEBUG ?? '' },
  })
    .on('message', ({ fd, effect }: WorkerReport) => {
      if (effect === undefined) waiting.get(fd)?.resolve();
      else listeners.get(fd)?.(effect);
    })
    .on('error', (error) => {
      debugFailure('keep the thread that answers for system pads', error);
      worker = null;
      for (const request of waiting.values()) request.reject(error);
    });
}

/** Starts or, for null, stops answering for a uinput file descriptor. The process stays alive while any is served. */
export async function serveFeedback(fd: number, listener: EffectListener | null): Promise<void> {
  if (listener) listeners.set(fd, listener);
  else listeners.delete(fd);
  worker ??= startWorker();
  worker.ref();
  worker.postMessage({ fd, serving: listener !== null } satisfies WorkerRequest);
  try {
    await new Promise<void>((resolve, reject) => waiting.set(fd, { resolve, reject }));
  } finally {
    waiting.delete(fd);
    if (listeners.size + waiting.size === 0) worker?.unref();
  }
}
