import { createHash } from 'node:crypto';
import type { Mapping } from '../../portable/mapping/types.js';
import { causeOf } from '../../portable/util/text.js';
import { decodeText } from '../files/decode.js';
import type { SourceFile } from './fetch-sources.js';
import {
  bucketOf,
  BUCKETS,
  esIdKey,
  esNameKey,
  FORMAT,
  type Header,
  sdlKey,
  type StoredMapping,
  type StoredRecord,
  VERSION,
} from './format.js';
import { parseMappings } from './mapping-file.js';
import type { Parsed } from './parsed.js';
import { formatSdlLine } from './sdl-file.js';

function store(mapping: Mapping): StoredMapping {
  if (mapping.format === 'sdl') return formatSdlLine(mapping);
  return [
    mapping.guid,
    mapping.name,
    mapping.inputs.map(({ name, type, id, value, code }) => [name, type, id, value, code]),
  ];
}

function keysOf({ format, guid, name }: Mapping): string[] {
  return format === 'sdl' ? [sdlKey(guid)] : [esNameKey(name), ...(guid ? [esIdKey(guid)] : [])];
}

/** A few bad entries are skipped, but a file that is cut short or is something else must not replace a good database. */
function parseWhole({ source, bytes }: SourceFile): Parsed {
  try {
    const text = decodeText(bytes);
    const parsed = parseMappings(text);
    if (parsed.mappings[0]?.format !== source.format) throw new Error('it holds no mappings of the expected format');
    const ending = text.trimEnd().slice(-200);
    const isWhole =
      source.format === 'sdl' ? /\n\s*$|platform:[^,]+,$/.test(text.slice(-200)) : ending.includes('</inputList>');
    if (!isWhole) throw new Error('it is cut short');
    return parsed;
  } catch (error) {
    throw new Error(`${source.file}: ${causeOf(error)}`, { cause: error });
  }
}

export function compileDatabase(files: readonly SourceFile[]): { header: Header; content: string; problems: string[] } {
  const buckets = Array.from({ length: BUCKETS }, (): StoredRecord[] => []);
  const problems: string[] = [];
  const sources = files.map((file, sourceIndex) => {
    const { name, licence, credit } = file.source;
    const parsed = parseWhole(file);
    for (const { line, message } of parsed.problems) problems.push(`${file.source.file}:${line}: ${message}`);
    for (const mapping of parsed.mappings) {
      for (const key of keysOf(mapping)) buckets[bucketOf(key)]!.push([key, sourceIndex, store(mapping)]);
    }
    const sha256 = createHash('sha256').update(file.bytes).digest('hex');
    return { name, origin: file.origin, licence, credit, sha256, mappings: parsed.mappings.length };
  });

  const lines = buckets.map((records) => `${JSON.stringify(records)}\n`);
  const offsets = [0];
  for (const line of lines) offsets.push(offsets.at(-1)! + Buffer.byteLength(line));
  const header: Header = { format: FORMAT, version: VERSION, builtAt: new Date().toISOString(), sources, offsets };
  return { header, content: `${JSON.stringify(header)}\n${lines.join('')}`, problems };
}
