import assert from 'node:assert/strict';
import { once } from 'node:events';
import { chmodSync } from 'node:fs';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseLines } from '../../support/processes.js';
import { DUALSHOCK_4, XBOX_360 } from '../devices.js';
import { connect, DRIVER, openManager, padCount, plug, startChild, UNPRIVILEGED, until } from '../rig.js';

/** The intervals of the timers that are set while the test runs. They never fire. */
function catchTimers(t) {
  const intervals = [];
  t.mock.method(globalThis, 'setInterval', (_, interval) => void intervals.push(interval));
  return intervals;
}

test('a press and an unplug wake a listener with no timer firing', async (t) => {
  const { manager, device } = await connect(t, XBOX_360);
  const intervals = catchTimers(t);
  const pressed = once(manager, 'buttondown');
  device.report(['key', 304, 1]);
  assert.equal((await pressed)[0].name, 'south');
  const gone = once(manager, 'gamepaddisconnected');
  await device.destroy();
  await gone;
  assert.deepEqual([...new Set(intervals)], DRIVER === 'native' ? [] : [250]);
});

test('a pollInterval that is set is kept to', async (t) => {
  const device = await plug(t, XBOX_360);
  const manager = openManager(t, { pollInterval: 20 });
  const intervals = catchTimers(t);
  let presses = 0;
  manager.on('buttondown', () => presses++);
  device.report(['key', 304, 1]);
  await sleep(200);
  assert.deepEqual([intervals, presses], [[20], 0]);
});

test("events have the kernel's times, in order across pads, and no timestamp goes back", async (t) => {
  const { manager, device } = await connect(t, XBOX_360);
  const other = await plug(t, DUALSHOCK_4);
  await until(() => padCount(manager), 2);
  const heard = [];
  manager.on('buttonchange', ({ gamepad, timestamp }) => heard.push([gamepad.index, timestamp]));
  const spans = [other, device, other, device].map((pad, at) => {
    const before = performance.now();
    pad.report(['key', 304, at < 2 ? 1 : 0]);
    const after = performance.now();
    while (performance.now() < after + 20);
    return [before - 1, after];
  });
  const [{ timestamp }] = manager.getGamepads();
  const isInSpan = ([index, time], at) => [index, time >= spans[at][0] && time <= spans[at][1]];
  assert.deepEqual([heard.map(isInSpan), timestamp], [[1, 0, 1, 0].map((index) => [index, true]), heard[3][1]]);
});

test('a plug wakes a program, which sleeps on until its listener goes and then exits', async (t) => {
  const program = startChild(
    t,
    `const { once } = await import('node:events'), manager = new lib.GamepadManager();
    print('ready');
    print((await once(manager, 'gamepadconnected'))[0].gamepad.index);
    print((await once(manager, 'buttondown'))[0].name);`,
  );
  await until(() => program.output.stdout.includes('ready'));
  const device = await plug(t, XBOX_360);
  await until(() => program.output.stdout.includes('0'));
  device.report(['key', 305, 1]);
  const { stdout, stderr, status } = await program.ended;
  assert.deepEqual([parseLines(stdout), stderr, status], [['ready', 0, 'east'], '', 0]);
});

test('a node whose permissions arrive late is read from then on', async (t) => {
  const program = startChild(
    t,
    `new lib.GamepadManager().on('warning', () => {}).on('gamepadconnected', () => print('found')); print('ready');`,
    { launcher: UNPRIVILEGED },
  );
  await until(() => program.output.stdout.includes('ready'));
  // Held still, so that it never sees the new node before its mode is set.
  program.child.kill('SIGSTOP');
  const { path } = await plug(t, XBOX_360);
  chmodSync(path, 0);
  program.child.kill('SIGCONT');
  await sleep(1500);
  assert.deepEqual(parseLines(program.output.stdout), ['ready']);
  chmodSync(path, 0o600);
  await until(() => parseLines(program.output.stdout), ['ready', 'found']);
});

test('a worker hears of a press, and its motors stop when it is terminated', async (t) => {
  const device = await plug(t, XBOX_360);
  const inWorker = `const { parentPort } = require('node:worker_threads');
    new (require('gamepad-node').GamepadManager)().on('buttondown', ({ gamepad }) => {
      gamepad.vibrationActuator.pulse(1, 600000);
      parentPort.postMessage('pressed');
    });
    parentPort.postMessage('ready');`;
  const program = startChild(
    t,
    `const worker = new (await import('node:worker_threads')).Worker(${JSON.stringify(inWorker)}, { eval: true, execArgv: [] });
    worker.on('message', (word) => (word === 'pressed' ? worker.terminate().then(() => print('ended')) : print(word)));
    setInterval(() => {}, 1000);`,
  );
  await until(() => program.output.stdout.includes('ready'));
  device.report(['key', 304, 1]);
  await until(
    () => [parseLines(program.output.stdout), device.effects],
    [
      ['ready', 'ended'],
      [
        [65535, 65535],
        [0, 0],
      ],
    ],
  );
});

test('pads are found in a sandbox that has no sysfs', async (t) => {
  await plug(t, XBOX_360);
  const launcher = ['unshare', '--mount', 'sh', '-c', 'mount -t tmpfs none /sys && exec "$@"', 'sh'];
  const { stdout } = await startChild(t, `print(new lib.GamepadManager().describe(0))`, { launcher }).ended;
  assert.deepEqual(parseLines(stdout), [openManager(t).describe(0)]);
});
