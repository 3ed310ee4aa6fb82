import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import type * as Os from 'node:os';
import { join } from 'node:path';
import type * as Sea from 'node:sea';
import type * as KoffiModule from 'koffi';
import { requireKoffi } from '#embedded';
import { tryTo } from '../../portable/checks/debug.js';
import { causeOf } from '../../portable/checks/text.js';
import { findInstalled, loadModule, ownFile, requireHere } from './load-module.js';
import { exists } from './permissions.js';
import { findShipped, THIS_PLATFORM } from './shipped-binaries.js';

type Koffi = typeof KoffiModule;

const MUSL_LOADERS: Partial<Record<string, string>> = {
  x64: '/lib/ld-musl-x86_64.so.1',
  arm64: '/lib/ld-musl-aarch64.so.1',
};

/** A single executable has the addon as an asset, and the system loads libraries only from files. */
function fromOwnExecutable(): Koffi | undefined {
  if (ownFile !== process.execPath) return undefined;
  const addon = (loadModule('node:sea') as typeof Sea).getRawAsset('koffi.node') as ArrayBuffer;
  const folder = mkdtempSync(join((loadModule('node:os') as typeof Os).tmpdir(), 'gamepad-node-'));
  const loaded = { exports: {} };
  writeFileSync(join(folder, 'koffi.node'), new Uint8Array(addon));
  process.dlopen(loaded, join(folder, 'koffi.node'));
  // Windows keeps a loaded library's file.
  if (process.platform !== 'win32') rmSync(folder, { recursive: true });
  return loaded.exports as Koffi;
}

const USUAL_FILE = `@koromix/koffi-${THIS_PLATFORM}/${process.platform}_${process.arch}/koffi.node`;

/** koffi's script takes twice as long to find the addon as that takes to load. The path is private, so koffi's version is pinned. */
function fromUsualPlace(): Koffi | undefined {
  const muslLoader = MUSL_LOADERS[process.arch];
  if (!muslLoader || exists(muslLoader)) return undefined;
  const addon = requireHere(findInstalled(USUAL_FILE) ?? USUAL_FILE) as Koffi;
  return addon.version.startsWith('3.') ? addon : undefined;
}

function fromShipped(file: string): Koffi | undefined {
  const path = findShipped(file);
  return path ? (requireHere(path) as Koffi) : undefined;
}

const fromBun = (): Koffi | undefined => requireKoffi?.() as Koffi | undefined;

let koffi: Koffi | undefined;

export function loadKoffi(): Koffi {
  if (koffi) return koffi;
  const shipped = ['koffi.node', 'koffi-musl.node'].map((file) => () => fromShipped(file));
  for (const load of [fromBun, fromOwnExecutable, fromUsualPlace, ...shipped])
    koffi ??= tryTo("load koffi's addon directly", load) ?? undefined;
  // The last way says what is wrong.
  return (koffi ??= loadModule('koffi') as Koffi);
}

const libraries = new Map<string | null, KoffiModule.LibraryHandle>();

/** Null is the process itself. Every library is kept, because Bun 1.3 aborts when it collects one. */
export function openLibrary(path: string | null, options?: { lazy: boolean }): KoffiModule.LibraryHandle {
  if (!libraries.has(path)) libraries.set(path, options ? loadKoffi().load(path, options) : loadKoffi().load(path));
  return libraries.get(path)!;
}

/** Null if koffi loads. */
export function koffiFault(): string | null {
  try {
    loadKoffi();
    return null;
  } catch (error) {
    return `koffi has no binary for ${THIS_PLATFORM} here (${causeOf(error)})`;
  }
}
