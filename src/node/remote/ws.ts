import { join } from 'node:path';
import type * as Ws from 'ws';
import { loadModule, resolveModule } from '../system/load-module.js';

export function loadWs(): typeof Ws {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- lazy, and bundlers follow it
  const ws = require('ws') as Partial<typeof Ws>;
  // Under a test runner's DOM the name leads to a stub for browsers.
  return (ws.WebSocketServer ? ws : loadModule(join(resolveModule('ws/package.json'), '../index.js'))) as typeof Ws;
}
