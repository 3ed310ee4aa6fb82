import assert from 'node:assert/strict';
import { cpSync, renameSync, rmSync } from 'node:fs';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { BACKEND_CONTRACT } from '../../node/devices/backend-contract.js';
import { start } from '../../support/processes.js';
import { XBOX_360 } from '../devices.js';
import { DRIVER, installedProject, openManager, plug, until } from '../rig.js';

async function plugXbox(t) {
  const device = await plug(t, XBOX_360);
  return {
    south: (isDown) => device.report(['key', 304, Number(isDown)]),
    stick: (x, y) => device.report(['axis', 0, Math.round(x * 32767)], ['axis', 1, Math.round(y * 32767)]),
    isRumbling: () => device.effects.at(-1)?.[0] > 0,
    unplug: () => device.destroy(),
  };
}

for (const [name, run] of Object.entries(BACKEND_CONTRACT))
  test(`evdev ${name}`, (t) => run({ open: (options) => openManager(t, options), plug: () => plugXbox(t) }));

test('a pad is mapped and rumbles after a deploy has moved the package away', async (t) => {
  for (const name of ['gamepad-node', 'koffi', '@koromix'])
    cpSync(`${installedProject('shipped')}/node_modules/${name}`, `/run/app/node_modules/${name}`, { recursive: true });
  t.after(() => rmSync('/run/old-app', { recursive: true }));
  const service = `const manager = new (require('gamepad-node').GamepadManager)();
    manager.on('buttondown', ({ gamepad }) => {
      console.log(manager.driver, manager.describe(0).source, Object.keys(manager.getHardware(0)).length);
      gamepad.vibrationActuator.pulse(1, 50).then(() => manager.close());
    });
    manager.on('gamepadconnected', () => console.log('connected'));
    console.log('ready');`;
  const { child, output, ended } = start(process.execPath, ['-e', service], { cwd: '/run/app', timeout: 180_000 });
  t.after(() => child.kill('SIGKILL'));
  await until(() => output.stdout, 'ready\n');
  renameSync('/run/app', '/run/old-app');
  await sleep(100);
  const device = await plug(t, XBOX_360);
  await until(() => output.stdout + output.stderr, 'ready\nconnected\n');
  device.report(['key', 304, 1]);
  const { stdout, stderr } = await ended;
  assert.match(stdout, new RegExp(`^${DRIVER} SDL\\w* 0$`, 'm'));
  assert.deepEqual({ stderr, effect: device.effects[0] }, { stderr: '', effect: [65535, 65535] });
});
