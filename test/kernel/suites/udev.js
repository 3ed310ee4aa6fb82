// Last in a guest, since udevd stays.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { root } from '../../support/environment.js';
import { parseLines } from '../../support/processes.js';
import { NOT_PADS, XBOX_360 } from '../devices.js';
import { plug, setEnvironment, startChild, UNPRIVILEGED, until } from '../rig.js';
import { leaveToHidGeneric, plugEmulated } from '../uhid-pads.js';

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

test("the manual's rules, and those of a warning, open controllers and no keyboard of the same maker", async (t) => {
  const manual = /```text\n(KERNEL[^`]*)```/.exec(readFileSync(`${root}/docs/troubleshooting.md`, 'utf8'))[1];
  setEnvironment(t, { SYSTEMD_IGNORE_CHROOT: '1' });
  const keys = Array.from({ length: 100 }, (_, at) => 1 + at);
  const keyboardOf = (pad) => ({ ...pad, name: 'Keyboard', keys, axes: [] });
  // The guest has no such group, and every system has this one.
  const install = (rules) => {
    mkdirSync('/run/udev/rules.d', { recursive: true });
    writeFileSync('/run/udev/rules.d/70-gamepad.rules', `${rules.replaceAll('"gamepad"', '"games"')}\n`);
    execFileSync('udevadm', ['control', '--reload']);
  };
  const areOpen = (...paths) => {
    execFileSync('udevadm', ['settle']);
    return paths.map((path) => execFileSync('stat', ['-c', '%G', path]).toString().trim() === 'games');
  };
  const plugBoth = async () => [await plug(t, XBOX_360), await plug(t, keyboardOf(XBOX_360))].map(({ path }) => path);

  install(manual);
  assert.deepEqual(areOpen(...(await plugBoth())), [true, false]);
  leaveToHidGeneric(t);
  for (const product of [0x0ce6, 0x0123])
    await plugEmulated(t, { family: 'dualSense', overrides: { ids: [0x054c, product, 1] } });
  assert.deepEqual(areOpen('/dev/hidraw0', '/dev/hidraw1'), [true, false]);

  const { path } = await plug(t, XBOX_360);
  areOpen(path);
  chmodSync(path, 0);
  const code = `new lib.GamepadManager({ driver: 'native' }).on('warning', ({ message }) => print(message));`;
  const [warning] = parseLines((await startChild(t, code, { launcher: UNPRIVILEGED }).ended).stdout);
  install(/'(KERNEL.*)'/.exec(warning)[1]);
  assert.deepEqual(areOpen(...(await plugBoth())), [true, false]);
});
