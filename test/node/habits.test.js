import { getEventListeners, once } from 'node:events';
import { receiveGamepads, shareGamepads } from 'gamepad-node/bridge';
import { createInput, emulateKeys } from 'gamepad-node/input';
import { serveGamepads } from 'gamepad-node/remote';
import { createVirtualGamepad } from 'gamepad-node/virtual';
import { expect, it, onTestFinished, vi } from 'vitest';
import { root } from '../support/environment.js';
import { nextTurn, openManager } from '../support/managers.js';
import { parseLines, run } from '../support/processes.js';

it('a manager closes on its signal, and says so once', async () => {
  const stop = new AbortController();
  const closes = vi.fn();
  const manager = openManager({ driver: 'none', signal: stop.signal }).on('close', closes);
  createVirtualGamepad({ manager });
  stop.abort();
  await once(manager, 'close');
  manager.close();
  await nextTurn();
  expect({ closes: closes.mock.calls.length, pads: manager.getGamepads() }).toEqual({ closes: 1, pads: [] });
  await once(openManager({ driver: 'none', signal: stop.signal }), 'close');
});

it('a closed manager lets go of its signal', () => {
  const { signal } = new AbortController();
  openManager({ driver: 'none', signal }).close();
  expect(getEventListeners(signal, 'abort')).toEqual([]);
});

it('whatever has close() is closed by using', async () => {
  const manager = openManager({ driver: 'none' });
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  const server = await serveGamepads(manager, { port: 0 });
  const keys = emulateKeys({ south: 'Space' }, { manager, target: new EventTarget() });
  for (const each of [
    createInput({ actions: {}, manager }),
    keys,
    shareGamepads(manager, port1),
    receiveGamepads(port2, { manager }),
    server,
    manager,
  ]) {
    const close = vi.spyOn(each, 'close');
    each[Symbol.dispose]();
    expect(close, each.constructor.name).toHaveBeenCalledOnce();
  }
  await server[Symbol.asyncDispose]();
  expect(server.url).toBeNull();
});

it.for([
  ['without addons', [], { driver: 'none', codes: ['NO_PERMISSION', 'NO_DRIVER'] }],
  ['with addons', ['--allow-addons'], { driver: 'direct', codes: ['NO_PERMISSION'] }],
])(
  "a manager starts under Node's permission model %s, and warns of what it may not read",
  async ([, flags, expected]) => {
    const model = process.allowedNodeEnvironmentFlags.has('--permission')
      ? '--permission'
      : '--experimental-permission';
    const program = `
    const [manager, codes] = [new (require('./dist/index.cjs').GamepadManager)(), []];
    manager.on('warning', ({ code }) => codes.push(code));
    setImmediate(() => console.log(JSON.stringify({ driver: manager.driver, codes })));`;
    const { stdout, status } = await run(process.execPath, [
      model,
      `--allow-fs-read=${root.replace(/\/$/, '')}/*`,
      ...flags,
      '-e',
      program,
    ]);
    expect({ printed: parseLines(stdout), status }).toEqual({ printed: [expected], status: 0 });
  },
);
