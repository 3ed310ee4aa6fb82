// What only SDL's own drivers do.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { checkDualSense } from '../dualsense-checks.js';
import { active, openManager, startChild, until } from '../rig.js';
import { pairDualSense, pairSwitchPro } from '../uhid-pads.js';

test('a DualSense on HIDAPI has all of its features', (t) =>
  checkDualSense(t, { extraButtons: ['touchpad', 'share'], height: 1070 }));

for (const [name, signal] of [
  ['Ctrl-C', 'SIGINT'],
  ['an uncaught error', 'SIGUSR2'],
]) {
  test(`a DualSense on HIDAPI, which the kernel does not silence, stops on ${name}`, async (t) => {
    const pad = await pairDualSense(t);
    const program = startChild(
      t,
      `process.on('SIGUSR2', () => { throw new Error('oops'); });
      lib.installNavigatorShim().getGamepads()[0].vibrationActuator.pulse(1, 600000);`,
    );
    await until(() => pad.outputs.motors, [255, 255]);
    program.child.kill(signal);
    const result = await program.ended;
    assert.equal(result.signal ?? result.status, signal === 'SIGINT' ? signal : 1);
    await until(() => pad.outputs.motors, [0, 0]);
  });
}

test('a Switch Pro pad on HIDAPI goes by position, and has no phantom buttons', async (t) => {
  const pad = await pairSwitchPro(t);
  const manager = openManager(t);
  pad.set({ buttons: [0x04, 0, 0] });
  await until(() => active(manager), { south: 1 });
  assert.deepEqual([manager.describe(0).family, manager.describe(0).buttons.slice(17)], ['nintendo', ['share']]);
});

const SWITCH_PRELUDE = `const manager = lib.installNavigatorShim(), actuator = manager.getGamepads()[0].vibrationActuator;`;

test('a Switch Pro pad is refreshed through an effect that nobody polls for, and then stopped', async (t) => {
  const { packets } = await pairSwitchPro(t);
  const { status } = await startChild(t, `${SWITCH_PRELUDE} await actuator.pulse(1, 3000);`).ended;
  await until(() => [status, packets.filter(Boolean).length > 10, packets.at(-1)], [0, true, false]);
});

// SDL holds back a change that comes within 30 ms of the one before.
for (const [name, ending] of [
  ['reset()', 'actuator.reset()'],
  ['close()', 'manager.close()'],
  ['process.exit()', 'process.exit()'],
  ['SIGTERM', "process.kill(process.pid, 'SIGTERM')"],
]) {
  test(`a Switch Pro pad gets a stop that follows its start at once, by ${name}`, async (t) => {
    const { packets } = await pairSwitchPro(t);
    await startChild(t, `${SWITCH_PRELUDE} actuator.pulse(0.5, 600000); actuator.pulse(1, 600000); ${ending};`).ended;
    await until(() => [packets.includes(true), packets.at(-1)], [true, false]);
  });
}
