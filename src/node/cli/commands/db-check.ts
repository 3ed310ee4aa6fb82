import { causeOf } from '../../../portable/checks/text.js';
import { readMappingText } from '../../database/mapping-file.js';
import { parseMappings } from '../../database/parse.js';
import { count, print, printJson } from '../output.js';

/** A problem with the whole file has no line. */
function check(file: string): { mappings: number; problems: { file: string; line: number | null; message: string }[] } {
  try {
    const { mappings, problems } = parseMappings(readMappingText(file));
    return { mappings: mappings.length, problems: problems.map((problem) => ({ file, ...problem })) };
  } catch (error) {
    return { mappings: 0, problems: [{ file, line: null, message: causeOf(error) }] };
  }
}

export function checkFile(file: string, { json }: { json?: boolean }): void {
  const { mappings, problems } = check(file);
  if (problems.length > 0) process.exitCode = 1;
  if (json) return printJson({ mappings, problems });
  for (const { line, message } of problems) print(`${file}${line === null ? '' : `:${line}`}: ${message}`);
  print(`${count(mappings, 'mapping')}, ${count(problems.length, 'problem')}`);
}
