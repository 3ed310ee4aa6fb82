import type { Sourced } from '../../portable/mapping/types.js';
import { type DatabaseReader, layered, readDatabases } from '../database/reader.js';
import { ourCommand } from '../system/advice.js';
import { complain } from './output.js';

/** Runs `use` once on each file that is in use, the newest first. */
export function readEachDatabase<Result>(
  warn: (message: string) => void,
  use: (database: DatabaseReader) => Result,
): Result[] {
  const results = new Map<string, { builtAt: string; result: Result }>();
  const warned = new Set<string>();
  for (const format of ['sdl', 'emulationstation'] as const) {
    readDatabases(
      format,
      (_, message) => warned.add(message),
      (database) =>
        results.has(database.path) ||
        results.set(database.path, { builtAt: database.header.builtAt, result: use(database) }),
    );
  }
  for (const message of warned) warn(message);
  // The files of one build are made within seconds, and stay in the order of their formats.
  const minuteOf = ({ builtAt }: { builtAt: string }): number => Date.parse(builtAt) / 60_000;
  return [...results.values()]
    .sort((one, other) => Math.trunc(minuteOf(other) - minuteOf(one)))
    .map(({ result }) => result);
}

export function loadWholeDatabase(): { files: Pick<DatabaseReader, 'path' | 'header'>[]; mappings: Sourced[] } {
  const files = readEachDatabase(complain, (database) => ({ ...database, mappings: database.all() }));
  if (files.length === 0) throw new Error(`There is no mapping database. Run ${ourCommand('db update')} to get one.`);
  return { files, mappings: layered(files.map(({ mappings }) => mappings)) };
}
