import { printable } from '../../portable/checks/text.js';
import { ourCommand } from '../system/advice.js';
import { isXml, parseEsText } from './es-format.js';
import { MAX_FILE_BYTES, TOO_LARGE } from './limits.js';
import type { Parsed, Problem } from './parsed.js';
import { parseSdlText } from './sdl-file.js';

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
