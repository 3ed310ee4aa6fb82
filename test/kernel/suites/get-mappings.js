// Another program that is given `getMappings()` reads each pad as we do.
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { after, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { CENTRES, holding, REACH } from '../../support/hid/switch.js';
import * as shared from '../captured-devices.js';
import { XBOX_360 } from '../devices.js';
import { active, openManager, padCount, plug, setEnvironment, shipped, startCli, until } from '../rig.js';
import { leaveToHidGeneric, plugEmulated, plugRecorded } from '../uhid-pads.js';

const reader = fork(new URL('../sdl-reader.js', import.meta.url), {
  execArgv: [],
  env: { ...process.env, SDL_JOYSTICK_DISABLE_UDEV: '1', SDL_HIDAPI_JOYSTICK_DISABLE_UDEV: '1' },
});
after(() => reader.kill());
const ask = async (message = {}) => (reader.send(message), (await once(reader, 'message'))[0]);

/** Waits a moment for the two to agree. Returns each control on which they do not. */
async function disagreements(manager, label, isExpressed = () => true) {
  for (let tries = 1; ; tries++) {
    const [{ state }, ours] = [await ask(), active(manager)];
    const wrong = Object.entries(state)
      .filter(([name, value]) => isExpressed(name) && Math.abs(value - (ours[name] ?? 0)) > 0.3)
      .map(([name, value]) => `${label}: ${name} is ${value.toFixed(1)}, not ${ours[name] ?? 0}`);
    if (wrong.length === 0 || tries === 5) return wrong;
    await sleep(60);
  }
}

/** False for a device that SDL does not take for a joystick. */
async function handOver(manager, mayUseHidraw = true) {
  const { joysticks, state } = await ask({ lines: manager.getMappings(), mayUseHidraw });
  assert.ok(joysticks === 0 || state, `SDL does not take ${manager.getMappings()}`);
  return joysticks > 0;
}

const unlisted = [];

for (const device of [...shared.CAPTURES, ...shared.REPORTS].filter((it) => it.isJoystick ?? it.isController ?? true)) {
  test(`evdev: ${device.label}`, async (t) => {
    const spec = shared.specOf(device);
    const pad = await plug(t, spec);
    const manager = openManager(t, { mappings: device.mappings }, shipped()).on('warning', () => {});
    if (manager.describe(0).kind !== 'gamepad') return;
    if (!(await handOver(manager))) return void unlisted.push(device.label);
    // SDL takes the kernel's zeros before a first report for positions, and ignores an axis until it has moved.
    const isUnreported = spec.axes.every(({ value }) => value === 0);
    const middle = ({ code, min, max, value }) => (isUnreported && code < 2 ? Math.round((min + max) / 2) : value);
    const axes = spec.axes.map((axis) => ({ ...axis, value: middle(axis) }));
    for (const to of ['min', 'max', 'value']) {
      pad.report(...axes.map((axis) => ['axis', axis.code, axis[to]]));
      await ask();
    }
    const hasTwoDpads = /dpup:.*dpup:/.test(manager.getMappings());
    const wrong = await disagreements(manager, 'at rest');
    for (const [[kind, code, value], rest] of shared.gesturesOf({ ...spec, axes })) {
      pad.report([kind, code, value]);
      // SDL reads only the first of a d-pad's two inputs, which must be the one that the device is known to send.
      const isSent = device.checks?.some((check) => (kind === 'key' ? check.key : check.abs) === code);
      wrong.push(
        ...(await disagreements(
          manager,
          `${kind} ${code} at ${value}`,
          (name) => isSent || !(hasTwoDpads && name.startsWith('dpad')),
        )),
      );
      pad.report([kind, code, rest]);
    }
    assert.deepEqual(wrong.slice(0, 6), []);
  });
}

test('SDL lists all but those that it takes for joysticks only if udev does', () => {
  assert.deepEqual(unlisted, [
    'left Joy-Con, sideways',
    'left Joy-Con in the charging grip',
    'Wii Remote, sideways',
    'Anbernic RG ARC-D',
  ]);
});

const OVER_THE_AIR = [...shared.BLUETOOTH_SESSIONS, ...shared.NINTENDO_AND_MORE];
const RECORDINGS = [
  ...shared.RECORDINGS,
  ...shared.PLAIN_PADS,
  ...shared.BLUETOOTH_SESSIONS,
  ...shared.NINTENDO_AND_MORE,
];

/** A recording cannot answer SDL's own driver for these. In their simple mode both read evdev, and emulated ones follow below. */
const needsAnswers = ({ vendor, product }) => [0x057e, 0].includes(vendor) || product === 0x0268;
const isInFullMode = (recording) => needsAnswers(recording) && recording.rest.startsWith('30');

for (const recording of RECORDINGS.filter((it) => !isInFullMode(it))) {
  test(`HID: ${recording.label}`, async (t) => {
    if (recording.needsGeneric || OVER_THE_AIR.includes(recording)) leaveToHidGeneric(t);
    const pad = await plugRecorded(t, recording);
    if (needsAnswers(recording)) setEnvironment(t, { SDL_JOYSTICK_HIDAPI: '0' });
    const manager = openManager(t, needsAnswers(recording) ? { driver: 'direct' } : {}, shipped()).on(
      'warning',
      () => {},
    );
    await until(() => padCount(manager) > 0);
    // It gets the node that we read.
    const isOnHidraw = manager.describe(0).guid.slice(28, 30) === '68';
    const isOnAnotherNode = { touchpad: !isOnHidraw, home: /Luna/.test(recording.label) };
    const isExpressed = (name) => !isOnAnotherNode[name];
    assert.ok(await handOver(manager, isOnHidraw));
    const steps = recording.steps.filter((step) => !step.pad);
    const wrong = [];
    for (const isCounted of [false, true]) {
      for (const { report, release = recording.rest, moves, includes } of steps.filter(
        ({ moves = 'a' }) => isCounted || moves[0] === 'a',
      )) {
        pad.send(report);
        await sleep(40);
        const found = await (isCounted ? disagreements(manager, moves ?? includes, isExpressed) : ask());
        if (isCounted) wrong.push(...found);
        pad.send(release);
        await sleep(20).then(ask);
      }
    }
    assert.deepEqual(wrong.slice(0, 6), []);
  });
}

const [DPAD, FACE] = ['UP DOWN LEFT RIGHT', 'A B X Y'];
const EVERY_BUTTON = `${DPAD} ${FACE} L R ZL ZR MINUS PLUS HOME CAP LSTICK RSTICK`;

for (const [model, bits, hasKernelDriver] of [
  ['pro', EVERY_BUTTON, true],
  ['pro', EVERY_BUTTON],
  ['left', `${DPAD} SL_L SR_L MINUS CAP LSTICK L ZL`],
  ['right', `${FACE} SL_R SR_R PLUS HOME RSTICK R ZR`],
  ['nes', `${DPAD} A B L R MINUS PLUS`],
  ['snes', `${DPAD} ${FACE} L R ZL ZR MINUS PLUS`],
  ['n64', `${DPAD} ${FACE} L R ZL ZR MINUS PLUS HOME CAP LSTICK`],
  ['genesis', `${DPAD} ${FACE} L R ZR PLUS HOME CAP`],
]) {
  test(`Switch ${model} on ${hasKernelDriver ? "the kernel's driver" : 'our codec'} goes by position in SDL's own driver too`, async (t) => {
    if (!hasKernelDriver) leaveToHidGeneric(t);
    const pad = await plugEmulated(t, { family: 'switchPro', model });
    const manager = openManager(t);
    await until(() => padCount(manager), 1);
    await sleep(1000);
    assert.ok(await handOver(manager));
    const pushes = CENTRES.flatMap((centre, axis) => [1, -1].map((sign) => CENTRES.with(axis, centre + sign * REACH)));
    const wrong = [];
    for (const step of [
      ...bits.split(' ').map((bit) => ({ buttons: holding(bit) })),
      ...pushes.map((sticks) => ({ sticks })),
    ]) {
      pad.set({ buttons: holding(), sticks: CENTRES, ...step });
      await sleep(100);
      wrong.push(...(await disagreements(manager, JSON.stringify(step))));
    }
    assert.deepEqual(wrong.slice(0, 6), []);
  });
}

test("a user's line for a DualSense on the kernel's driver reaches SDL's own driver", async (t) => {
  const pad = await plugEmulated(t, { family: 'dualSense' });
  const manager = openManager(t);
  await until(() => padCount(manager), 1);
  manager.addMappings(`${manager.describe(0).guid},Mine,b:b0,a:b1,rightx:a0~,`);
  assert.ok(await handOver(manager));
  pad.set({ buttons: [0x28, 0, 0], sticks: [255, 128, 128, 128] });
  await until(() => [active(manager).east, active(manager).rightX], [1, -1]);
  assert.deepEqual(await disagreements(manager, 'Cross'), []);
});

test('list --sdl prints the same, and a name stays text', async (t) => {
  await plug(t, { ...XBOX_360, vendorId: 0x1209, name: 'Pad,a:b9\nhint:X' });
  const lines = openManager(t).getMappings();
  assert.match(lines, /^[\da-f]{32},Pad a b9[^,:\n]*,a:b0,[^\n]*$/);
  assert.equal((await startCli(t, ['list', '--sdl']).ended).stdout, `${lines}\n`);
});
