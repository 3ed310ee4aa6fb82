import type * as Crypto from 'node:crypto';
import { chmodSync, mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { loadModule } from '../system/load-module.js';

/** Readers see the old content or the new, never a part. An existing file keeps its mode, and a link stays a link. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  // It is slow to load, and every first pad loads this file.
  const { randomUUID } = loadModule('node:crypto') as typeof Crypto;
  const existing = statSync(path, { throwIfNoEntry: false });
  const target = existing ? realpathSync(path) : path;
  const temporary = `${target}.${randomUUID()}.tmp`;
  mkdirSync(dirname(target), { recursive: true });
  try {
    writeFileSync(temporary, content, { flag: 'wx', flush: true });
    if (existing) chmodSync(temporary, existing.mode);
    renameSync(temporary, target);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}
