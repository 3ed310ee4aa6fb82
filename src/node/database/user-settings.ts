import { realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { configFolder } from '../files/folders.js';
import { exists } from '../system/permissions.js';
import { readVariable } from '../system/variables.js';

export function userMappingsPath(): string {
  return join(configFolder(), 'mappings.txt');
}

/** Where Batocera, Knulli and RetroPie save the pads that their owner has set up. */
function machineEsPaths(): string[] {
  if (process.platform !== 'linux') return [];
  const own = join(homedir(), '.emulationstation');
  return [
    '/userdata/system/configs/emulationstation/es_input.cfg',
    // RetroPie's own es_input.cfg keeps only the menu's buttons; this one has all of the pad that was set up last.
    `${own}/es_temporaryinput.cfg`,
    `${own}/es_input.cfg`,
    '/opt/retropie/configs/all/emulationstation/es_input.cfg',
  ];
}

export const settingsPaths = (): string[] => [...machineEsPaths().reverse(), userMappingsPath()];

/** A file's path, or a variable's name with its text. */
export type UserSetting = readonly [source: string, text?: string];

/** The user's mappings, from those that count least to those that count most. */
export function findUserSettings(): UserSetting[] {
  const text = readVariable('SDL_GAMECONTROLLERCONFIG');
  const namedFile = readVariable('SDL_GAMECONTROLLERCONFIG_FILE');
  const present = settingsPaths().filter(exists);
  // On RetroPie two of the paths are one file.
  const files = [
    ...new Map(present.map((path) => [realpathSync(path), path])).values(),
    ...(namedFile ? [namedFile] : []),
  ];
  return [...files.map((path) => [path] as const), ...(text ? [['SDL_GAMECONTROLLERCONFIG', text] as const] : [])];
}
