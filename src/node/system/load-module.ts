import { Module } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { tryTo } from '../../portable/checks/debug.js';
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

/** A package's file where an install with node_modules puts it. Node's own search takes several times as long. */
export function findInstalled(file: string): string | undefined {
  const folder = requireHere.resolve.paths?.(file)?.find((it) => exists(`${it}/${file}`));
  return folder && join(folder, file);
}

/** Loads a dependency synchronously and only when it is needed, so that importing the package runs no native code. */
export function loadModule(name: string): unknown {
  try {
    return requireHere(name);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw error;
    return requireHere(resolveModule(name));
  }
}

export const IS_NODE = !('bun' in process.versions || 'deno' in process.versions);

/** The module for workers is slow to load, and a program that has no driver never needs it. */
export function isMainThread(): boolean {
  return (loadModule('node:worker_threads') as { isMainThread: boolean }).isMainThread;
}
