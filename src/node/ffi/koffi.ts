import { requireKoffi } from '#embedded';
import type * as KoffiModule from 'koffi';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type * as Sea from 'node:sea';
import { tryTo } from '../../portable/util/debug.js';
import { causeOf } from '../../portable/util/text.js';
import { findShipped, loadModule, ownFile, requireHere, THIS_PLATFORM } from '../system/load-module.js';

type Koffi = typeof KoffiModule;

/** A single executable has the addon as an asset, and the system loads libraries only from files. */
function fromOwnExecutable(): Koffi | undefined {
  if (ownFile !== process.execPath) return undefined;
  const addon = (loadModule('node:sea') as typeof Sea).getRawAsset('koffi.node') as ArrayBuffer;
  const folder = mkdtempSync(join(tmpdir(), 'gamepad-node-'));
  const loaded = { exports: {} };
  writeFileSync(join(folder, 'koffi.node'), new Uint8Array(addon));
  process.dlopen(loaded, join(folder, 'koffi.node'));
  // Windows keeps a loaded library's file.
  if (process.platform !== 'win32') rmSync(folder, { recursive: true });
  return loaded.exports as Koffi;
}

function fromShipped(file: string): Koffi | undefined {
  const path = findShipped(file);
  return path ? (requireHere(path) as Koffi) : undefined;
}

const fromInstalled = (): Koffi => loadModule('koffi') as Koffi;
const fromBun = (): Koffi | undefined => requireKoffi?.() as Koffi | undefined;

let koffi: Koffi | undefined;

export function loadKoffi(): Koffi {
  if (koffi) return koffi;
  const shipped = ['koffi.node', 'koffi-musl.node'].map((file) => () => fromShipped(file));
  for (const load of [fromBun, fromOwnExecutable, fromInstalled, ...shipped])
    koffi ??= tryTo('load koffi', load) ?? undefined;
  // Throws the cause.
  return (koffi ??= fromInstalled());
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
