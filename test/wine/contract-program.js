// Runs one case of the backends' contract on Windows Node. The test works its pads, by files, since this Wine cannot connect a socket.
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { GamepadManager } from 'gamepad-node';
import { BACKEND_CONTRACT } from './every-backend.js';

let calls = 0;

async function ask(...call) {
  const number = calls++;
  writeFileSync('draft', JSON.stringify(call));
  renameSync('draft', `call-${number}`);
  while (!existsSync(`answer-${number}`)) await sleep(5);
  return JSON.parse(readFileSync(`answer-${number}`, 'utf8'));
}

async function plug() {
  const methods = await ask('plug');
  return Object.fromEntries(methods.map((method) => [method, (...values) => ask(method, ...values)]));
}

const open = (options) => new GamepadManager({ driver: 'native', ...options });
await BACKEND_CONTRACT[process.argv[2]]({ open, plug });
console.log('passed');
process.exit();
