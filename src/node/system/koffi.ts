import type * as Koffi from 'koffi';
import { loadModule } from './load-module.js';

export function loadKoffi(): typeof Koffi {
  return loadModule('koffi') as typeof Koffi;
}
