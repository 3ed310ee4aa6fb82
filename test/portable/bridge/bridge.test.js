import { fork } from 'node:child_process';
import { once } from 'node:events';
import { MessageChannel, Worker } from 'node:worker_threads';
import { installNavigatorShim, uninstallNavigatorShim } from 'gamepad-node';
import { receiveGamepads, shareGamepads } from 'gamepad-node/bridge';
import { createVirtualGamepad } from 'gamepad-node/virtual';
import { describe, expect, it, onTestFinished } from 'vitest';
import { activeControls, logEvents, nextTurn, openManager } from '../../support/managers.js';
import { attachPad, detachAll, RAW } from '../../support/sdl-pads.js';

const LONG = { duration: 20_000, strongMagnitude: 1 };

function channel() {
  const ports = new MessageChannel();
  onTestFinished(() => ports.port1.close());
  return ports;
}

async function link(options) {
  const { port1, port2 } = channel();
  const [near, far] = [1, 2].map(() => openManager({ driver: 'none' }));
  const pad = createVirtualGamepad({ manager: near, name: 'Shared', battery: 'full', touchpad: true });
  const motors = [];
  pad.on('rumble', ({ strongMagnitude }) => motors.push(strongMagnitude));
  const share = shareGamepads(near, port1, options);
  const receiver = receiveGamepads(port2, { manager: far });
  await once(far, 'gamepadconnected');
  return { near, far, pad, motors, share, receiver, port1, port2, actuator: far.getGamepads()[0].vibrationActuator };
}

describe.for([
  ['a worker', (script) => new Worker(script), (worker) => worker.terminate()],
  ['a child process', (script) => fork(script), (child) => child.kill('SIGKILL')],
])('%s', ([, launch, kill]) => {
  it('reads a real SDL pad and works its motor, which stops when it dies', async () => {
    const manager = openManager({ driver: 'direct' });
    const pad = attachPad();
    onTestFinished(detachAll);
    pad.axis(RAW.leftY, -32768);
    const peer = launch('./test/portable/bridge/peer.js');
    onTestFinished(() => kill(peer));
    const heard = [];
    peer.on('message', (message) => message.heard && heard.push(message.heard));
    shareGamepads(manager, peer);

    await expect
      .poll(() => heard)
      .toEqual(['connected Test Pad (STANDARD GAMEPAD Vendor: 1209 Product: 0001) 0,-1,0,0']);
    pad.tap(RAW.south);
    await expect.poll(() => heard.slice(1)).toEqual(['south', 'complete']);
    await expect
      .poll(() => pad.commands)
      .toEqual([
        ['rumble', 0, 65535],
        ['rumble', 0, 0],
        ['rumble', 65535, 0],
      ]);
    await kill(peer);
    await expect.poll(() => pad.commands.at(-1)).toEqual(['rumble', 0, 0]);
  });
});

it('sends changes only', async () => {
  const { pad, port2, far } = await link();
  const messages = [];
  port2.on('message', ({ records }) => messages.push(records));
  pad.setAxis('leftX', 0.5);
  pad.setAxis('leftX', 0.5);
  pad.setBattery('low');
  pad.setTouches([{ x: 1, y: 0 }]);
  await expect.poll(() => messages.flat().map(({ type }) => type)).toEqual(['axis', 'battery', 'touches']);
  expect([far.describe(0).battery, far.getGamepads()[0].touches[0].position.x]).toEqual(['low', 1]);
});

it('brings back the real result of an effect', async () => {
  const { near, actuator, motors } = await link();
  const effect = actuator.playEffect('dual-rumble', LONG);
  await expect.poll(() => motors).toEqual([1]);
  await near.getGamepads()[0].vibrationActuator.reset();
  expect(await effect).toBe('preempted');
  const second = actuator.playEffect('dual-rumble', LONG);
  await actuator.reset();
  expect([await second, motors]).toEqual(['preempted', [1, 0, 1, 0]]);
});

it('gives a reloaded receiver the whole state, and stops the effect of the one before', async () => {
  const { pad, port2, actuator, motors } = await link();
  pad.press('north');
  void actuator.playEffect('dual-rumble', LONG);
  await expect.poll(() => motors).toEqual([1]);
  port2.removeAllListeners('message');
  const reloaded = openManager({ driver: 'none' });
  receiveGamepads(port2, { manager: reloaded });
  await once(reloaded, 'gamepadconnected');
  expect([activeControls(reloaded), motors]).toEqual([{ north: 1 }, [1, 0]]);
});

it('keeps every press for a slow receiver, and merges its motion', async () => {
  const { pad, far } = await link();
  const presses = logEvents(far, ['buttondown', 'buttonup']);
  const motion = logEvents(far, ['axismove']);
  // Microtasks let the sharer send, but give the receiver no turn to read.
  for (let step = 1; step <= 2000; step++) {
    pad.setAxis('leftX', step / 2000);
    pad.setButton('leftTrigger', (step % 20) / 20);
    await null;
  }
  await expect
    .poll(() => presses)
    .toEqual(Array(100).fill(['buttondown 0 leftTrigger', 'buttonup 0 leftTrigger']).flat());
  expect([motion.length < 40, activeControls(far)]).toEqual([true, { leftX: 1 }]);
});

it.for([
  ['the port', ({ port1 }) => port1.close()],
  ['the share', ({ share }) => share.close()],
  ['the manager', ({ near }) => near.close()],
  ['the receiver', ({ receiver }) => receiver.close()],
])('goes neutral, disconnects and stops the motors when %s closes', async ([, close]) => {
  const rig = await link();
  const log = logEvents(rig.far);
  rig.pad.press('south');
  const effect = rig.actuator.playEffect('dual-rumble', LONG);
  await expect.poll(() => [rig.motors, log]).toEqual([[1], ['buttondown 0 south']]);
  const down = once(rig.receiver, 'linkdown');
  close(rig);
  expect([await effect, (await down)[0].reason]).toEqual(['preempted', expect.any(String)]);
  await expect
    .poll(() => [rig.motors, log.slice(1)])
    .toEqual([
      [1, 0],
      ['buttonup 0 south', 'gamepaddisconnected 0'],
    ]);
});

it('pauses one link, and shares only the chosen pads', async () => {
  const { near, far, pad, share, actuator } = await link({ devices: ['Shared'] });
  createVirtualGamepad({ manager: near, name: 'Private' });
  pad.press('south');
  share.pause();
  pad.press('east');
  expect([await actuator.playEffect('dual-rumble', LONG), activeControls(far), far.getGamepads().length]).toEqual([
    'preempted',
    {},
    1,
  ]);
  share.resume();
  await expect.poll(() => activeControls(far)).toEqual({ south: 1, east: 1 });
});

it('lets two sides share with each other, with no echo', async () => {
  const { near, far, port1, port2 } = await link();
  createVirtualGamepad({ manager: far, name: 'Other' });
  shareGamepads(far, port2);
  receiveGamepads(port1, { manager: near });
  await expect.poll(() => near.describe(1)?.name).toBe('Other');
  for (let turn = 0; turn < 10; turn++) await nextTurn();
  expect([near, far].map((manager) => manager.getGamepads().length)).toEqual([2, 2]);
});

it('keeps received pads beside local ones when the shim is installed later', async () => {
  const { port1, port2 } = channel();
  onTestFinished(() => (receiver.close(), uninstallNavigatorShim(), detachAll()));
  const receiver = receiveGamepads(port2);
  const near = openManager({ driver: 'none' });
  const pad = createVirtualGamepad({ manager: near, name: 'Shared' });
  shareGamepads(near, port1);
  await once(receiver, 'gamepadconnected');
  attachPad({ name: 'Local' });
  installNavigatorShim({ driver: 'direct' });
  pad.press('start');
  const [{ gamepad }] = await once(receiver, 'buttondown');
  expect([navigator.getGamepads().map(({ id }) => id.split(' ')[0]), receiver.describe(gamepad.index).name]).toEqual([
    ['Local', 'Shared'],
    'Shared',
  ]);
});

it("passes over the program's own messages, and says when the versions differ", async () => {
  const { port1, receiver, far } = await link();
  for (const own of [null, 'text', { type: 'bye' }]) port1.postMessage(own);
  port1.postMessage({ gamepadNode: 3, to: 'receiver', type: 'offer' });
  expect([(await once(receiver, 'linkdown'))[0].reason, far.getGamepads()]).toEqual([
    expect.stringContaining('upgrade both'),
    [null],
  ]);
  expect(() => receiveGamepads({})).toThrow('receiveGamepads: port must be a message port');
});
