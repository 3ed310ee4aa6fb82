import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import type * as Os from 'node:os';
import { join } from 'node:path';
import type * as Sea from 'node:sea';
import type * as KoffiModule from 'koffi';
import { requireKoffi } from '#embedded';
import { debugFailure } from '../../portable/checks/debug.js';
import { findInstalled, loadModule, ownFile, requireHere } from './load-module.js';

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

/** koffi's own script takes twice as long to find its addon as the addon takes to load, and adds nothing that we use. */
function fromUsualPlace(): Koffi | undefined {
  const { platform, arch } = process;
  if (!MUSL_LOADERS[arch] || existsSync(MUSL_LOADERS[arch])) return undefined;
  const file = `@koromix/koffi-${platform}-${arch}/${platform}_${arch}/koffi.node`;
  const addon = requireHere(findInstalled(file) ?? file) as Koffi;
  return addon.version.startsWith('3.') ? addon : undefined;
}

const fromBun = (): Koffi | undefined => requireKoffi?.() as Koffi | undefined;

let koffi: Koffi | undefined;

export function loadKoffi(): Koffi {
  if (koffi) return koffi;
  for (const load of [fromBun, fromOwnExecutable, fromUsualPlace]) {
    try {
      koffi ??= load();
    } catch (error) {
      // The last way says what is wrong.
      debugFailure("load koffi's addon directly", error);
    }
  }
  return (koffi ??= loadModule('koffi') as Koffi);
}
