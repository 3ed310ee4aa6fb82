// Windows Node under Wine, which hands it real descriptors and reports from hidraw nodes.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { after, before, test } from 'node:test';
import { base, wineserver } from '../../wine/prefix.js';
import { RECORDINGS } from '../captured-devices.js';
import { installedProject, until } from '../rig.js';
import { leaveToHidGeneric, plugEmulated, plugRecorded } from '../uhid-pads.js';

const env = {
  ...base,
  HOME: '/run',
  TMPDIR: '/run',
  WINEPREFIX: '/run/prefix',
  WINEDLLOVERRIDES: 'mscoree,mshtml,wineusb.sys,winex11.drv=',
};
const DUALSENSE = RECORDINGS.find(({ product }) => product === 0x0ce6);

/** Wine reads hidraw only where it is told not to use SDL. */
const BUS_SETTINGS = String.raw`
[System\\CurrentControlSet\\Services\\winebus]
"Enable SDL"=dword:00000000
"DisableInput"=dword:00000001
`;

// The host's files are read-only here, and only the registry is written to.
before(() => {
  execFileSync('sh', [
    '-ec',
    'cp -as "$0" "$1"; cp --remove-destination "$0"/*.reg "$1"',
    base.WINEPREFIX,
    env.WINEPREFIX,
  ]);
  appendFileSync(`${env.WINEPREFIX}/system.reg`, BUS_SETTINGS);
});
after(() => wineserver('-k', env));

/** Prints every pad's state when it changes. Home starts each of a pad's outputs, and Start ends the program. */
const GAME = `
  const manager = new (require('gamepad-node').GamepadManager)().on('warning', ({ message }) => console.log(JSON.stringify(message)));
  manager.on('gamepadconnected', ({ gamepad }) => manager.getHardware(gamepad.index).motion?.start());
  manager.on('buttondown', ({ gamepad, name }) => {
    if (name !== 'home') return;
    manager.getHardware(gamepad.index).setPlayer(2);
    gamepad.vibrationActuator.pulse(1, 600000);
  });
  manager.on('buttondown', ({ name }) => name === 'start' && process.exit());
  let before;
  setInterval(() => {
    const pads = manager.getGamepads().filter(Boolean).map(({ index, buttons, axes }) => {
      const { productId, connection, source } = manager.describe(index);
      const held = [...buttons.map(({ value }, at) => value > 0.5 && 'b' + at), ...axes.slice(0, 4).map((value, at) => Math.abs(value) > 0.5 && 'a' + at + (value > 0 ? '+' : '-'))];
      const gravity = Math.round(Math.hypot(...Object.values(manager.getHardware(index).motion?.read()?.accelerometer ?? {})));
      return [productId.toString(16), { source, connection, gravity, held: held.filter(Boolean).join() }];
    });
    const now = JSON.stringify(Object.fromEntries(pads));
    if (now !== before) require('node:fs').writeSync(1, (before = now) + '\\n');
  }, 100);`;

test("hid.dll carries the codecs, and a real descriptor gets the database's Windows line", async (t) => {
  leaveToHidGeneric(t);
  const stadia = RECORDINGS.find(({ vendor }) => vendor === 0x18d1);
  // At their usual rates their reports alone would take the whole emulated core.
  const recorded = [];
  const emulated = [];
  for (const recording of [DUALSENSE, stadia]) recorded.push(await plugRecorded(t, { ...recording, interval: 400 }));
  for (const options of [{ family: 'dualShock4' }, { family: 'switchPro', isUsb: true }])
    emulated.push(await plugEmulated(t, { ...options, interval: 80 }));
  const [file, project] = ['/run/game.out', installedProject('windows')];
  writeFileSync(file, '');
  const output = openSync(file, 'a');
  const game = spawn('wine', [`${project}/node.exe`, '-e', GAME], {
    cwd: project,
    env,
    stdio: ['ignore', output, output],
  });
  t.after(() => game.kill('SIGKILL'));
  // Wine has its own say there too.
  const latest = () =>
    JSON.parse(
      readFileSync(file, 'utf8')
        .match(/^[{"].*(?=\n)/gm)
        ?.at(-1) ?? '{}',
    );
  const atRest = (connection) => ({ source: 'HID', connection, gravity: 10, held: '' });
  await until(
    latest,
    {
      ce6: atRest('usb'),
      '9cc': atRest('bluetooth'),
      2009: atRest('usb'),
      9400: { source: 'SDL_GameControllerDB', connection: 'usb', gravity: 0, held: '' },
    },
    240_000,
  );

  for (const [pad, id, { steps }] of [
    [recorded[0], 'ce6', DUALSENSE],
    [recorded[1], '9400', stadia],
  ]) {
    for (const { moves, report } of steps.filter((step) => !['b9', 'b16', 'any'].includes(step.moves))) {
      pad.send(report);
      await until(() => latest()[id].held, moves);
    }
  }
  const step = (moves) => DUALSENSE.steps.find((it) => it.moves === moves).report;
  recorded[0].send(step('b16'));
  emulated[0].set({ buttons: [8, 0, 1] });
  emulated[1].set({ buttons: [0, 0x10, 0] });
  const motors = () => [
    [...(recorded[0].outputs.at(-1)?.subarray(3, 5) ?? [])],
    ...emulated.map(({ outputs }) => outputs.motors),
  ];
  await until(motors, [
    [255, 255],
    [255, 255],
    [100, 100],
  ]);
  await until(() => emulated[1].outputs.playerLights, 0b0010);
  recorded[0].send(step('b9'));
  assert.deepEqual(await once(game, 'exit'), [0, null]);
  await until(motors, [
    [0, 0],
    [0, 0],
    [0, 0],
  ]);
});
