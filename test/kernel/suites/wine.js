// The codecs through hid.dll.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { test } from 'node:test';
import { RECORDINGS } from '../captured-devices.js';
import { until } from '../rig.js';
import { leaveToHidGeneric, plugEmulated, plugRecorded } from '../uhid-pads.js';
import { startGame } from '../wine-guest.js';

const DUALSENSE = RECORDINGS.find(({ product }) => product === 0x0ce6);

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
  const { game, latest } = startGame(t, GAME);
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
