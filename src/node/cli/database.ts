import type { Sourced } from '../../portable/mapping/types.js';
import { type DatabaseReader, readDatabase } from '../database/reader.js';
import { ourCommand } from '../system/advice.js';
import { complain } from './output.js';

/** Runs `use` once on each file that is in use: one for SDL's lines, and the same or another for the entries. */
export function readEachDatabase<Result>(
  warn: (message: string) => void,
  use: (database: DatabaseReader) => Result,
): Result[] {
  const results = new Map<string, Result>();
  const warned = new Set<string>();
  for (const format of ['sdl', 'emulationstation'] as const) {
    readDatabase(
      format,
      (_, message) => warned.add(message),
      (database) => results.has(database.path) || results.set(database.path, use(database)),
    );
  }
  for (const message of warned) warn(message);
  return [...results.values()];
}

export function loadWholeDatabase(): { files: Pick<DatabaseReader, 'path' | 'header'>[]; mappings: Sourced[] } {
  const files = readEachDatabase(complain, (database) => ({ ...database, mappings: database.all() }));
  if (files.length === 0) throw new Error(`There is no mapping database. Run ${ourCommand('db update')} to get one.`);
  return { files, mappings: files.flatMap(({ mappings }) => mappings) };
}
