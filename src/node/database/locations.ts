import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { configFolder, dataFolder, homeFolder } from '../system/folders.js';
import { ownFile, packageFolder } from '../system/load-module.js';

/** SDL's community lines. */
export const LINES_FILE = 'mappings.db';

/** Batocera's entries, which an application may delete. */
export const ENTRIES_FILE = 'batocera/index.db';

/** A clone's build fetches every source for its own use. This file is never packed. */
export const CLONE_FILE = 'all-mappings.db';

/** Beside this code, or for a program's bundle that has no copy of its own, in the installed package. */
export function shippedPath(file: string): string {
  const beside = join(dirname(ownFile), file);
  try {
    return existsSync(beside) ? beside : join(packageFolder(), 'dist', file);
  } catch {
    return beside;
  }
}

export function downloadedDatabasePath(): string {
  return join(dataFolder(), 'mappings.db');
}

export function userMappingsPath(): string {
  return join(configFolder(), 'mappings.txt');
}

/** Where Batocera, Knulli and RetroPie save the pads that their owner has set up. */
export function machineEsPaths(): string[] {
  if (process.platform !== 'linux') return [];
  return [
    '/userdata/system/configs/emulationstation/es_input.cfg',
    // RetroPie's own es_input.cfg keeps only the menu's buttons; this one has all of the pad that was set up last.
    join(homeFolder(), '.emulationstation/es_temporaryinput.cfg'),
    join(homeFolder(), '.emulationstation/es_input.cfg'),
    '/opt/retropie/configs/all/emulationstation/es_input.cfg',
  ];
}
