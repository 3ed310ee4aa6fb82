import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { printable } from '../../portable/util/text.js';
import { decodeText } from '../files/decode.js';
import { ourCommand } from '../system/advice.js';
import { isXml, parseEsText } from './es-format.js';
import { MAX_FILE_BYTES, type Parsed, type Problem, TOO_LARGE } from './parsed.js';
import { parseSdlText } from './sdl-file.js';

export function readMappingBytes(path: string): Buffer {
  const file = openSync(path, 'r');
  try {
    if (fstatSync(file).size > MAX_FILE_BYTES) throw new Error(TOO_LARGE);
    // A pipe has no size, so the limit is checked while reading too.
    const chunks: Buffer[] = [];
    for (let size = 0; size <= MAX_FILE_BYTES;) {
      const chunk = Buffer.allocUnsafe(64 * 1024);
      const length = readSync(file, chunk);
      if (length === 0) return Buffer.concat(chunks);
      chunks.push(chunk.subarray(0, length));
      size += length;
    }
    throw new Error(TOO_LARGE);
  } finally {
    closeSync(file);
  }
}

export function readMappingText(path: string): string {
  return decodeText(readMappingBytes(path));
}

const PROBLEMS_IN_A_WARNING = 10;

/** Reads either format, telling them apart by content. Throws only where the whole text is refused. */
export function parseMappings(text: string): Parsed {
  if (text.length > MAX_FILE_BYTES) throw new Error(TOO_LARGE);
  return isXml(text) ? parseEsText(text) : parseSdlText(text);
}

/** The text of a warning. */
export function describeProblems(source: string, problems: readonly Problem[]): string {
  const lines = problems
    .slice(0, PROBLEMS_IN_A_WARNING)
    .map(({ line, message }) => `${printable(source)}:${line}: ${message}`);
  if (problems.length > lines.length)
    lines.push(`and ${problems.length - lines.length} more, which ${ourCommand('db check')} lists`);
  return `Skipped ${lines.join('; ')}`;
}
