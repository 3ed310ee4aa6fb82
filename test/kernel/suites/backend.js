import assert from 'node:assert/strict';
import { cpSync, renameSync, rmSync } from 'node:fs';
import { test } from 'node:test';
import { BACKEND_CONTRACT } from '../../node/devices/contract/every-backend.js';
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

for (const [kind, waiting] of [
  ['sleeps', `await new Promise((resolve) => setTimeout(resolve, 2000)); say('ready');`],
  [
    'never yields',
    `for (const end = performance.now() + 2000; performance.now() < end; ) manager.getGamepads();
    say('ready');
    while (!manager.getGamepads()[0]);`,
  ],
]) {
  test(`a service that ${kind} maps and rumbles a pad after a deploy has moved the package away`, async (t) => {
    for (const name of ['gamepad-node', 'koffi', '@koromix'])
      cpSync(`${installedProject('shipped')}/node_modules/${name}`, `/run/app/node_modules/${name}`, {
        recursive: true,
      });
    t.after(() => rmSync('/run/old-app', { recursive: true }));
    const service = `import { writeSync } from 'node:fs';
      import { GamepadManager } from 'gamepad-node';
      const say = (text) => writeSync(1, text + '\\n');
      const manager = new GamepadManager().on('gamepadconnected', ({ gamepad }) => {
        say([manager.driver, manager.describe(0).source, manager.getHardware(0) !== null].join());
        gamepad.vibrationActuator.pulse(1, 500).then(() => manager.close());
      });
      ${waiting}`;
    const args = ['--input-type=module', '-e', service];
    const { child, output, ended } = start(process.execPath, args, { cwd: '/run/app', timeout: 180_000 });
    t.after(() => child.kill('SIGKILL'));
    await until(() => output.stdout + output.stderr, 'ready\n');
    renameSync('/run/app', '/run/old-app');
    const device = await plug(t, XBOX_360);
    const { stdout, stderr } = await ended;
    assert.match(stdout, new RegExp(`^${DRIVER},SDL\\w*,true$`, 'm'));
    assert.deepEqual({ stderr, effect: device.effects[0] }, { stderr: '', effect: [65535, 65535] });
  });
}
