import { existsSync } from 'node:fs';
import { join, sep } from 'node:path';
import { findInstalled, isMainThread, loadModule, resolveModule } from '../../system/load-module.js';

export const KMAMAL_VERSION = '0.11.13';

const LIBRARY = { win32: 'SDL2.dll', darwin: 'libSDL2-2.0.0.dylib' }[process.platform as string] ?? 'libSDL2-2.0.so.0';

/** Files inside @kmamal/sdl. They are not its public interface, which is one reason why its version is pinned. */
export interface KmamalPackage {
  readonly entry: string;
  readonly addon: string;
  readonly globals: string;
  /** Absent where the addon was compiled against the system's SDL2. */
  readonly bundledSdl: string | undefined;
}

/** Finds the package with its binary, without loading it. */
export function findKmamal(): KmamalPackage | null {
  let entry: string;
  try {
    entry = findInstalled('@kmamal/sdl/src/javascript/index.js') ?? resolveModule('@kmamal/sdl');
  } catch {
    return null;
  }
  const binaries = join(entry, '../../../dist');
  const addon = join(binaries, 'sdl.node');
  if (!existsSync(addon)) return null;
  // Electron sends Node's own reads to the unpacked part of an archive, but not the system loader's.
  const unpacked = binaries.replace(`.asar${sep}`, `.asar.unpacked${sep}`);
  const bundledSdl = existsSync(join(binaries, LIBRARY)) ? join(unpacked, LIBRARY) : undefined;
  return { entry, addon, globals: join(entry, '../globals.js'), bundledSdl };
}

/** The addon alone starts nothing, which leaves time to set hints and to wrap its pump. Throws if it cannot be used. */
export function loadAddon(kmamal: KmamalPackage): void {
  if (!isMainThread()) throw new Error('@kmamal/sdl runs on the main thread only');
  loadModule(kmamal.addon);
}
