import type { Sourced } from '../../portable/mapping/types.js';
import type { Header } from '../database/format.js';
import { readDatabase } from '../database/reader.js';
import { ourCommand } from '../system/advice.js';
import { complain } from './output.js';

export function loadWholeDatabase(): { header: Header; mappings: Sourced[] } {
  const database = readDatabase(
    (_, message) => complain(message),
    (reader) => ({ header: reader.header, mappings: reader.all() }),
  );
  if (!database) throw new Error(`There is no mapping database. Run ${ourCommand('db update')} to get one.`);
  return database;
}
