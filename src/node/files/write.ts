import { mkdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type * as WriteFileAtomic from 'write-file-atomic';
import { blockFor } from '../system/block.js';

/** A save takes milliseconds. A lock of this age was left by a program that was killed. */
const STALE_TIME = 10_000;
const RETRY_INTERVAL = 5;

/** Readers see the old content or the new, never a part. An existing file keeps its mode, and a link stays a link. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- it loads Node's crypto, and few programs save a file
  const { sync } = require('write-file-atomic') as typeof WriteFileAtomic;
  mkdirSync(dirname(path), { recursive: true });
  // Its own write takes the short one of a full disk for a success.
  sync(path, '', { tmpfileCreated: (temporary) => writeFileSync(temporary, content) });
}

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
