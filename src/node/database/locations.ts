import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { configFolder, dataFolder, homeFolder } from '../system/folders.js';
import { ownFile, packageFolder } from '../system/load-module.js';

/** Beside this code, or for a program's bundle that has no copy of its own, in the installed package. */
export function bundledDatabasePath(): string {
  const beside = join(dirname(ownFile), 'mappings.db');
  try {
    return existsSync(beside) ? beside : join(packageFolder(), 'dist/mappings.db');
  } catch {
    return beside;
  }
}

/** A clone's build fetches every source for its own use. This file is never packed. */
export function cloneDatabasePath(): string {
  return join(dirname(bundledDatabasePath()), 'all-mappings.db');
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
