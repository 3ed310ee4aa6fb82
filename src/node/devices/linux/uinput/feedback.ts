import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { debugFailure } from '../../../../portable/util/debug.js';
import { packageFolder } from '../../../system/load-module.js';
import { EFFECT_SIZE } from '../sys/input.js';
import { requestCode, Transfer } from '../sys/libc.js';

/** A request and its result, then the new effect and the old. */
export const UPLOAD_SIZE = 8 + 2 * EFFECT_SIZE;
export const ERASE_SIZE = 12;
export const SETUP_SIZE = 92;
export const ABS_SETUP_SIZE = 28;
export const SYSNAME_SIZE = 64;

const { NONE, WRITE, READ, BOTH } = Transfer;
const request = (transfer: number, number: number, size: number): number => requestCode(transfer, 'U', number, size);

export const Request = {
  UI_DEV_CREATE: request(NONE, 1, 0),
  UI_DEV_DESTROY: request(NONE, 2, 0),
  UI_DEV_SETUP: request(WRITE, 3, SETUP_SIZE),
  UI_ABS_SETUP: request(WRITE, 4, ABS_SETUP_SIZE),
  UI_GET_SYSNAME: request(READ, 44, SYSNAME_SIZE),
  UI_SET_EVBIT: request(WRITE, 100, 4),
  UI_SET_KEYBIT: request(WRITE, 101, 4),
  UI_SET_RELBIT: request(WRITE, 102, 4),
  UI_SET_FFBIT: request(WRITE, 107, 4),
  UI_SET_PROPBIT: request(WRITE, 110, 4),
  UI_BEGIN_FF_UPLOAD: request(BOTH, 200, UPLOAD_SIZE),
  UI_END_FF_UPLOAD: request(WRITE, 201, UPLOAD_SIZE),
  UI_BEGIN_FF_ERASE: request(BOTH, 202, ERASE_SIZE),
  UI_END_FF_ERASE: request(WRITE, 203, ERASE_SIZE),
} as const;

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
