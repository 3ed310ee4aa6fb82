import { lines as embeddedLines } from '#embedded';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import type { Mapping, Sourced } from '../../portable/mapping/types.js';
import { debugFailure } from '../../portable/util/debug.js';
import { causeOf, printable } from '../../portable/util/text.js';
import { withoutCrc } from '../../portable/vocabulary/guid.js';
import type { Warn } from '../../portable/vocabulary/warning.js';
import { ourCommand } from '../system/advice.js';
import { exists } from '../system/permissions.js';
import {
  bucketOf,
  BUCKETS,
  FORMAT,
  fromStored,
  type Header,
  MAX_HEADER_BYTES,
  mayHaveGuid,
  type StoredRecord,
  VERSION,
} from './format.js';
import { CLONE_FILE, downloadedDatabasePath, ENTRIES_FILE, LINES_FILE, shippedPaths } from './locations.js';

const NEWLINE = 0x0a;

type Read = (position: number, length: number) => Buffer;

export class DatabaseReader {
  readonly path: string;
  readonly header: Header;
  readonly #read: Read;
  readonly #bodyStart: number;
  readonly #found = new Map<string, Sourced[]>();

  constructor(path: string, size: number, read: Read) {
    this.path = path;
    this.#read = read;
    const start = this.#read(0, MAX_HEADER_BYTES);
    this.#bodyStart = start.indexOf(NEWLINE) + 1;
    const line = start.subarray(0, this.#bodyStart || start.length).toString();
    if (!line.slice(0, 64).includes(FORMAT)) throw new Error('it is not a gamepad-node database');
    if (this.#bodyStart === 0) throw new Error('it is cut short');
    this.header = JSON.parse(line) as Header;
    if (this.header.version !== VERSION)
      throw new Error(`it has format version ${this.header.version}, from a newer gamepad-node`);
    if (size !== this.#bodyStart + this.header.offsets[BUCKETS]!) throw new Error('it is cut short');
  }

  has(format: Mapping['format']): boolean {
    return this.header.sources.some(
      ({ name }) => ['Batocera', 'Knulli'].includes(name) === (format === 'emulationstation'),
    );
  }

  /** With a `guid`, only the mappings that have it, whatever their CRC. */
  find(keys: readonly string[], guid?: string): Sourced[] {
    return [...new Set(keys)].flatMap((key) => {
      const isWanted = ([other, , stored]: StoredRecord): boolean =>
        other === key && (!guid || mayHaveGuid(stored, guid));
      const found = this.#found.get(`${guid} ${key}`) ?? this.#load(bucketOf(key), isWanted);
      this.#found.set(`${guid} ${key}`, found);
      return found;
    });
  }

  all(): Sourced[] {
    // EmulationStation entries are filed twice, and all of them under their name.
    return this.#loadAll(([key]) => !key.startsWith('es '));
  }

  entries(): Sourced[] {
    return this.#loadAll(([key]) => key.startsWith('name '));
  }

  #loadAll(isWanted: (record: StoredRecord) => boolean): Sourced[] {
    return Array.from({ length: BUCKETS }, (_, bucket) => this.#load(bucket, isWanted)).flat();
  }

  #load(bucket: number, isWanted: (record: StoredRecord) => boolean): Sourced[] {
    const { offsets, sources } = this.header;
    const bytes = this.#read(this.#bodyStart + offsets[bucket]!, offsets[bucket + 1]! - offsets[bucket]!);
    const records = (JSON.parse(bytes.toString()) as StoredRecord[]).filter(isWanted);
    return records.map(([, source, stored]) => ({ ...fromStored(stored), source: sources[source]!.name }));
  }
}

function openFile(path: string, file: number): DatabaseReader {
  return new DatabaseReader(path, fstatSync(file).size, (position, length) => {
    const bytes = Buffer.allocUnsafe(length);
    return bytes.subarray(0, readSync(file, bytes, 0, length, position));
  });
}

function openEmbedded(): DatabaseReader {
  const bytes = Buffer.from(embeddedLines);
  return new DatabaseReader('the program itself', bytes.length, (position, length) =>
    bytes.subarray(position, position + length),
  );
}

const heldFiles = new Map<string, { readonly file: number; reader?: DatabaseReader }>();

/**
 * Keeps the package's own databases open from now on, so that a pad is still mapped after a deploy has moved them away.
 * On Windows an open file would stand in the way of that very move.
 */
export function holdShippedDatabases(): void {
  if (process.platform === 'win32') return;
  for (const path of [CLONE_FILE, LINES_FILE, ENTRIES_FILE].flatMap(shippedPaths)) {
    try {
      if (!heldFiles.has(path) && exists(path)) heldFiles.set(path, { file: openSync(path, 'r') });
    } catch (error) {
      debugFailure(`open ${path}`, error);
    }
  }
}

/** The same controller, for the same system. */
function subjectOf(mapping: Mapping): string {
  const rest = mapping.format === 'sdl' ? [mapping.platform, mapping.condition] : [mapping.name];
  return JSON.stringify([mapping.format, mapping.guid && withoutCrc(mapping.guid), ...rest]);
}

/** Joins what databases say, given the newest first. A newer one's mapping takes the place of an older one's, and wins a tie. */
export function layered(lists: readonly (readonly Sourced[])[]): Sourced[] {
  return lists.reduce<Sourced[]>((newer, older) => {
    const known = new Set(newer.map(subjectOf));
    const beneath = older.filter((mapping) => !known.has(subjectOf(mapping)));
    const isLine = ({ format }: Mapping): boolean => format === 'sdl';
    // Of equal lines the last counts, and of equal entries the first.
    return [...beneath.filter(isLine), ...newer, ...beneath.filter((mapping) => !isLine(mapping))];
  }, []);
}

/**
 * Runs `use` on each database that has mappings of that format: the downloaded one, and one that was built with the package.
 * The newer comes first. The downloaded one is opened anew each time, since an update may replace it meanwhile.
 */
export function readDatabases<Result>(
  format: Mapping['format'],
  warn: Warn,
  use: (database: DatabaseReader) => Result,
): Result[] {
  const useIfFit = (database: DatabaseReader): { builtAt: number; result: Result } | null =>
    database.has(format) ? { builtAt: Date.parse(database.header.builtAt), result: use(database) } : null;
  const read = (path: string): ReturnType<typeof useIfFit> => {
    const held = heldFiles.get(path);
    if (!held && !exists(path)) return null;
    let file: number | undefined;
    try {
      return useIfFit(
        held ? (held.reader ??= openFile(path, held.file)) : openFile(path, (file = openSync(path, 'r'))),
      );
    } catch (error) {
      warn(
        'BAD_DATABASE',
        `${printable(path)} is not used: ${causeOf(error)}. Run ${ourCommand('db update')} to replace it.`,
      );
      return null;
    } finally {
      if (file !== undefined) closeSync(file);
    }
  };
  const downloaded = read(downloadedDatabasePath());
  let shipped: typeof downloaded = null;
  for (const path of [CLONE_FILE, format === 'sdl' ? LINES_FILE : ENTRIES_FILE].flatMap(shippedPaths))
    shipped ??= read(path);
  if (embeddedLines) shipped ??= format === 'sdl' ? useIfFit(openEmbedded()) : null;
  return [downloaded ?? [], shipped ?? []]
    .flat()
    .sort((one, other) => other.builtAt - one.builtAt)
    .map(({ result }) => result);
}
