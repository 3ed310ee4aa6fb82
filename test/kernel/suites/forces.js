import assert from 'node:assert/strict';
import { once } from 'node:events';
import { test } from 'node:test';
import { Worker } from 'node:worker_threads';
import { XBOX_360 } from '../devices.js';
import { connect, openManager, padCount, startChild, until } from '../rig.js';

const [DOWN, LEFT, RIGHT] = [0, 0x4000, 0xc000];

/** `playing` holds each type's running effect as the kernel handed it over, or null once it has stopped. */
async function plugWheel(t) {
  const manager = openManager(t);
  const [playing, starts] = [{}, []];
  const worker = new Worker(new URL('../wheel-worker.js', import.meta.url), { execArgv: [] });
  worker.on('message', (change) => {
    Object.assign(playing, change.playing);
    if (change.started) starts.push(change.started);
  });
  const ended = once(worker, 'exit');
  const unplug = () => (worker.postMessage(null), ended);
  t.after(unplug);
  await until(() => padCount(manager), 1);
  return { manager, playing, starts, unplug, forces: manager.getHardware(0).forces };
}

test('a wheel is handed each force with its time, clamped, and they all stop on a pause', async (t) => {
  const { manager, playing, forces } = await plugWheel(t);
  assert.deepEqual(forces.types, ['constant', 'spring', 'damper', 'periodic']);
  const duration = 30_000;
  const results = [
    forces.play({ type: 'constant', strength: -7, duration }),
    forces.play({ type: 'spring', strength: 0.25, center: 0.5, duration }),
    forces.play({ type: 'damper', strength: 2, duration }),
    forces.play({ type: 'periodic', strength: 0.5, period: 50, angle: Math.PI / 2, duration }),
  ];
  const effect = (type, direction, ...values) => ({ [type]: { type, direction, length: duration, values } });
  await until(() => playing, {
    ...effect('constant', RIGHT, -32767, 0, 0, 0, 0, 0),
    ...effect('spring', LEFT, 16384, 16384, 8192, 8192, 0, 16384),
    ...effect('damper', LEFT, -1, -1, 32767, 32767, 0, 0),
    ...effect('periodic', DOWN, 0x5a, 50, 16384, 0, 0, 0),
  });
  results.push(forces.play({ type: 'periodic', waveform: 'square', strength: 1, duration }));
  await until(() => playing.periodic?.values[0], 0x58);
  manager.pause();
  await until(() => Object.values(playing), [null, null, null, null]);
  results.push(forces.play({ type: 'constant', strength: 1, duration }));
  assert.deepEqual(new Set(await Promise.all(results)), new Set(['preempted']));
});

test('a spring with no end has the length 0, stops on a pause, and does not keep a program alive', async (t) => {
  const { manager, playing, forces, starts } = await plugWheel(t);
  const result = forces.play({ type: 'spring', strength: 1, duration: Infinity });
  await until(() => playing.spring?.length, 0);
  manager.pause();
  await until(() => playing.spring, null);
  const before = starts.length;
  const play =
    "new lib.GamepadManager().getHardware(0).forces.play({ type: 'spring', strength: 1, duration: Infinity })";
  const { status } = await startChild(t, `${play}; await sleep(500);`).ended;
  await until(() => [starts.length > before, playing.spring], [true, null]);
  assert.deepEqual([await result, status], ['preempted', 0]);
});

test('a force that is set anew in every frame ends on the last value, and goes with its wheel', async (t) => {
  const { manager, playing, forces, unplug } = await plugWheel(t);
  let last;
  for (let frame = 1; frame <= 100; frame++)
    last = forces.play({ type: 'constant', strength: frame / 100, duration: 30_000 });
  await until(() => playing.constant?.values[0], 32767);
  await unplug();
  await until(() => padCount(manager), 0);
  assert.equal(await last, 'preempted');
});

test('a periodic force that is set anew in every frame is started once, so that it keeps its phase', async (t) => {
  const { playing, starts, forces } = await plugWheel(t);
  for (const strength of [0.25, 0.5, 0.75, 1]) {
    void forces.play({ type: 'periodic', strength, duration: 30_000 });
    await until(() => playing.periodic?.values[2], Math.round(strength * 32767));
  }
  assert.deepEqual(starts, ['periodic']);
  forces.stop();
  await until(() => playing.periodic, null);
  void forces.play({ type: 'periodic', strength: 1, duration: 30_000 });
  await until(() => starts, ['periodic', 'periodic']);
});

test('a force stops when its program is killed', async (t) => {
  const { playing } = await plugWheel(t);
  const code = `new lib.GamepadManager().getHardware(0).forces.play({ type: 'constant', strength: 1, duration: 30000 })`;
  const { child } = startChild(t, code);
  await until(() => playing.constant?.length, 30_000);
  child.kill('SIGKILL');
  await until(() => playing.constant, null);
});

test('a pad that only rumbles has no forces', async (t) => {
  const { manager } = await connect(t, XBOX_360);
  assert.deepEqual([manager.getHardware(0), manager.describe(0).capabilities.forces], [{}, false]);
});
