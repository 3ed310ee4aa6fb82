import { existsSync } from 'node:fs';
import { delimiter, dirname, isAbsolute, join } from 'node:path';
import { debugFailure } from '../../../portable/checks/debug.js';
import { causeOf, quote } from '../../../portable/checks/text.js';
import { isMainThread } from '../../system/load-module.js';
import { findShipped, sdlFileName } from '../../system/shipped-binaries.js';
import { readVariable } from '../../system/variables.js';
import { systemFolder } from '../../system/windows-library.js';
import type { Driver, DriverClient } from '../driver.js';
import { setHints } from './hints.js';
import { findKmamal, type KmamalPackage } from './kmamal/package.js';
import { loadSdl, type Sdl } from './library.js';
import { joinSdl, type SdlOptions } from './backend.js';

/** The absolute folders in a variable such as PATH. */
const foldersIn = (variable: string): string[] => (process.env[variable] ?? '').split(delimiter).filter(isAbsolute);

/** By full path where the system would look for a bare name in the current folder too. */
function systemLibraries(): string[] {
  if (process.platform === 'win32') {
    const paths = [dirname(process.execPath), systemFolder(), ...foldersIn('PATH')].map((it) => join(it, 'SDL2.dll'));
    return [paths.find((path) => existsSync(path)) ?? paths[0]!];
  }
  if (process.platform !== 'darwin') return ['libSDL2-2.0.so.0', 'libSDL2.so'];
  const folders = [...foldersIn('DYLD_LIBRARY_PATH'), '/opt/homebrew/lib', '/usr/local/lib', '/opt/local/lib'];
  return [
    ...[...folders, ...foldersIn('DYLD_FALLBACK_LIBRARY_PATH')].map((folder) => join(folder, 'libSDL2-2.0.0.dylib')),
    '/Library/Frameworks/SDL2.framework/SDL2',
  ];
}

/** Starts SDL's joysticks and nothing else. */
export function openDirectDriver(client: DriverClient, options: SdlOptions): Driver {
  const kmamal = findKmamal(options.given);
  const sdl = findSdl(kmamal);
  setHints(sdl);
  return joinSdl('direct', sdl, mayShareSdl() ? kmamal : null, client, options);
}

/** Whether the program could import @kmamal/sdl and have it run on our SDL. */
function mayShareSdl(): boolean {
  // Linux alone gives the addon a library of the same name that is already loaded; elsewhere it would bring a second.
  return isMainThread() && (process.platform === 'linux' || !readVariable('GAMEPAD_NODE_SDL'));
}

function findSdl(kmamal: KmamalPackage | null): Sdl {
  const chosen = readVariable('GAMEPAD_NODE_SDL');
  const own = chosen ?? kmamal?.bundledSdl ?? findShipped(sdlFileName(process.platform));
  const candidates = [...(own ? [own] : []), ...(chosen ? [] : systemLibraries())];
  let firstError: unknown;
  for (const path of candidates) {
    try {
      return loadSdl(path);
    } catch (error) {
      debugFailure(`load ${path}`, error);
      firstError ??= error;
    }
  }
  throw new Error(
    `SDL2 did not load${chosen ? ` from GAMEPAD_NODE_SDL=${quote(chosen)}` : ''} (${causeOf(firstError)})`,
  );
}
