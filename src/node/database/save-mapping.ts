import { isXml } from './es-format.js';
import { formatSdlLine, parseSdlText } from './sdl-file.js';
import { isForPlatform } from '../../portable/mapping/sdl-match.js';
import type { SdlMapping } from '../../portable/mapping/types.js';
import { isMissingFile } from '../system/folders.js';
import { writeAtomically } from '../system/write-atomically.js';
import { readMappingText } from './mapping-file.js';

function readIfPresent(path: string): string {
  try {
    return readMappingText(path);
  } catch (error) {
    if (isMissingFile(error)) return '';
    throw error;
  }
}

/** Replaces this platform's line for the same GUID, and keeps every other line, good or bad. The file becomes UTF-8. */
export function saveMapping(path: string, mapping: SdlMapping): void {
  const text = readIfPresent(path);
  if (isXml(text)) throw new Error('it is XML, which cannot take a line in SDL format');
  const isReplaced = (line: string): boolean =>
    parseSdlText(line).mappings.some(
      (old) => old.guid === mapping.guid && old.platform !== null && isForPlatform(old, process.platform),
    );
  const kept = text.split(/\r\n?|\n/).filter((line) => !isReplaced(line));
  if (kept.at(-1) === '') kept.pop();
  writeAtomically(path, [...kept, formatSdlLine(mapping), ''].join(text.includes('\r\n') ? '\r\n' : '\n'));
}
