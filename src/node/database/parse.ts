import { MAX_FILE_BYTES, TOO_LARGE } from './limits.js';
import { parseSdlText } from './sdl-file.js';
import type { Parsed } from './parsed.js';
import { parseEsText } from './es-format.js';

/** Reads either format, telling them apart by content. Throws only where the whole text is refused. */
export function parseMappings(text: string): Parsed {
  if (text.length > MAX_FILE_BYTES) throw new Error(TOO_LARGE);
  // To JavaScript a byte-order mark is white space.
  return text.trimStart().startsWith('<') ? parseEsText(text.replace(/^\uFEFF+/, '')) : parseSdlText(text);
}
