import { causeOf, quote } from '../../../portable/checks/text.js';
import type { Driver, DriverClient } from '../driver.js';
import { setHints } from './hints.js';
import { findKmamal, type KmamalPackage, loadAddon } from './kmamal-package.js';
import { loadSdl, type Sdl } from './library.js';
import { joinSession } from './session.js';

const SYSTEM_LIBRARIES: Partial<Record<NodeJS.Platform, string[]>> = {
  win32: ['SDL2.dll'],
  darwin: [
    'libSDL2-2.0.0.dylib',
    '/opt/homebrew/lib/libSDL2-2.0.0.dylib',
    '/usr/local/lib/libSDL2-2.0.0.dylib',
    '/Library/Frameworks/SDL2.framework/SDL2',
  ],
};

/** Starts SDL's joysticks and nothing else. */
export function openDirectDriver(client: DriverClient): Driver {
  const kmamal = findKmamal();
  const sdl = findSdl(kmamal);
  setHints(sdl);
  return joinSession('direct', sdl, kmamal && mayShareSdl(kmamal) ? kmamal : null, client);
}

/** Whether the program could import @kmamal/sdl and have it run on our SDL. */
function mayShareSdl(kmamal: KmamalPackage): boolean {
  // Linux alone gives the addon a library of the same name that is already loaded; elsewhere it would bring a second.
  if (process.env.GAMEPAD_NODE_SDL && process.platform !== 'linux') return false;
  try {
    loadAddon(kmamal);
    return true;
  } catch {
    return false;
  }
}

function findSdl(kmamal: KmamalPackage | null): Sdl {
  const chosen = process.env.GAMEPAD_NODE_SDL;
  const system = SYSTEM_LIBRARIES[process.platform] ?? ['libSDL2-2.0.so.0', 'libSDL2.so'];
  const candidates = chosen ? [chosen] : [...(kmamal?.bundledSdl ? [kmamal.bundledSdl] : []), ...system];
  let firstError: unknown;
  for (const path of candidates) {
    try {
      return loadSdl(path);
    } catch (error) {
      firstError ??= error;
    }
  }
  throw new Error(
    `SDL2 did not load${chosen ? ` from GAMEPAD_NODE_SDL=${quote(chosen)}` : ''} (${causeOf(firstError)})`,
  );
}
