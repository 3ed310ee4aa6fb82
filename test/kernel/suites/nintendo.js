// Recorded Joy-Cons, Switch Online pads and others that this kernel leaves to hid-generic, on hidraw and on the macOS code.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { holding } from '../../support/hid/switch.js';
import { assertNeutral, checkSteps, NINTENDO_AND_MORE } from '../captured-devices.js';
import { openOnNodeHid } from '../codec-managers.js';
import { active, openManager, padCount, setEnvironment, shipped, until } from '../rig.js';
import { leaveToHidGeneric, plugEmulated, plugRecorded } from '../uhid-pads.js';

/** A thumb never moves a stick quite straight, and a real stick rests off its centre. */
const [THUMB, REST] = [0.3, 0.15];

const TRANSPORTS = {
  hidraw: (t, options) => openManager(t, options, shipped()),
  'the macOS code': (t, options) => openOnNodeHid(t, options),
};

async function checkSession(t, session, open) {
  leaveToHidGeneric(t);
  const pad = await plugRecorded(t, session);
  const manager = open(t).on('warning', () => {});
  await until(() => padCount(manager), 1);
  // A Switch pad's sticks are read once it has told its calibration, or is known not to.
  if (session.rest.startsWith('30') && !/SNES/.test(session.name))
    await until(() => manager.describe(0).raw.axes[0] !== 0);
  else await sleep(500);
  assertNeutral(manager, 0, REST);
  await checkSteps(manager, pad, session, { tolerance: THUMB, patience: 5000 });
}

for (const [transport, open] of Object.entries(TRANSPORTS)) {
  for (const session of NINTENDO_AND_MORE)
    test(`${transport}: ${session.label}`, (t) => checkSession(t, session, open));

  for (const isUsb of [true, false]) {
    test(`${transport}: a DualShock 3 on ${isUsb ? 'USB' : 'Bluetooth'} is woken, read and rumbled`, async (t) => {
      leaveToHidGeneric(t);
      const pad = await plugEmulated(t, { family: 'dualShock3', isUsb });
      const manager = open(t);
      pad.set({ buttons: [0, 0x40, 0] });
      await until(() => active(manager), { south: 1 });
      void manager
        .getGamepads()[0]
        .vibrationActuator.playEffect('dual-rumble', { duration: 20_000, strongMagnitude: 1 });
      await until(() => pad.outputs.motors, [255, 0]);
      manager.close();
      await until(() => pad.outputs.motors, [0, 0]);
    });
  }

  test(`${transport}: a pad that has a Joy-Con's ids and no name of its own is known by its answer`, async (t) => {
    leaveToHidGeneric(t);
    const pad = await plugEmulated(t, { family: 'switchPro', model: 'nes', overrides: { name: 'Wireless Gamepad' } });
    const manager = open(t);
    pad.set({ buttons: holding('A', 'UP') });
    await until(() => active(manager), { south: 1, dpadUp: 1 });
    assert.deepEqual(
      [manager.describe(0).name, manager.getGamepads()[0].vibrationActuator],
      ['Nintendo NES Controller (R)', null],
    );
  });
}

// The mapping alone must get these right where no codec has the pad.
for (const session of NINTENDO_AND_MORE.filter(({ rest }) => rest.startsWith('3f'))) {
  test(`through evdev: ${session.label}`, (t) =>
    checkSession(t, session, () => {
      setEnvironment(t, { SDL_JOYSTICK_HIDAPI: '0' });
      return openManager(t, { driver: 'direct' }, shipped());
    }));
}

test('a line that was saved while a pad went by its descriptor still applies', async (t) => {
  const session = NINTENDO_AND_MORE.find(({ label }) => /SNES.*hid-generic/.test(label));
  leaveToHidGeneric(t);
  const pad = await plugRecorded(t, session);
  const mappings = '0500abcd7e0500001720000001000000,Mine,a:b15,b:b4,dpup:h0.4,platform:Linux,';
  const manager = openManager(t, { mappings });
  pad.send('3f1080040080008000800080');
  await until(
    () => [manager.describe(0)?.tier, active(manager)],
    ['user', { south: 1, east: 1, dpadUp: 1, extraAxis1: -1 }],
  );
});

test("an NES pad works although this kernel's hid-nintendo takes it for a Joy-Con", async (t) => {
  const pad = await plugEmulated(t, { family: 'switchPro', model: 'nes' });
  const manager = openManager(t);
  pad.set({ buttons: holding('B', 'PLUS') });
  await until(() => active(manager), { east: 1, start: 1 });
});
