// Calibrating and combining, on the kernel's devices.
import assert from 'node:assert/strict';
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { test } from 'node:test';
import { createInput } from 'gamepad-node/input';
import { parseLines } from '../../support/processes.js';
import { describeSony } from '../../support/hid/descriptors.js';
import { PLAIN_PADS } from '../captured-devices.js';
import { XBOX_360 } from '../devices.js';
import { active, DRIVER, openManager, padCount, plug, setEnvironment, startChild, until } from '../rig.js';
import { leaveToHidGeneric, plugEmulated, plugRecorded } from '../uhid-pads.js';

const [ABS_X, ABS_Z, ABS_RZ, ABS_GAS, ABS_BRAKE, BTN_SOUTH] = [0, 2, 5, 9, 10, 304];

test('a worn pad is calibrated, and reads right in a later process', async (t) => {
  useOwnSettings(t);
  const device = await plug(t, XBOX_360);
  const manager = openManager(t);
  await until(() => padCount(manager), 1);
  const move = (x, z) => (device.report(['axis', ABS_X, x], ['axis', ABS_Z, z]), active(manager));
  assert.deepEqual(move(6554, 33), { leftX: 0.2, leftTrigger: 0.13 });
  const measuring = manager.calibrate(0);
  await until(() => measuring.phase, 'moving');
  for (const [x, z] of [
    [-24904, 200],
    [25886, 33],
    [6554, 33],
  ])
    move(x, z);
  assert.deepEqual(Object.keys((await measuring.save()).controls).sort(), ['leftTrigger', 'leftX']);
  assert.deepEqual(
    [move(6554, 33), move(-24904, 200), move(16220, 33)],
    [{}, { leftX: -1, leftTrigger: 1 }, { leftX: 0.5 }],
  );

  move(25886, 33);
  const later = startChild(
    t,
    'const [{ axes, buttons }] = lib.installNavigatorShim().getGamepads(); print([axes[0], buttons[6].value]);',
  );
  assert.deepEqual(parseLines((await later.ended).stdout), [[1, 0]]);
});

const useOwnSettings = (t) => setEnvironment(t, { XDG_CONFIG_HOME: mkdtempSync(`${tmpdir()}/settings-`) });

/** Gives functions that plug in plain HID pads, whose left stick rests at `rest`, and calibrate one. */
function setUpTwins(t) {
  useOwnSettings(t);
  leaveToHidGeneric(t);
  const [manager, warnings] = [openManager(t), []];
  manager.on('warning', ({ code }) => warnings.push(code));
  const plugTwin = async (serial, port, { rest = 153, name = 'Twin Pad' } = {}) => {
    const overrides = { name, bus: 3, ids: [0xf00d, 1, 1], descriptor: describeSony(10, []), serial, port };
    const index = padCount(manager);
    const pad = await plugEmulated(t, { family: 'dualShock4', isClone: true, overrides });
    await until(() => padCount(manager), index + 1);
    const moveTo = (x) => (
      pad.set({ sticks: [x, 128, 128, 128] }),
      until(() => Math.round(manager.describe(index).raw.axes[0] * 127.5 + 127.5), x)
    );
    for (const x of [128, rest]) await moveTo(x);
    return { moveTo, unplug: () => pad.set(null).then(() => until(() => padCount(manager), index)) };
  };
  const calibrateAndUnplug = async (serial, port) => {
    const pad = await plugTwin(serial, port);
    const measuring = manager.calibrate(0);
    await until(() => measuring.phase, 'moving');
    for (const x of [30, 230]) await pad.moveTo(x);
    await measuring.save();
    await pad.unplug();
    return measuring;
  };
  const leftXs = () => manager.getGamepads().map(({ index }) => active(manager, index).leftX ?? 0);
  return { plugTwin, calibrateAndUnplug, leftXs, warnings };
}

test('a calibration follows the serial number, and leaves another pad of the model alone', async (t) => {
  const { plugTwin, calibrateAndUnplug, leftXs } = setUpTwins(t);
  const { followsPort } = await calibrateAndUnplug('A1', 'usb-1');
  await plugTwin('B2', 'usb-1');
  await plugTwin('A1', 'usb-2');
  assert.deepEqual([leftXs(), followsPort], [[0.2, 0], false]);
});

test("a healthy pad in a worn one's port is left as it is, and so is a worn one of another name", async (t) => {
  const { plugTwin, calibrateAndUnplug, leftXs, warnings } = setUpTwins(t);
  await calibrateAndUnplug('', 'usb-1');
  const healthy = await plugTwin('', 'usb-1', { rest: 128 });
  await until(() => [leftXs(), warnings], [[0], ['BAD_CALIBRATION']]);
  await healthy.unplug();
  const other = await plugTwin('', 'usb-1', { name: 'Other Pad' });
  assert.deepEqual(leftXs(), [0.2]);
  await other.unplug();
  await plugTwin('', 'usb-1');
  assert.deepEqual(leftXs(), [0]);
});

test('a clone with the same serial number does not get it, alone or beside the pad', async (t) => {
  const { plugTwin, calibrateAndUnplug, leftXs } = setUpTwins(t);
  await calibrateAndUnplug('CLONE7', 'usb-1');
  const clone = await plugTwin('CLONE7', 'usb-2', { rest: 128 });
  assert.deepEqual(leftXs(), [0]);
  await plugTwin('CLONE7', 'usb-1');
  await clone.moveTo(153);
  assert.deepEqual(leftXs(), [0.2, 0]);
});

for (const recording of PLAIN_PADS.filter(({ label }) => label.includes('F310'))) {
  test('a perfect pad that has not reported when it is calibrated still rests at 0', async (t) => {
    useOwnSettings(t);
    leaveToHidGeneric(t);
    const pad = await plugRecorded(t, { ...recording, rest: null, interval: 100 });
    const manager = openManager(t);
    await until(() => padCount(manager), 1);
    const measuring = manager.calibrate(0);
    await until(() => measuring.phase, 'moving');
    for (const x of [153, 255, 0, 128]) {
      pad.send(x.toString(16).padStart(2, '0') + recording.rest.slice(2));
      await until(() => Math.round(manager.describe(0).raw.axes[0] * 127.5 + 127.5), x);
    }
    assert.deepEqual([Object.keys((await measuring.save()).controls), active(manager)], [['leftX'], {}]);
  });
}

if (DRIVER === 'native') {
  test('a DualSense keeps its calibration on another driver, although it tells its address late', async (t) => {
    useOwnSettings(t);
    const manager = openManager(t);
    const moveTo = (pad, x) => (
      pad.set({ sticks: [128, 128, x, 128] }),
      until(() => manager.describe(0)?.raw.axes.some((it) => Math.round(it * 127.5 + 127.5) === x))
    );
    // The kernel's driver numbers this axis 3, and our codec 2.
    const onEvdev = await plugEmulated(t, { family: 'dualSense', isUsb: true });
    await moveTo(onEvdev, 153);
    const measuring = manager.calibrate(0);
    for (const x of [30, 230, 153]) await moveTo(onEvdev, x);
    await measuring.save();
    await onEvdev.set(null);
    await until(() => padCount(manager), 0);

    leaveToHidGeneric(t);
    const late = await plugEmulated(t, {
      family: 'dualSense',
      isUsb: true,
      slowFeature: 0x09,
      overrides: { serial: '' },
    });
    await moveTo(late, 153);
    await until(() => [manager.describe(0).deviceId, active(manager)], [measuring.deviceId, {}]);
  });
}

test("HID's Accelerator and Brake rest low, wherever they stand as they connect", async (t) => {
  const axes = [ABS_GAS, ABS_BRAKE].map((code) => ({ code, min: 0, max: 255, value: 230 }));
  const device = await plug(t, {
    name: 'Pedals',
    bus: 3,
    vendorId: 0xf00d,
    productId: 0x22,
    version: 1,
    keys: [],
    axes,
  });
  const manager = openManager(t);
  await until(() => padCount(manager), 1);
  const input = createInput({ manager, actions: { gas: [{ pedal: 'extraAxis1' }], brake: [{ pedal: 'extraAxis2' }] } });
  device.report(['axis', ABS_GAS, 0], ['axis', ABS_BRAKE, 255]);
  input.update();
  assert.deepEqual([input.value('gas'), input.value('brake')], [0, 1]);
});

test('two devices are one pad, through the loss and the return of one, until they are split', async (t) => {
  const specs = [XBOX_360, { ...XBOX_360, productId: 0x028f }].map((spec) => ({ ...spec, rumble: true }));
  const manager = openManager(t);
  const devices = [];
  for (const spec of specs) await until(() => padCount(manager), devices.push(await plug(t, spec)));
  const combined = manager.combine([0, 1]);
  const [button, trigger] = ['south', 'rightTrigger'].map((name) => combined.nameOf(1, name));
  devices[0].report(['key', BTN_SOUTH, 1]);
  devices[1].report(['key', BTN_SOUTH, 1], ['axis', ABS_RZ, 255]);
  await until(() => [padCount(manager), active(manager)], [1, { south: 1, [button]: 1, [trigger]: 1 }]);
  await manager.getGamepads()[0].vibrationActuator.pulse(1, 500);
  for (const { effects } of devices)
    await until(
      () => effects,
      [
        [65535, 65535],
        [0, 0],
      ],
    );

  await devices[1].destroy();
  await until(() => active(manager), { south: 1 });
  (await plug(t, specs[1])).report(['key', BTN_SOUTH, 1]);
  await until(() => [padCount(manager), active(manager)], [1, { south: 1, [button]: 1 }]);
  combined.split();
  assert.deepEqual([active(manager, 0), active(manager, 1)], [{ south: 1 }, { south: 1 }]);
});
