// What a robot relies on: slots, no false press, and no stale one.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { createInput, emulateKeys } from 'gamepad-node/input';
import { connectGamepads, serveGamepads } from 'gamepad-node/remote';
import { createVirtualGamepad } from 'gamepad-node/virtual';
import { expect, it, onTestFinished } from 'vitest';
import { collectWarnings, logEvents, openManager } from '../../support/managers.js';
import { startProgram } from '../../support/processes.js';

const token = 'a token, for tests';
const block = (time) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, time);

function connect(url) {
  const manager = openManager({ driver: 'none' });
  const receiver = connectGamepads(url, { manager, token });
  onTestFinished(() => receiver.close());
  const isHeld = (index = 0) => manager.getGamepads()[index]?.buttons[0].pressed;
  return { manager, receiver, isHeld };
}

async function serveInterruptibly(source) {
  let server = await serveGamepads(source, { token, port: 0 });
  const { url } = server;
  const interrupt = async (receiver, meanwhile = () => {}) => {
    await Promise.all([once(receiver, 'linkdown'), server.close()]);
    meanwhile();
    server = await serveGamepads(source, { token, port: Number(new URL(url).port) });
    await once(receiver, 'linkup');
  };
  return { url, interrupt };
}

it('a pad returns to its slot, though its twin has left and a local pad has come meanwhile', async () => {
  const source = openManager({ driver: 'none' });
  const [twin, operator] = [0, 1].map(() => createVirtualGamepad({ manager: source }));
  operator.press('south');
  const { url, interrupt } = await serveInterruptibly(source);
  const { manager, receiver, isHeld } = connect(url);
  await expect.poll(() => isHeld(1)).toBe(true);
  await interrupt(receiver, () => {
    twin.disconnect();
    createVirtualGamepad({ manager, name: 'Local' });
  });
  await expect.poll(() => [0, 1, 2].map(isHeld)).toEqual([undefined, true, false]);
  createVirtualGamepad({ manager });
  expect(isHeld(0)).toBe(false);
});

it('a button that is held when the link returns reads as held, and is no press', async () => {
  const source = openManager({ driver: 'none' });
  const pad = createVirtualGamepad({ manager: source });
  const { url, interrupt } = await serveInterruptibly(source);
  const { manager, receiver, isHeld } = connect(url);
  const log = logEvents(manager, ['buttondown', 'buttonup']);
  const input = createInput({ manager, actions: { arm: ['south'] } });
  const target = new EventTarget();
  target.addEventListener('keydown', () => log.push('keydown'));
  emulateKeys({ south: 'Enter' }, { manager, target });
  const frame = () => (input.update(), [input.held('arm'), input.justPressed('arm'), input.repeated('arm')]);
  await once(manager, 'gamepadconnected');
  pad.press('south');
  await expect.poll(frame).toEqual([true, true, true]);

  await interrupt(receiver);
  await expect.poll(isHeld).toBe(true);
  expect([frame(), log]).toEqual([
    [true, false, false],
    ['buttondown 0 south', 'keydown', 'buttonup 0 south'],
  ]);
  pad.release('south');
  pad.press('south');
  await expect.poll(frame).toEqual([true, true, true]);
});

async function holdInAnotherProcess() {
  const server = startProgram(`const { serveGamepads } = await import('gamepad-node/remote');
    const manager = new lib.GamepadManager({ driver: 'none' });
    const pad = (await import('gamepad-node/virtual')).createVirtualGamepad({ manager }).on('rumble', () => print('rumble'));
    process.on('SIGUSR2', () => pad.press('east'));
    pad.press('south');
    print((await serveGamepads(manager, { port: 0, token: ${JSON.stringify(token)} })).url);`);
  onTestFinished(() => server.child.kill('SIGKILL'));
  const link = connect(JSON.parse((await once(server.child.stdout, 'data'))[0]));
  await expect.poll(link.isHeld).toBe(true);
  await sleep(10);
  const log = logEvents(link.manager, ['buttondown', 'gamepaddisconnected']);
  link.receiver.on('linkdown', () => log.push('linkdown'));
  return { ...link, server, log };
}

it.for([
  [700, ['buttondown 0 east']],
  // By then the server has dropped it.
  [3200, []],
])('a loop that blocks for %d ms reads neutral, and then catches up with no disconnect', async ([time, events]) => {
  const { manager, server, isHeld, log } = await holdInAnotherProcess();
  const [{ vibrationActuator }] = manager.getGamepads();
  server.child.kill('SIGUSR2');
  block(time);
  expect(isHeld()).toBe(false);
  await expect
    .poll(() =>
      manager
        .getGamepads()[0]
        .buttons.slice(0, 2)
        .map(({ value }) => value),
    )
    .toEqual([1, 1]);
  await sleep(1200);
  expect([isHeld(), log, await vibrationActuator.pulse(1, 10)]).toEqual([true, events, true]);
});

it('old messages do not bring back the press of a server that stalled while the loop was blocked', async () => {
  const { server, isHeld } = await holdInAnotherProcess();
  block(300);
  server.child.kill('SIGSTOP');
  block(900);
  const seen = new Set();
  await expect.poll(() => (seen.add(isHeld()), isHeld()), { interval: 1 }).toBeUndefined();
  expect(seen).not.toContain(true);
});

it('a wrong path gives one warning', async () => {
  const { url } = await serveInterruptibly(openManager({ driver: 'none' }));
  const warnings = collectWarnings(connect(`${url}pads`).manager);
  await expect.poll(() => warnings).toEqual([{ code: 'LINK_REFUSED', message: expect.stringContaining('that path') }]);
  await sleep(400);
  expect(warnings).toHaveLength(1);
});
