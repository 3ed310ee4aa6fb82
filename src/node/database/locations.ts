import { basename, dirname, join, sep } from 'node:path';
import { debugFailure } from '../../portable/util/debug.js';
import { dataFolder } from '../files/folders.js';
import { ownFile, packageFolder } from '../system/load-module.js';
import { exists } from '../system/permissions.js';

/** SDL's community lines. */
export const LINES_FILE = 'mappings.db';

/** Batocera's entries, which an application may delete. */
export const ENTRIES_FILE = `batocera${sep}index.db`;

/** A clone's build fetches every source for its own use. This file is never packed. */
export const CLONE_FILE = 'all-mappings.db';

let folders: string[] | undefined;

/** Our own `dist`; or beside a program's executable or bundle, and then in the installed package. */
function dataFolders(): string[] {
  const beside = dirname(ownFile);
  const isCompiledByBun = 'bun' in process.versions && /^(\/\$bunfs|\w:.~BUN)/.test(process.argv[1] ?? '');
  if (isCompiledByBun) return [dirname(process.execPath)];
  if (basename(beside) === 'dist' && exists(join(beside, 'feedback-worker.cjs'))) return [beside];
  try {
    return [beside, join(packageFolder(), 'dist')];
  } catch (error) {
    debugFailure('find the installed package', error);
    return [beside];
  }
}

export function shippedPaths(file: string): string[] {
  return (folders ??= dataFolders()).map((folder) => folder + sep + file);
}

export function downloadedDatabasePath(): string {
  return join(dataFolder(), 'mappings.db');
}
