import { isForPlatform } from '../../portable/mapping/sdl-match.js';
import type { SdlMapping } from '../../portable/mapping/types.js';
import { isMissingFile } from '../files/folders.js';
import { whileLocked, writeAtomically } from '../files/write.js';
import { isXml } from './es-format.js';
import { readMappingText } from './mapping-file.js';
import { IN_ANOTHER_ENCODING, MIXED_ENCODINGS } from './parsed.js';
import { formatSdlLine, parseSdlText } from './sdl-file.js';

function readIfPresent(path: string): string {
  try {
    return readMappingText(path);
  } catch (error) {
    if (isMissingFile(error)) return '';
    throw error;
  }
}

const linesOf = (text: string): string[] => (text ? text.replace(/(\r\n?|\n)$/, '').split(/\r\n?|\n/) : []);

/** Whether it is a line that `map` would save for that GUID on this platform. */
function isSavedFor(guid: string, line: string): boolean {
  return parseSdlText(line).mappings.some(
    (old) => old.guid === guid && old.platform !== null && isForPlatform(old, process.platform),
  );
}

/** Keeps every other line, good or bad. The file becomes UTF-8, so one that mixes encodings is left as it is. */
function replaceLines(path: string, guid: string, added: readonly string[]): void {
  whileLocked(path, () => {
    const text = readIfPresent(path);
    if (isXml(text)) throw new Error('it is XML, which cannot take a line in SDL format');
    const garbled = linesOf(text).findIndex((line) => IN_ANOTHER_ENCODING.test(line));
    if (garbled !== -1) throw new Error(`line ${garbled + 1}: ${MIXED_ENCODINGS}`);
    const kept = linesOf(text).filter((line) => !isSavedFor(guid, line));
    writeAtomically(path, [...kept, ...added, ''].join(text.includes('\r\n') ? '\r\n' : '\n'));
  });
}

export function savedLines(path: string, guid: string): string[] {
  return linesOf(readIfPresent(path)).filter((line) => isSavedFor(guid, line));
}

export function saveMapping(path: string, mapping: SdlMapping): void {
  replaceLines(path, mapping.guid, [formatSdlLine(mapping)]);
}

export function removeMapping(path: string, guid: string): void {
  replaceLines(path, guid, []);
}
