import { mkdirSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { blockFor } from '../system/block.js';

/** A save takes milliseconds. A lock of this age was left by a program that was killed. */
const STALE_TIME = 10_000;
const RETRY_INTERVAL = 5;

function take(lock: string): boolean {
  try {
    mkdirSync(lock);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    const takenAt = statSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (Math.abs(Date.now() - takenAt) > STALE_TIME) rmSync(lock, { recursive: true, force: true });
    return false;
  }
}

/**
 * Keeps other programs out while `change` reads a file and writes it again. proper-lockfile would do, but it listens for
 * signals from its import on, and a loop that never yields would then ignore Ctrl-C.
 */
export function whileLocked<Result>(path: string, change: () => Result): Result {
  const lock = `${path}.lock`;
  mkdirSync(dirname(path), { recursive: true });
  while (!take(lock)) blockFor(RETRY_INTERVAL);
  try {
    return change();
  } finally {
    rmSync(lock, { recursive: true, force: true });
  }
}
