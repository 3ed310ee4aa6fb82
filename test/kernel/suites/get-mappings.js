// Another program that is given `getMappings()` reads each pad as we do.
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { after, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { CENTRES, holding, REACH } from '../../support/hid/switch.js';
import * as shared from '../captured-devices.js';
import { XBOX_360 } from '../devices.js';
import { active, openManager, padCount, plug, shipped, startCli, until } from '../rig.js';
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
async function handOver(manager) {
  const { joysticks, state } = await ask({ lines: manager.getMappings() });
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
    const middle = ({ min, max, value }) =>
      value === 0 && min === 0 && spec.axes[0].value === 0 && spec.axes[0].min === 0 ? (max + 1) >> 1 : value;
    const axes = spec.axes.map((axis) => ({ ...axis, value: axis.code < 2 ? middle(axis) : axis.value }));
    for (const to of ['min', 'max', 'value']) {
      pad.report(...axes.map((axis) => ['axis', axis.code, axis[to]]));
      await ask();
    }
    const wrong = await disagreements(manager, 'at rest');
    for (const [[kind, code, value], rest] of shared.gesturesOf({ ...spec, axes })) {
      pad.report([kind, code, value]);
      wrong.push(...(await disagreements(manager, `${kind} ${code} at ${value}`)));
      pad.report([kind, code, rest]);
    }
    assert.deepEqual(wrong.slice(0, 6), []);
  });
}

test('SDL lists all but these', () => assert.deepEqual(unlisted, []));

const OVER_THE_AIR = [...shared.BLUETOOTH_SESSIONS, ...shared.NINTENDO_AND_MORE];
const RECORDINGS = [
  ...shared.RECORDINGS,
  ...shared.PLAIN_PADS,
  ...shared.BLUETOOTH_SESSIONS,
  ...shared.NINTENDO_AND_MORE,
];

for (const recording of RECORDINGS) {
  test(`HID: ${recording.label}`, async (t) => {
    if (recording.needsGeneric || OVER_THE_AIR.includes(recording)) leaveToHidGeneric(t);
    const pad = await plugRecorded(t, recording);
    const manager = openManager(t, {}, shipped()).on('warning', () => {});
    await until(() => padCount(manager) > 0);
    assert.ok(await handOver(manager));
    const steps = recording.steps.filter((step) => !step.pad);
    const wrong = [];
    for (const isCounted of [false, true]) {
      for (const { report, release = recording.rest, moves, includes } of steps.filter(
        ({ moves = 'a' }) => isCounted || moves[0] === 'a',
      )) {
        pad.send(report);
        await sleep(40);
        const found = await (isCounted ? disagreements(manager, moves ?? includes, isFromOwnNode) : ask());
        if (isCounted) wrong.push(...found);
        pad.send(release);
        await sleep(20).then(ask);
      }
    }
    assert.deepEqual(wrong.slice(0, 6), []);
  });
}

const isFromOwnNode = () => true;

for (const [label, hasKernelDriver] of [
  ["the kernel's driver", true],
  ['our codec', false],
]) {
  test(`a Switch pad on ${label} goes by position in SDL's own driver too`, async (t) => {
    if (!hasKernelDriver) leaveToHidGeneric(t);
    const pad = await plugEmulated(t, { family: 'switchPro' });
    const manager = openManager(t);
    await until(() => padCount(manager), 1);
    assert.ok(await handOver(manager));
    for (const [bit, control] of Object.entries({
      B: 'south',
      A: 'east',
      Y: 'west',
      X: 'north',
      ZL: 'leftTrigger',
      CAP: 'share',
    })) {
      pad.set({ buttons: holding(bit), sticks: CENTRES.with(0, CENTRES[0] + REACH) });
      await until(() => active(manager), { [control]: 1, leftX: 1 });
      assert.deepEqual(await disagreements(manager, bit), []);
    }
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
