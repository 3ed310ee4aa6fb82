/** The native files that `gamepad-node setup --platform` gathers, for an application that ships without node_modules. */
import { dirname, join, sep } from 'node:path';
import { ownFile } from './load-module.js';
import { exists } from './permissions.js';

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
