// Last in a guest, since udevd stays.
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';
import { parseLines } from '../../support/processes.js';
import { NOT_PADS, XBOX_360 } from '../devices.js';
import { plug, startChild, until } from '../rig.js';

test('with udevd running, pads come and go, and what it wrongly tags as a joystick stays hidden', async (t) => {
  execFileSync('/lib/systemd/systemd-udevd', ['--daemon'], { stdio: 'ignore' });
  const program = startChild(
    t,
    `const manager = new lib.GamepadManager();
    for (const type of ['gamepadconnected', 'gamepaddisconnected', 'buttondown']) manager.on(type, ({ gamepad }) => print([type, gamepad.index]));
    print('ready');`,
  );
  const printed = () => parseLines(program.output.stdout.replace(/[^\n]*$/, '')).slice(1);
  await until(() => program.output.stdout.includes('ready'));
  const mouse = await plug(t, { ...NOT_PADS[2], keys: [...NOT_PADS[2].keys, 288, 289], relativeAxes: [0, 1] });
  const receiver = await plug(t, {
    ...NOT_PADS[0],
    name: 'Receiver',
    keys: [...Array.from({ length: 20 }, (_, at) => 113 + at), 314, 315],
  });
  const isTagged = ({ path }) => execFileSync('udevadm', ['info', path]).includes('ID_INPUT_JOYSTICK=1');
  await until(() => [mouse, receiver].some(isTagged));

  const device = await plug(t, XBOX_360);
  await until(printed, [['gamepadconnected', 0]]);
  device.report(['key', 304, 1]);
  await until(() => printed().length, 2);
  await device.destroy();
  await until(
    printed,
    ['gamepadconnected', 'buttondown', 'gamepaddisconnected'].map((type) => [type, 0]),
  );
});

test("in a container that has the host's /run/udev and none of its events, pads still come", async (t) => {
  const program = startChild(
    t,
    `new lib.GamepadManager().on('gamepadconnected', () => print('connected')); print('ready');`,
    { launcher: ['unshare', '--net'] },
  );
  await until(() => program.output.stdout, '"ready"\n');
  await plug(t, XBOX_360);
  await until(() => program.output.stdout, '"ready"\n"connected"\n');
});
