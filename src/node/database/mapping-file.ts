import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { MAX_FILE_BYTES, TOO_LARGE } from './limits.js';
import { decodeText } from '../files/decode.js';

export { parseEsText } from './es-format.js';
export { describeProblems, parseMappings } from './parse.js';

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
