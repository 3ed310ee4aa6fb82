import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { isMainThread, loadModule, resolveModule } from '../../system/load-module.js';

export const KMAMAL_VERSION = '0.11.13';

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
    entry = resolveModule('@kmamal/sdl');
  } catch {
    return null;
  }
  const binaries = join(entry, '../../../dist');
  const addon = join(binaries, 'sdl.node');
  if (!existsSync(addon)) return null;
  const library = readdirSync(binaries).find((name) =>
    /^(libSDL2-2\.0\.so\.0|libSDL2-2\.0\.0\.dylib|SDL2\.dll)$/.test(name),
  );
  // Electron sends Node's own reads to the unpacked part of an archive, but not the system loader's.
  const unpacked = binaries.replace(/(?<=\.asar)(?=[/\\])/, '.unpacked');
  return { entry, addon, globals: join(entry, '../globals.js'), bundledSdl: library && join(unpacked, library) };
}

/** The addon alone starts nothing, which leaves time to set hints and to wrap its pump. Throws if it cannot be used. */
export function loadAddon(kmamal: KmamalPackage): void {
  if (!isMainThread()) throw new Error('@kmamal/sdl runs on the main thread only');
  loadModule(kmamal.addon);
}
