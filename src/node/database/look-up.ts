/** What is asked of the database for a device. */
import type { Mapping, Reach, Sourced } from '../../portable/mapping/types.js';
import { parseGuid } from '../../portable/vocabulary/guid.js';
import type { Warn } from '../../portable/vocabulary/warning.js';
import { esIdKey, esNameKey, sdlKey } from './format.js';
import { readDatabase } from './reader.js';

export interface Question {
  readonly format: Mapping['format'];
  readonly keys: readonly string[];
  /** Narrows it to the mappings that have this GUID. */
  readonly guid?: string;
}

export interface Answer {
  /** Null if there is no database. */
  readonly found: Sourced[] | null;
  /** Of the files that were passed over. */
  readonly faults: readonly string[];
}

export function questionOfLines(guid: string, isExact: boolean): Question {
  const keys = [sdlKey(guid), ...(parseGuid(guid).driver === 'x' ? [sdlKey('xinput')] : [])];
  return { format: 'sdl', keys, guid: isExact ? guid : undefined };
}

export function questionOfEntries(guid: string, reach: Reach, name: string = ''): Question {
  const keys = [esIdKey(guid), ...(reach === 'name' ? [esNameKey(name)] : [])];
  return { format: 'emulationstation', keys, guid: reach === 'guid' ? guid : undefined };
}

export const textOf = ({ keys, guid }: Question): string => `${guid} ${keys.join()}`;

export function lookUp({ format, keys, guid }: Question): Answer {
  const faults: string[] = [];
  const note: Warn = (_, fault) => faults.push(fault);
  return { found: readDatabase(format, note, (database) => database.find(keys, guid)), faults };
}
