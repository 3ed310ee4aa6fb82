/** Whole files in SDL's format. */
import { formatInput, parseSdlLine, sdlNameOf, signOf } from '../../portable/mapping/sdl-format.js';
import type { MappingField, SdlMapping } from '../../portable/mapping/types.js';
import { causeOf, printable, quote } from '../../portable/util/text.js';
import { unquote } from '../system/variables.js';
import { IN_ANOTHER_ENCODING, MAX_PROBLEMS, MIXED_ENCODINGS, type Parsed } from './parsed.js';

export function parseSdlText(text: string): Parsed<SdlMapping> {
  const parsed: Parsed<SdlMapping> = { mappings: [], problems: [] };
  const knownFields = new Map<string, MappingField>();
  let line = 0;
  // One at a time, since a list of millions of empty lines would fill the memory.
  for (const { 1: content = '' } of text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    line++;
    if (/^[\s\0]*(#|$)/.test(content)) continue;
    const isGarbled = IN_ANOTHER_ENCODING.test(content);
    try {
      const unknown: string[] = [];
      parsed.mappings.push(parseSdlLine(unquote(content), { unknown, knownFields }));
      if (isGarbled) parsed.problems.push({ line, message: MIXED_ENCODINGS });
      else if (unknown[0])
        parsed.problems.push({ line, message: `unknown control ${quote(unknown[0])}; the rest of the line is used` });
    } catch (error) {
      parsed.problems.push({ line, message: isGarbled ? MIXED_ENCODINGS : causeOf(error) });
    }
    if (parsed.problems.length < MAX_PROBLEMS) continue;
    parsed.problems.push({ line, message: 'too many problems; the rest was not read' });
    break;
  }
  return parsed;
}

export function formatSdlLine({ guid, name, bindings, platform, condition }: Omit<SdlMapping, 'format'>): string {
  // The format has no escapes: a comma would end the name, and a colon could make it read as a field.
  const fields = [guid, printable(name).replace(/[,:]/g, ' ').trim()];
  for (const { control, half, input } of bindings)
    fields.push(`${signOf(half)}${sdlNameOf(control)}:${formatInput(input)}`);
  if (condition) fields.push(`hint:${condition.negated ? '!' : ''}${condition.hint}:=${Number(condition.byDefault)}`);
  if (platform) fields.push(`platform:${platform}`);
  return `${fields.join(',')},`;
}
