import type * as Koffi from 'koffi';
import { loadedFiles, loadModule } from './load-module.js';

const RTLD_LAZY_NODELETE = 0x1001;

let koffi: typeof Koffi | undefined;

export function loadKoffi(): typeof Koffi {
  return (koffi ??= loadModule('koffi') as typeof Koffi);
}

/** Linux. Node unloads a worker's addons before it closes their handles, and would then call code that is gone. */
export function keepKoffiLoaded(): void {
  const addon = loadedFiles().find((path) => path.endsWith('koffi.node'));
  if (addon) loadKoffi().load(null).func('dlopen', 'void *', ['str', 'int'])(addon, RTLD_LAZY_NODELETE);
}
