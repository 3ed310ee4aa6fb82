import { quote } from '../../../portable/checks/text.js';
import { isGuid, withoutCrc } from '../../../portable/vocabulary/guid.js';
import { print, printTable } from '../output.js';
import { listControllers } from './db-list.js';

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
