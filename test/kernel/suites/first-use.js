// This guest has no SDL library, and no option or variable names a driver.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { start } from '../../support/processes.js';
import { DUALSHOCK_4, PADS, XBOX_360 } from '../devices.js';
import { openManager, plug, setEnvironment, startCli, until, withShippedDatabase } from '../rig.js';

test("the README's first sample reads a pad and rumbles it, and prints nothing else", async (t) => {
  assert.throws(() => openManager(t, { driver: 'direct' }), /SDL2 did not load/);
  const [, sample] = /```js\n(.*?)```/s.exec(readFileSync('README.md', 'utf8'));
  const device = await plug(t, XBOX_360);
  device.report(['key', 304, 1], ['axis', 0, 32767]);
  const { child, output } = start(process.execPath, ['--input-type=module', '-e', sample], {
    env: withShippedDatabase(),
    timeout: 180_000,
  });
  t.after(() => child.kill('SIGKILL'));
  await until(() => [output.stdout.split('\n')[0], device.effects[0], output.stderr], ['jump 1', [65535, 0], '']);
});

for (const spec of PADS.filter(({ tier }) => tier === 'sdl')) {
  test(`the shipped database knows ${spec.name}`, async (t) => {
    setEnvironment(t, withShippedDatabase());
    await plug(t, spec);
    const { source, family } = openManager(t).describe(0);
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
