import type * as Koffi from 'koffi';
import { loadModule } from './load-module.js';

let koffi: typeof Koffi | undefined;

export function loadKoffi(): typeof Koffi {
  return (koffi ??= loadModule('koffi') as typeof Koffi);
}
