import { withoutCrc } from '../../../portable/vocabulary/guid.js';
import { loadWholeDatabase } from '../database.js';
import { print, printTable } from '../output.js';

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
