import { usbId } from '../../../portable/checks/text.js';
import { normalizeName } from '../../../portable/mapping/es-match.js';
import { isGuid, parseGuid } from '../../../portable/vocabulary/guid.js';
import { loadWholeDatabase } from '../database.js';
import { printJson, printTable } from '../output.js';

interface Controller {
  readonly source: string;
  readonly platform: string;
  readonly name: string;
  /** Null where the GUID holds no ids. */
  readonly id: string | null;
  readonly guid: string | null;
}

/** Every mapping in the database, by source, platform and name. */
export function listControllers(): Controller[] {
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
