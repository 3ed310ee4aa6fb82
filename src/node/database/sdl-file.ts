/** Whole files in SDL's format. */
import { causeOf, printable, quote } from '../../portable/checks/text.js';
import { formatInput, parseSdlLine, sdlNameOf, signOf } from '../../portable/mapping/sdl-format.js';
import type { Binding, SdlMapping } from '../../portable/mapping/types.js';
import { unquote } from '../system/variables.js';
import { MAX_PROBLEMS } from './limits.js';
import type { Parsed } from './parsed.js';

export function parseSdlText(text: string): Parsed<SdlMapping> {
  const parsed: Parsed<SdlMapping> = { mappings: [], problems: [] };
  const knownFields = new Map<string, Binding>();
  let line = 0;
  // One at a time, since a list of millions of empty lines would fill the memory.
  for (const { 1: content = '' } of text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    line++;
    if (/^\s*(#|$)/.test(content)) continue;
    try {
      const unknown: string[] = [];
      parsed.mappings.push(parseSdlLine(unquote(content), { unknown, knownFields }));
      if (unknown[0])
        parsed.problems.push({ line, message: `unknown control ${quote(unknown[0])}; the rest of the line is used` });
    } catch (error) {
      parsed.problems.push({ line, message: causeOf(error) });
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
