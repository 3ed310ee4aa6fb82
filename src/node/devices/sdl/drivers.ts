/** The two ways to find and start an SDL library. */
import { delimiter, dirname, isAbsolute, join } from 'node:path';
import { isMainThread } from 'node:worker_threads';
import { debugFailure } from '../../../portable/util/debug.js';
import { causeOf, quote } from '../../../portable/util/text.js';
import { systemFolder } from '../../ffi/windows-library.js';
import { findShipped, loadModule, sdlFileName } from '../../system/load-module.js';
import { exists } from '../../system/permissions.js';
import { readVariable } from '../../system/variables.js';
import type { Driver, DriverClient } from '../driver.js';
import { joinSdl } from './backend.js';
import { setHints, whileStarting } from './hints.js';
import { findKmamal, type KmamalPackage } from './kmamal/package.js';
import { loadSdl, type Sdl } from './library.js';

/** The absolute folders in a variable such as PATH. */
const foldersIn = (variable: string): string[] => (process.env[variable] ?? '').split(delimiter).filter(isAbsolute);

/** By full path where the system would look for a bare name in the current folder too. */
function systemLibraries(): string[] {
  if (process.platform === 'win32') {
    const paths = [dirname(process.execPath), systemFolder(), ...foldersIn('PATH')].map((it) => join(it, 'SDL2.dll'));
    return [paths.find((path) => exists(path)) ?? paths[0]!];
  }
  if (process.platform !== 'darwin') return ['libSDL2-2.0.so.0', 'libSDL2.so'];
  const folders = [...foldersIn('DYLD_LIBRARY_PATH'), '/opt/homebrew/lib', '/usr/local/lib', '/opt/local/lib'];
  return [
    ...[...folders, ...foldersIn('DYLD_FALLBACK_LIBRARY_PATH')].map((folder) => join(folder, 'libSDL2-2.0.0.dylib')),
    '/Library/Frameworks/SDL2.framework/SDL2',
  ];
}

/** Starts SDL's joysticks and nothing else. `given` is the program's own @kmamal/sdl. */
export function openDirectDriver(client: DriverClient, given?: object): Driver {
  const kmamal = findKmamal(given);
  const sdl = findSdl(kmamal);
  setHints(sdl);
  return joinSdl('direct', sdl, mayShareSdl() ? kmamal : null, client);
}

/** Whether the program could import @kmamal/sdl and have it run on our SDL. */
function mayShareSdl(): boolean {
  // Linux alone gives the addon a library of the same name that is already loaded; elsewhere it would bring a second.
  return isMainThread && (process.platform === 'linux' || !readVariable('GAMEPAD_NODE_SDL'));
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

/**
 * Lets @kmamal/sdl load and start SDL, then reads that same library through koffi. Its own joystick objects rescale
 * axes, confuse devices after an unplug and start a 1 ms timer.
 */
export function openKmamalDriver(client: DriverClient, given?: object): Driver {
  const kmamal = findKmamal(given);
  if (!kmamal) throw new Error('@kmamal/sdl is not installed, or its binary was not downloaded');
  if (!isMainThread) throw new Error('@kmamal/sdl runs on the main thread only');

  // The addon alone starts nothing, which leaves time to set hints.
  loadModule(kmamal.addon);
  const sdl = loadSdl(libraryOf(kmamal));
  setHints(sdl);
  whileStarting(sdl, () => withoutWaylandComplaint(() => void loadModule(kmamal.entry)));
  return joinSdl('kmamal', sdl, kmamal, client);
}

/** Except on Windows, looking up a symbol in the addon searches the SDL that it was linked with. */
function libraryOf(kmamal: KmamalPackage): string {
  return kmamal.bundledSdl ?? (process.platform === 'win32' ? 'SDL2.dll' : kmamal.addon);
}

/** Where there is no session, libwayland prints an error as SDL tries it, unless the display is an absolute path. */
function withoutWaylandComplaint(startVideo: () => void): void {
  const { env } = process;
  if (process.platform !== 'linux' || env.XDG_RUNTIME_DIR || env.WAYLAND_DISPLAY !== undefined) return startVideo();
  env.WAYLAND_DISPLAY = '/dev/null';
  try {
    startVideo();
  } finally {
    delete env.WAYLAND_DISPLAY;
  }
}
