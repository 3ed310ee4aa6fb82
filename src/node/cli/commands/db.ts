import { normalizeName } from '../../../portable/mapping/es-match.js';
import { causeOf, quote, usbId } from '../../../portable/util/text.js';
import { isGuid, parseGuid, withoutCrc } from '../../../portable/vocabulary/guid.js';
import { compileDatabase } from '../../database/compile.js';
import { fetchSources } from '../../database/fetch-sources.js';
import { downloadedDatabasePath } from '../../database/locations.js';
import { parseMappings, readMappingText } from '../../database/mapping-file.js';
import { writeAtomically } from '../../files/write.js';
import { loadWholeDatabase } from '../database.js';
import { complain, count, print, printJson, printTable } from '../output.js';

interface Controller {
  readonly source: string;
  readonly platform: string;
  readonly name: string;
  /** Null where the GUID holds no ids. */
  readonly id: string | null;
  readonly guid: string | null;
}

/** Every mapping in the database, by source, platform and name. */
function listControllers(): Controller[] {
  const controllers = loadWholeDatabase().mappings.map((mapping) => {
    const { source, guid } = mapping;
    const ids = guid && isGuid(guid) ? parseGuid(guid) : null;
    const platform = mapping.format === 'sdl' ? (mapping.platform ?? 'any') : 'Linux';
    return { source, platform, name: normalizeName(mapping.name), id: ids?.vendorId ? usbId(ids) : null, guid };
  });
  const keyOf = (controller: Controller): string => Object.values(controller).join('\t').toLowerCase();
  return controllers.sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
}

export function listDatabase({ json }: { json?: boolean }): void {
  const controllers = listControllers();
  if (json) return printJson(controllers, 2);
  printTable([
    ['SOURCE', 'PLATFORM', 'ID', 'GUID', 'NAME'],
    ...controllers.map(({ source, platform, id, guid, name }) => [source, platform, id ?? '-', guid ?? '-', name]),
  ]);
}

export function searchDatabase(text: string[]): void {
  const words = text
    .join(' ')
    .toLowerCase()
    .split(/\s+/)
    .map((word) => (isGuid(word) ? withoutCrc(word) : word));
  const rows = listControllers().flatMap(({ name, id, guid, platform, source }) => {
    const searched = `${name.toLowerCase()} ${id ?? ''}`;
    const isFound = words.every((word) => searched.includes(word) || (guid !== null && word === withoutCrc(guid)));
    return isFound ? [name, id ?? '-', platform, source].join('\t') : [];
  });

  if (rows.length > 0)
    return printTable([
      ['NAME', 'ID', 'PLATFORM', 'SOURCE'],
      ...[...new Set(rows)].sort().map((row) => row.split('\t')),
    ]);
  print(
    `Nothing in the database matches ${quote(text.join(' '))}. SDL may still know the pad: plug it in and run "gamepad-node list".`,
  );
  process.exitCode = 1;
}

export function showStats(): void {
  const { files, mappings } = loadWholeDatabase();
  const lines = mappings.filter((mapping) => mapping.format === 'sdl');
  const entries = mappings.filter((mapping) => mapping.format === 'emulationstation');
  const platforms = [...new Set(lines.map(({ platform }) => platform))].sort();
  const linuxGuids = new Set(lines.filter(({ platform }) => platform === 'Linux').map(({ guid }) => withoutCrc(guid)));
  const entryGuids = new Set(entries.flatMap(({ guid }) => (guid ? withoutCrc(guid) : [])));
  const inBoth = [...entryGuids].filter((guid) => linuxGuids.has(guid)).length;

  const rows: (readonly [string, number])[] = [
    ...files
      .flatMap(({ header }) => header.sources)
      .map(({ name, mappings: total }) => [`Mappings from ${name}`, total] as const),
    ...platforms.map(
      (name) =>
        [`SDL lines for ${name ?? 'any platform'}`, lines.filter(({ platform }) => platform === name).length] as const,
    ),
    ['EmulationStation GUID and name pairs', new Set(entries.map(({ guid, name }) => `${guid} ${name}`)).size],
    ['Linux GUIDs in both kinds of source', inBoth],
    ['Linux GUIDs in EmulationStation only', entryGuids.size - inBoth],
    ['Linux GUIDs in all', linuxGuids.size + entryGuids.size - inBoth],
  ];
  printTable(rows.map(([label, number]) => [label, String(number).padStart(5)]));
  print(
    '',
    ...files.map(({ path, header }) => `In use: ${path} (${header.sources.map(({ name }) => name).join(', ')})`),
  );
}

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

export async function updateDatabase({ from }: { from?: string }): Promise<void> {
  try {
    const { header, content, problems } = compileDatabase(
      await fetchSources(from === undefined ? { upstream: 'latest' } : { from }),
    );
    writeAtomically(downloadedDatabasePath(), content);
    for (const problem of problems) complain(`skipped ${problem}`);
    print(
      ...header.sources.map(({ name, mappings }) => `${name}: ${count(mappings, 'mapping')}`),
      `Saved to ${downloadedDatabasePath()}`,
    );
  } catch (error) {
    throw new Error(`The database is unchanged: ${causeOf(error)}`, { cause: error });
  }
}
