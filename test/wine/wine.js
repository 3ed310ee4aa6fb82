// Windows Node under Wine, with pads that Windows programs see.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { root, scratchFolder } from '../support/environment.js';
import { parseLines } from '../support/processes.js';
import { base, createPrefix, stopWine, windowsNode, wineserver } from './prefix.js';

/** Wine loses a device that arrives while it is still removing another. */
const SETTLE_TIME = 1000;

export const windowsPath = (path) => `Z:${path.replaceAll('/', '\\')}`;
export const SDL_FOLDER = join(root, '.cache/sdl-windows/lib');

export const XBOX = {
  name: 'Test Xbox Pad',
  vendorId: 0xf00d,
  productId: 3,
  buttons: 14,
  rests: [0, 0, -32768, 0, 0, -32768],
};

/** Starts Wine afresh, so that its device process gets the preload. Resolves with a way to plug in pads. */
export async function startWine() {
  createPrefix();
  stopWine();
  const folder = scratchFolder();
  const preload = join(folder, 'preload.so');
  const flags = execFileSync('sdl2-config', ['--cflags']).toString().trim().split(' ');
  execFileSync('gcc', ['-shared', '-fPIC', ...flags, join(root, 'test/wine/pad-preload.c'), '-o', preload]);

  const server = createServer().listen(join(folder, 'socket')).unref();
  const env = { ...base, LD_PRELOAD: preload, TEST_WINE_SOCKET: join(folder, 'socket') };
  wineserver('-p');
  spawn('wine', ['wineboot'], { env, stdio: 'ignore' });
  const [socket] = await once(server, 'connection');
  const rumbles = [];
  createInterface(socket.unref())
    .on('error', () => {})
    .on('line', (line) => {
      const [slot, ...levels] = line.split(' ').map(Number);
      if (String(levels) !== String(rumbles[slot].at(-1) ?? [0, 0])) rumbles[slot].push(levels);
    });

  let count = 0;
  /** Wine gives XInput a pad with six axes and at least 14 buttons. */
  return async function plug({ name, vendorId, productId, buttons, rests }) {
    const slot = count++ % 8;
    const send = (word, ...values) => void socket.write(`${[word, slot, ...values].join(' ')}\n`);
    let isPlugged = true;
    const detach = async () => {
      if (isPlugged) send('detach');
      isPlugged = false;
      await sleep(SETTLE_TIME);
    };
    rumbles[slot] = [];
    send('attach', vendorId, productId, buttons, rests.length, name);
    onTestFinished(detach);
    await sleep(SETTLE_TIME);
    // Wine's report is all zeros, which is up on a hat, for each control until that one has moved.
    const rest = async () => {
      for (const isAway of [true, false]) {
        rests.forEach((value, axis) => send('axis', axis, isAway ? 9000 : value));
        send('hat', 0, isAway ? 4 : 0);
        await sleep(100);
      }
    };
    await rest();
    return { rumbles: rumbles[slot], send, detach, rest };
  };
}

/** Its output goes through a file, since Windows Node fails on a Unix pipe. */
export function startWindowsNode(args, { cwd, env }) {
  const file = join(scratchFolder(), 'output');
  const descriptor = openSync(file, 'a');
  const child = spawn('wine', [windowsNode(), ...args], {
    cwd,
    env: { ...base, ...env },
    stdio: ['ignore', descriptor, descriptor],
  });
  closeSync(descriptor);
  onTestFinished(() => child.kill('SIGKILL'));
  const text = () => readFileSync(file, 'utf8');
  return {
    text,
    printed: () => parseLines(text().replace(/[^\n]*$/, '')),
    ended: once(child, 'exit').then(([status]) => ({ status, text: text() })),
  };
}
