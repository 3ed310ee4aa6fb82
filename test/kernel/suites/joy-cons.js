// A left and a right Joy-Con are one pad, whoever reads them.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { logEvents } from '../../support/event-log.js';
import { CENTRES, holding, REACH } from '../../support/hid/switch.js';
import { openOnNodeHid } from '../codec-managers.js';
import { active, openManager, padCount, setEnvironment, until } from '../rig.js';
import { leaveToHidGeneric, plugEmulated } from '../uhid-pads.js';

const UPRIGHT = {
  left: {
    ...{ UP: 'dpadUp', DOWN: 'dpadDown', LEFT: 'dpadLeft', RIGHT: 'dpadRight', L: 'leftShoulder', ZL: 'leftTrigger' },
    ...{ MINUS: 'select', CAP: 'share', LSTICK: 'leftStick', SL_L: 'paddle2', SR_L: 'paddle4' },
  },
  right: {
    ...{ B: 'south', A: 'east', Y: 'west', X: 'north', R: 'rightShoulder', ZR: 'rightTrigger' },
    ...{ PLUS: 'start', HOME: 'home', RSTICK: 'rightStick', SR_R: 'paddle1', SL_R: 'paddle3' },
  },
};

const withoutHidapi = (t) => (setEnvironment(t, { SDL_JOYSTICK_HIDAPI: '0' }), { driver: 'direct' });

/** Each has whether the kernel's driver gets the pads, and what opens a manager. */
const READERS = {
  "the kernel's driver": [true, (t, options) => openManager(t, options)],
  "the kernel's driver beneath SDL": [true, (t, options) => openManager(t, { ...withoutHidapi(t), ...options })],
  "SDL's own driver": [false, (t, options) => openManager(t, { driver: 'direct', ...options })],
  'our codec': [false, (t, options) => openManager(t, options)],
  'the macOS code': [false, (t, options) => openOnNodeHid(t, options)],
};

/** Linux 6.12 writes only after reports that came 8 to 17 ms apart. */
const plugJoyCon = (t, model) => plugEmulated(t, { family: 'switchPro', model, interval: 2 });
const pushed = (axis, sign) => ({ sticks: CENTRES.with(axis, CENTRES[axis] + sign * REACH) });
const names = (manager) => manager.getGamepads().flatMap((pad) => (pad ? manager.describe(pad.index).name : []));
const PAIR = 'Nintendo Switch Joy-Con (L/R)';

async function checkEachControl(manager, pads, isOnPad = () => true) {
  for (const [side, controls] of Object.entries(UPRIGHT)) {
    for (const [bit, control] of Object.entries(controls).filter(([, it]) => isOnPad(it))) {
      pads[side].set({ buttons: holding(bit) });
      await until(() => active(manager), { [control]: 1 });
    }
    pads[side].set({ buttons: holding() });
  }
  // The pad counts upward.
  for (const [axis, name] of ['leftX', 'leftY', 'rightX', 'rightY'].entries()) {
    const pad = pads[axis < 2 ? 'left' : 'right'];
    for (const sign of [1, -1]) {
      pad.set(pushed(axis, sign));
      await until(() => active(manager), { [name]: axis & 1 ? -sign : sign });
    }
    pad.set({ sticks: CENTRES });
  }
}

for (const [reader, [hasKernelDriver, open]] of Object.entries(READERS)) {
  test(`two Joy-Cons on ${reader} are one upright pad, and one is a sideways pad`, async (t) => {
    if (!hasKernelDriver) leaveToHidGeneric(t);
    const pads = { left: await plugJoyCon(t, 'left'), right: await plugJoyCon(t, 'right') };
    const manager = open(t);
    await until(() => names(manager), [PAIR]);
    await checkEachControl(manager, pads);

    const actuator = manager.getGamepads()[0].vibrationActuator;
    const running = () => (
      manager.getGamepads(),
      Object.values(pads).map(({ outputs }) => outputs.motors?.some(Boolean) ?? false)
    );
    void actuator.playEffect('dual-rumble', { duration: 30_000, strongMagnitude: 1 });
    await until(running, [true, false]);
    void actuator.playEffect('dual-rumble', { duration: 30_000, weakMagnitude: 1 });
    await until(running, [false, true]);
    manager.getHardware(0).setPlayer(2);
    await until(() => (manager.getGamepads(), Object.values(pads).map(({ outputs }) => outputs.playerLights)), [2, 2]);

    // It leans toward the player. The right one's sensors are upside down.
    pads.right.set({ accelerometer: [2896, 0, -2896] });
    const gravity = () =>
      Object.values(manager.getHardware(0).motion?.read()?.accelerometer ?? {}).map((it) => Math.round(it) + 0);
    await until(() => manager.describe(0).capabilities.motion);
    manager.getHardware(0).motion.start();
    await until(gravity, [0, 7, -7]);

    pads.left.set({ buttons: holding('ZL'), ...pushed(0, 1) });
    await until(() => active(manager), { leftTrigger: 1, leftX: 1 });
    await pads.left.set(null);
    await until(() => [names(manager).length, names(manager)[0] === PAIR, active(manager)], [1, false, {}]);
    await until(() => running()[1], false);
    pads.right.set({ buttons: holding('A'), ...pushed(2, 1) });
    await until(() => active(manager), { south: 1, leftY: 1 });
    manager.getHardware(0).motion.start();
    await until(gravity, [7, 7, 0]);

    const log = logEvents(manager, ['gamepadconnected', 'gamepaddisconnected']);
    await plugJoyCon(t, 'left');
    await until(() => [names(manager), active(manager)], [[PAIR], { east: 1, rightX: 1 }]);
    await until(
      () => log.map((line) => line.split(' ').slice(0, 2).join(' ')),
      ['gamepaddisconnected 0', 'gamepadconnected 0'],
    );
  });

  test(`joyCons: 'apart' gives two players one each on ${reader}, beside a manager that pairs them`, async (t) => {
    if (!hasKernelDriver) leaveToHidGeneric(t);
    const [left, right] = [await plugJoyCon(t, 'left'), await plugJoyCon(t, 'right')];
    const [apart, paired] = [open(t, { joyCons: 'apart' }), open(t)];
    left.set({ buttons: holding('LEFT') });
    right.set({ buttons: holding('A') });
    await until(() => [0, 1].map((index) => active(apart, index)), [{ south: 1 }, { south: 1 }]);
    await until(() => [padCount(paired), active(paired)], [1, { east: 1, dpadLeft: 1 }]);
  });
}

for (const reader of ["the kernel's driver", 'our codec', 'the macOS code']) {
  const [hasKernelDriver, open] = READERS[reader];
  test(`two Joy-Cons in the grip are one pad on ${reader}`, async (t) => {
    if (!hasKernelDriver) leaveToHidGeneric(t);
    const pads = { left: await plugJoyCon(t, 'leftInGrip'), right: await plugJoyCon(t, 'rightInGrip') };
    const manager = open(t);
    await until(() => names(manager), [PAIR]);
    await checkEachControl(manager, pads, (control) => !control.startsWith('paddle'));
  });
}

test('a place in the grip that has no Joy-Con is not listed', async (t) => {
  leaveToHidGeneric(t);
  await plugJoyCon(t, 'emptyGrip');
  const right = await plugJoyCon(t, 'rightInGrip');
  const manager = openManager(t);
  right.set({ buttons: holding('B') });
  await until(() => active(manager), { south: 1 });
  assert.deepEqual(names(manager), ['Nintendo Switch Right Joy-Con (Grip)']);
});
