import { dirname, sep } from 'node:path';
import { tryTo } from '../../../../portable/util/debug.js';
import { outsideArchive, requireHere, resolveModule, sdlFileName } from '../../../system/load-module.js';
import { exists } from '../../../system/permissions.js';

/** Files inside @kmamal/sdl. They are not its public interface, which is one reason why its version is pinned. */
export interface KmamalPackage {
  readonly entry: string;
  readonly addon: string;
  readonly globals: string;
  /** Absent where the addon was compiled against the system's SDL2. */
  readonly bundledSdl: string | undefined;
}

/** The file of a module that the program has loaded, which may be another copy than the one beside us. */
function fileOf(given: object): string | undefined {
  const forms: unknown[] = [given, (given as { default?: unknown }).default ?? given];
  return Object.entries(requireHere.cache).find(
    ([path, loaded]) => path.endsWith(`javascript${sep}index.js`) && forms.includes(loaded?.exports),
  )?.[0];
}

/** Finds the package with its binary, without loading it. `given` is the program's own module. */
export function findKmamal(given?: object): KmamalPackage | null {
  const entry = (given && fileOf(given)) ?? tryTo('find @kmamal/sdl', () => resolveModule('@kmamal/sdl'));
  if (entry === null) return null;
  const scripts = dirname(entry);
  const binaries = `${dirname(dirname(scripts))}${sep}dist${sep}`;
  const addon = `${binaries}sdl.node`;
  if (!exists(addon)) return null;
  const library = binaries + sdlFileName(process.platform);
  const bundledSdl = exists(library) ? outsideArchive(library) : undefined;
  return { entry, addon, globals: `${scripts}${sep}globals.js`, bundledSdl };
}
