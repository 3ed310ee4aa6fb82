import { Module } from 'node:module';
import { dirname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { tryTo } from '../../portable/util/debug.js';
import { exists } from './permissions.js';

/** The file that this code runs from: one of the package's, or a program's bundle in either module format. */
export const ownFile = typeof __filename === 'string' ? __filename : fileURLToPath(import.meta.url);

/** Not the named import, whose calls webpack takes for its own to resolve. */
const requireFrom = (path: string): NodeJS.Require => Module.createRequire(path);
export const requireHere = requireFrom(ownFile);

/** Where the package is installed. Throws in a bundle that was moved away from it. */
export function packageFolder(): string {
  return dirname(requireHere.resolve('gamepad-node/package.json'));
}

/** A bundle may not see our dependencies, which pnpm keeps beside the package. */
export function resolveModule(name: string): string {
  try {
    return requireHere.resolve(name);
  } catch (error) {
    const path = tryTo(`find ${name} beside the package`, () => requireFrom(`${packageFolder()}/`).resolve(name));
    if (path === null) throw error;
    return path;
  }
}

/** For native addons and what is slow to load. Importing the package runs no native code. */
export function loadModule(name: string): unknown {
  try {
    return requireHere(name);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw error;
    return requireHere(resolveModule(name));
  }
}

export const IS_NODE = !('bun' in process.versions || 'deno' in process.versions);

export const BINARIES_FOLDER = 'gamepad-node-binaries';

export const THIS_PLATFORM = `${process.platform}-${process.arch}`;

export function sdlFileName(system: string): string {
  return { win32: 'SDL2.dll', darwin: 'libSDL2-2.0.0.dylib' }[system] ?? 'libSDL2-2.0.so.0';
}

/** Electron sends Node's own reads to the unpacked part of an archive, but not the system loader's. */
export const outsideArchive = (path: string): string => path.replace(`.asar${sep}`, `.asar.unpacked${sep}`);

/** Looks beside this code and in each folder above it, as Node does for node_modules. Electron's `resources` is one. */
export function findShipped(file: string): string | undefined {
  for (let folder = dirname(ownFile); ; folder = dirname(folder)) {
    const path = outsideArchive(join(folder, BINARIES_FOLDER, THIS_PLATFORM, file));
    if (exists(path)) return path;
    if (folder === dirname(folder)) return undefined;
  }
}
