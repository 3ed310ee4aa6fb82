import { join } from 'node:path';
import type * as Ws from 'ws';
import { loadModule, resolveModule } from '../system/load-module.js';

export function loadWs(): typeof Ws {
  // By its file, because under Jest's jsdom the name leads to a stub for browsers.
  return loadModule(join(resolveModule('ws/package.json'), '../index.js')) as typeof Ws;
}
