import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { XBOX_360 } from '../devices.js';
import { connect, plug, startChild, until } from '../rig.js';

const LONG = { duration: 600_000, strongMagnitude: 1 };

test('the kernel gets the right motor and strength, a preemption without a gap, and a stop', async (t) => {
  const { device, actuator } = await connect(t, XBOX_360);
  const first = actuator.playEffect('dual-rumble', LONG);
  await until(() => device.effects.length, 1);
  const second = actuator.playEffect('dual-rumble', { duration: 1500, strongMagnitude: 0.25, weakMagnitude: 0.75 });
  assert.deepEqual(await Promise.all([first, second]), ['preempted', 'complete']);
  void actuator.playEffect('dual-rumble', { duration: 600_000, weakMagnitude: 1 });
  await until(() => device.effects.length, 4);
  await actuator.reset();
  await until(
    () => device.effects,
    [
      [65535, 0],
      [16384, 49151],
      [0, 0],
      [0, 65535],
      [0, 0],
    ],
  );
});

test('nothing reaches the kernel during the start delay', async (t) => {
  const { device, actuator } = await connect(t, XBOX_360);
  const early = sleep(300).then(() => [...device.effects]);
  void actuator.playEffect('dual-rumble', { ...LONG, startDelay: 1000 });
  assert.deepEqual(await early, []);
  await until(() => device.effects, [[65535, 0]]);
});

for (const [name, ending, signal, status] of [
  ['a normal exit', 'actuator.pulse(0, 0)', null, 0],
  ['process.exit()', 'process.exit(3)', null, 3],
  ['an uncaught error', 'throw new Error("oops")', null, 1],
  ['Ctrl-C in a loop that never yields', 'for (;;);', 'SIGINT', null],
  ['SIGTERM', '', 'SIGTERM', null],
]) {
  test(`the motors are silent after ${name}`, async (t) => {
    const device = await plug(t, XBOX_360);
    const program = startChild(
      t,
      `const actuator = lib.installNavigatorShim().getGamepads()[0].vibrationActuator;
      actuator.playEffect('dual-rumble', ${JSON.stringify(LONG)}); ${ending}`,
    );
    await until(() => device.effects[0], [65535, 0]);
    if (signal) program.child.kill(signal);
    const result = await program.ended;
    assert.deepEqual([result.signal, result.status], [signal, status]);
    await until(
      () => device.effects,
      [
        [65535, 0],
        [0, 0],
      ],
    );
  });
}
