// This guest has no SDL library, and no option or variable names a driver.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { start } from '../../support/processes.js';
import { RECORDINGS } from '../captured-devices.js';
import { DUALSHOCK_4, PADS, XBOX_360 } from '../devices.js';
import { installedProject, openManager, plug, shipped, startChild, startCli, until } from '../rig.js';
import { plugRecorded } from '../uhid-pads.js';

function startFirstSample(t) {
  assert.throws(() => openManager(t, { driver: 'direct' }), /SDL2 did not load/);
  const [, sample] = /```js\n(.*?)```/s.exec(readFileSync('README.md', 'utf8'));
  const { child, output } = start(process.execPath, ['--input-type=module', '-e', sample], {
    cwd: installedProject('shipped'),
    timeout: 180_000,
  });
  t.after(() => child.kill('SIGKILL'));
  return () => [output.stdout.split('\n')[0].slice(0, 6), output.stderr];
}

test("the README's first sample, on the installed tarball, reads a pad and rumbles it, and prints nothing else", async (t) => {
  const device = await plug(t, XBOX_360);
  device.report(['key', 304, 1], ['axis', 0, 32767]);
  const printed = startFirstSample(t);
  await until(
    () => [printed(), device.effects[0]],
    [
      ['jump 1', ''],
      [65535, 0],
    ],
  );
});

test('it jumps on the recorded DualSense, and rumbles it', async (t) => {
  const [dualSense] = RECORDINGS;
  const pad = await plugRecorded(t, dualSense);
  pad.send(dualSense.steps.find(({ moves }) => moves === 'b0').report);
  const printed = startFirstSample(t);
  await until(() => [printed(), pad.outputs.some((report) => report[4] === 255)], [['jump 0', ''], true]);
});

test('it jumps on a pad that only Batocera knows, whose bottom button is not its first', async (t) => {
  const keys = [304, 305, 307, 308, 310, 311, 314, 315, 316];
  const axes = [0, 1].map((code) => ({ code, min: -1, max: 1, value: 0 }));
  const device = await plug(t, {
    name: 'GPIO Controller 2',
    bus: 0x15,
    vendorId: 1,
    productId: 2,
    version: 0x0100,
    keys,
    axes,
  });
  device.report(['key', 305, 1]);
  assert.equal(openManager(t, {}, shipped()).describe(0).tier, 'emulationstation');
  await until(startFirstSample(t), ['jump 0', '']);
});

for (const spec of PADS.filter(({ tier }) => tier === 'sdl')) {
  test(`the shipped database knows ${spec.name}`, async (t) => {
    await plug(t, spec);
    const { source, family } = openManager(t, {}, shipped()).describe(0);
    assert.deepEqual(
      [source, family],
      ['SDL_GameControllerDB', { 0x045e: 'xbox', 0x054c: 'playstation', 0x057e: 'nintendo' }[spec.vendorId]],
    );
  });
}

test('doctor says which driver runs, why, and what SDL would add', async (t) => {
  for (const spec of [XBOX_360, DUALSHOCK_4]) await plug(t, spec);
  const { stdout } = await startCli(t, ['doctor']).ended;
  assert.match(stdout, /Driver +native\n +no SDL2 loaded.*npx gamepad-node setup.*apt-get install libsdl2/s);
  assert.match(stdout, /With SDL +Xbox 360 Controller: nothing\n +PS4 Controller: the touchpad, motion, the light/);
});

for (const [name, waiting] of [
  ['a listener', `manager.on('gamepadconnected', () => process.exit());`],
  ['a loop that never yields', `while (manager.getGamepads().length === 0); process.exit();`],
]) {
  test(`${name} finds the first pad`, async (t) => {
    const program = startChild(
      t,
      `const manager = new lib.GamepadManager({ driver: 'native' });
      manager.getGamepads();
      print('ready');
      ${waiting}`,
    );
    await until(() => program.output.stdout, '"ready"\n');
    await plug(t, XBOX_360);
    await until(() => program.child.exitCode, 0);
  });
}
