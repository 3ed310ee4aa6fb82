// However a program ends, what reaches the pad is a stop. It is on our codec, or on SDL's own driver.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { XBOX_360 } from '../devices.js';
import { DRIVER, openManager, padCount, plug, startChild, until } from '../rig.js';
import { leaveToHidGeneric, plugEmulated, plugRecordings } from '../uhid-pads.js';
import { dualSense } from '../../support/hid/sony.js';

const PLAY = `
  const manager = new (require('gamepad-node').GamepadManager)();
  manager.getGamepads()[0].vibrationActuator.pulse(1, 600000);
  manager.getHardware(0).setTrigger('left', { type: 'resistance' });`;

const HERE = `const require = (await import('node:module')).createRequire(process.cwd() + '/'); ${PLAY}`;
const IN_WORKER = `const worker = new (await import('node:worker_threads')).Worker(${JSON.stringify(PLAY)}, { eval: true, execArgv: [] });`;

const WAYS = [
  ['a worker has it, and the process exits', `${IN_WORKER} process.on('SIGUSR2', () => process.exit());`, 'SIGUSR2', 0],
  ['a worker has it, and Ctrl-C comes', IN_WORKER, 'SIGINT', 'SIGINT'],
  [
    'its worker is terminated',
    `${IN_WORKER} process.on('SIGUSR2', () => worker.terminate()); await sleep(600000);`,
    'SIGUSR2',
  ],
  ['SIGQUIT comes', HERE, 'SIGQUIT', 'SIGQUIT'],
  ['Ctrl-C comes in a loop that never yields', `${HERE} for (;;) manager.getGamepads();`, 'SIGINT', 'SIGINT'],
  ['SIGTERM comes in a loop that does nothing', `${HERE} for (;;);`, 'SIGTERM', 'SIGTERM'],
  ['it is killed', HERE, 'SIGKILL', 'SIGKILL'],
];

const isOn = ({ motors, leftTrigger }) => ({
  motors: motors?.some(Boolean),
  trigger: /^(?!0[05])../.test(leftTrigger ?? ''),
});

async function assertStops(t, pad, code, signal, end) {
  const program = startChild(t, code);
  await until(() => isOn(pad.outputs), { motors: true, trigger: true });
  program.child.kill(signal);
  await until(() => isOn(pad.outputs), { motors: false, trigger: false });
  if (end !== undefined) assert.equal(await program.ended.then(({ signal, status }) => signal ?? status), end);
}

for (const [name, ...way] of WAYS) {
  test(`a DualSense's motors and trigger stop when ${name}`, async (t) => {
    leaveToHidGeneric(t);
    await assertStops(t, await plugEmulated(t, { family: 'dualSense' }), ...way);
  });
}

const guardians = () =>
  readdirSync('/proc').filter((name) => {
    try {
      return readFileSync(`/proc/${name}/cmdline`, 'utf8').includes('gamepad-node-guardian');
    } catch {
      // It is no process, or has ended.
      return false;
    }
  });

for (const [name, code] of [
  ['sleeps', HERE],
  ['polls and never yields', `${HERE} for (;;) manager.getGamepads();`],
]) {
  test(`a guardian that is killed is replaced, in a program that ${name}`, async (t) => {
    leaveToHidGeneric(t);
    const pad = await plugEmulated(t, { family: 'dualSense' });
    const program = startChild(t, code);
    await until(() => [isOn(pad.outputs).trigger, guardians().length], [true, 1]);
    const [first] = guardians();
    process.kill(Number(first), 'SIGKILL');
    await until(() => guardians().some((pid) => pid !== first));
    program.child.kill('SIGINT');
    await until(() => isOn(pad.outputs), { motors: false, trigger: false });
  });
}

if (DRIVER === 'native') {
  test("beside the kernel's driver too, they stop on Ctrl-C in a loop that never yields", async (t) => {
    await assertStops(t, await plugEmulated(t, { family: 'dualSense', isUsb: true }), ...WAYS[4].slice(1));
  });

  for (const family of ['dualShock4', 'switchPro']) {
    test(`the motors of a ${family} stop when the process is killed`, async (t) => {
      leaveToHidGeneric(t);
      const pad = await plugEmulated(t, { family });
      const program = startChild(t, 'lib.installNavigatorShim().getGamepads()[0].vibrationActuator.pulse(1, 600000);');
      await until(() => isOn(pad.outputs).motors);
      program.child.kill('SIGKILL');
      await until(() => isOn(pad.outputs).motors, false);
    });
  }

  test('a terminated worker leaves no descriptor behind', async (t) => {
    leaveToHidGeneric(t);
    const pad = await plugEmulated(t, { family: 'dualSense' });
    await plug(t, XBOX_360);
    const counts = [];
    while (counts.length < 3) {
      const worker = new Worker(PLAY, { eval: true, execArgv: [] });
      await until(() => isOn(pad.outputs).motors);
      await worker.terminate();
      await until(() => isOn(pad.outputs).motors, false);
      counts.push(readdirSync('/proc/self/fd').length);
    }
    assert.equal(new Set(counts).size, 1, counts.join());
  });

  test('four pads that never answer leave threads for fs', async (t) => {
    leaveToHidGeneric(t);
    const { descriptor, name } = dualSense({ isUsb: true });
    const mute = {
      name,
      bus: 3,
      vendor: 0x054c,
      product: 0x0ce6,
      version: 1,
      descriptor: Buffer.from(descriptor).toString('hex'),
      isMute: true,
    };
    await plugRecordings(t, [mute, mute, mute, mute]);
    const manager = openManager(t);
    // The kernel gives up on a request after 5 s, so a call that waits for a thread loses this race.
    assert.equal(await Promise.race([stat('/').then(() => 'fs'), sleep(3000, 'blocked')]), 'fs');
    assert.equal(padCount(manager), 4);
  });

  test('a manager that starts while a pad is being unplugged gives no warning', async (t) => {
    const warnings = [];
    for (let round = 0; round < 10; round++) {
      const gone = (await plug(t, XBOX_360)).destroy();
      const manager = openManager(t).on('warning', ({ message }) => warnings.push(message));
      await gone;
      await until(() => padCount(manager), 0);
      manager.close();
    }
    assert.deepEqual(warnings, []);
  });
}
