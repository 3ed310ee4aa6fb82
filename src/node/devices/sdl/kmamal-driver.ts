import { isMainThread, loadModule } from '../../system/load-module.js';
import type { Driver, DriverClient } from '../driver.js';
import { setHints, whileStarting } from './hints.js';
import { findKmamal, type KmamalPackage } from './kmamal/package.js';
import { loadSdl } from './library.js';
import { joinSdl, type SdlOptions } from './backend.js';

/**
 * Lets @kmamal/sdl load and start SDL, then reads that same library through koffi. Its own joystick objects rescale
 * axes, confuse devices after an unplug and start a 1 ms timer.
 */
export function openKmamalDriver(client: DriverClient, options: SdlOptions): Driver {
  const kmamal = findKmamal(options.given);
  if (!kmamal) throw new Error('@kmamal/sdl is not installed, or its binary was not downloaded');
  if (!isMainThread()) throw new Error('@kmamal/sdl runs on the main thread only');

  // The addon alone starts nothing, which leaves time to set hints.
  loadModule(kmamal.addon);
  const sdl = loadSdl(libraryOf(kmamal));
  setHints(sdl);
  whileStarting(sdl, () => withoutWaylandComplaint(() => void loadModule(kmamal.entry)));
  return joinSdl('kmamal', sdl, kmamal, client, options);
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
