import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { connectGamepads, serveGamepads } from 'gamepad-node/remote';
import { createVirtualGamepad } from 'gamepad-node/virtual';
import { expect, it, onTestFinished, vi } from 'vitest';
import { WebSocketServer } from 'ws';
import { activeControls, openManager } from '../../support/managers.js';
import { CLI, runProgram, start } from '../../support/processes.js';
import { remoteHands } from '../../support/remote-hands.js';

const token = 'a token, for tests';

async function serve(options) {
  const manager = openManager({ driver: 'none' });
  return {
    pad: createVirtualGamepad({ manager, ...options }),
    server: await serveGamepads(manager, { token, port: 0 }),
  };
}

async function connect(url) {
  const manager = openManager({ driver: 'none' });
  const receiver = connectGamepads(url, { manager, token });
  onTestFinished(() => receiver.close());
  await expect.poll(() => manager.getGamepads().some(Boolean)).toBe(true);
  return { manager, receiver };
}

it('a receiver that blocks for 500 ms again and again keeps its link', async () => {
  const { server } = await serve();
  const { printed } = await runProgram(`
    const receiver = (await import('gamepad-node/remote')).connectGamepads('${server.url}', { token: '${token}' });
    receiver.on('linkdown', ({ reason }) => print(reason));
    await new Promise((resolve) => receiver.once('gamepadconnected', resolve));
    for (const pause of [0, 0, 1, 5, 0]) {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 500);
      await sleep(pause);
    }
    await sleep(200);
    print('kept');
    process.exit();`);
  expect(printed).toEqual(['kept']);
});

it('a held button that read as released after a block comes back, in a receiver that only listens', async () => {
  const { pad, server } = await serve();
  pad.press('south');
  const { printed } = await runProgram(`
    const receiver = (await import('gamepad-node/remote')).connectGamepads('${server.url}', { token: '${token}' });
    const { gamepad } = await new Promise((resolve) => receiver.once('buttonchange', resolve));
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 500);
    print(gamepad.buttons[0].value);
    const back = new Promise((resolve) => receiver.on('buttonchange', ({ value }) => value && resolve(value)));
    print(await Promise.race([back, sleep(5000, 'still released')]));
    process.exit();`);
  expect(printed).toEqual([0, 1]);
});

it("a receiver that leaves clears no other's trigger effect, and gives back the one that it replaced", async () => {
  const { pad, server } = await serve({ adaptiveTriggers: true });
  const told = [];
  pad.on('trigger', (_, { type }) => told.push(type));
  const receivers = [];
  for (const type of ['resistance', 'weapon', 'vibration']) {
    const { manager, receiver } = await connect(server.url);
    manager.getHardware(0).setTrigger('left', { type });
    await expect.poll(() => told.at(-1)).toBe(type);
    receivers.push(receiver);
  }
  for (const at of [0, 2, 1]) {
    receivers[at].close();
    await once(server, 'leave');
  }
  expect(told).toEqual(['resistance', 'weapon', 'vibration', 'weapon', 'off']);
});

it('a link that flaps keeps backing off', async () => {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  await once(server, 'listening');
  onTestFinished(() => server.close());
  vi.spyOn(Math, 'random').mockReturnValue(1);
  const timers = vi.spyOn(globalThis, 'setTimeout');
  onTestFinished(() => vi.restoreAllMocks());
  server.on('connection', async (socket) => {
    for (let beat = 0; beat < 11; beat++) socket.send(await sleep(100, '{}'));
    socket.close();
  });
  const receiver = connectGamepads(`ws://127.0.0.1:${server.address().port}`, {
    manager: openManager({ driver: 'none' }),
    token,
  });
  onTestFinished(() => receiver.close());
  const pauses = () => timers.mock.calls.flatMap(([run, delay]) => (run.name === 'connect' ? delay : []));
  await expect.poll(pauses).toEqual([100, 200]);
});

it('"serve --combine" follows the order of --device', async () => {
  const hands = remoteHands([
    { name: 'Pedals', productId: 5 },
    { name: 'Wheel', productId: 6 },
  ]);
  const flags = ['--combine', '--device', '1209:0006', '--device', '1209:0005'];
  const { child, output } = start(process.execPath, [CLI, 'serve', '--port', '0', '--token', token, ...flags], {
    env: hands.env,
  });
  onTestFinished(() => child.kill('SIGKILL'));
  await expect.poll(() => output.stdout).toMatch('ws://');
  const { manager } = await connect(/ws:[^"]+/.exec(output.stdout)[0]);
  await expect
    .poll(() => manager.getGamepads().flatMap((pad) => (pad ? manager.describe(pad.index).name : [])))
    .toEqual(['Wheel + Pedals']);
});

it('"serve --combine" shares all the pads as one, also those that come later', async () => {
  const hands = remoteHands([{ name: 'First' }]);
  const { child, output } = start(
    process.execPath,
    [CLI, 'serve', '--port', '0', '--token', token, '--combine', 'overlap'],
    { env: hands.env },
  );
  onTestFinished(() => child.kill('SIGKILL'));
  await expect.poll(() => output.stdout).toMatch('ws://');
  const { manager } = await connect(/ws:[^"]+/.exec(output.stdout)[0]);
  for (const name of ['Second', 'Third']) await hands.do(0, 'attach', { name });
  await expect
    .poll(() => manager.getGamepads().flatMap((pad) => (pad ? manager.describe(pad.index).name : [])))
    .toEqual(['First + Second + Third']);
  await hands.do(2, 'button', 0, true);
  await expect.poll(() => activeControls(manager, manager.getGamepads().find(Boolean).index)).toEqual({ south: 1 });
});
