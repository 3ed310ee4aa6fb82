import { quote, usbId } from '../../../portable/checks/text.js';
import { normalizeName } from '../../../portable/mapping/es-match.js';
import { isGuid, parseGuid, withoutCrc } from '../../../portable/vocabulary/guid.js';
import { loadWholeDatabase } from '../database.js';
import { print, printTable } from '../output.js';

export function searchDatabase(text: string[]): void {
  const words = text
    .join(' ')
    .toLowerCase()
    .split(/\s+/)
    .map((word) => (isGuid(word) ? withoutCrc(word) : word));
  const rows = loadWholeDatabase().mappings.flatMap((mapping) => {
    const guid = mapping.guid && isGuid(mapping.guid) ? withoutCrc(mapping.guid) : '';
    const id = guid && parseGuid(guid).vendorId ? usbId(parseGuid(guid)) : '';
    const searched = `${mapping.name.toLowerCase()} ${id}`;
    if (!words.every((word) => searched.includes(word) || word === guid)) return [];
    const platform = mapping.format === 'sdl' ? (mapping.platform ?? 'any') : 'Linux';
    return [normalizeName(mapping.name), id || '-', platform, mapping.source].join('\t');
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
