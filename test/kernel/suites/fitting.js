// Calibrating and combining, on the kernel's devices.
import assert from 'node:assert/strict';
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { test } from 'node:test';
import { parseLines } from '../../support/processes.js';
import { describeSony } from '../../support/hid/descriptors.js';
import { XBOX_360 } from '../devices.js';
import { active, openManager, padCount, plug, setEnvironment, startChild, until } from '../rig.js';
import { leaveToHidGeneric, plugEmulated } from '../uhid-pads.js';

const [ABS_X, ABS_Z, ABS_RZ, BTN_SOUTH] = [0, 2, 5, 304];

test('a worn pad is calibrated, and reads right in a later process', async (t) => {
  setEnvironment(t, { XDG_CONFIG_HOME: mkdtempSync(`${tmpdir()}/settings-`) });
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

test('a calibration follows the serial number, and leaves another pad of the model alone', async (t) => {
  setEnvironment(t, { XDG_CONFIG_HOME: mkdtempSync(`${tmpdir()}/settings-`) });
  leaveToHidGeneric(t);
  const manager = openManager(t);
  const plugWorn = async (serial, port) => {
    const overrides = { name: 'Twin Pad', bus: 3, ids: [0xf00d, 1, 1], descriptor: describeSony(10, []), serial, port };
    const index = padCount(manager);
    const pad = await plugEmulated(t, { family: 'dualShock4', isClone: true, overrides });
    await until(() => padCount(manager), index + 1);
    const moveTo = (x) => (
      pad.set({ sticks: [x, 128, 128, 128] }),
      until(() => Math.round(manager.describe(index).raw.axes[0] * 127.5 + 127.5), x)
    );
    await moveTo(153);
    return { ...pad, moveTo };
  };
  const first = await plugWorn('A1', 'usb-1');
  const measuring = manager.calibrate(0);
  await until(() => measuring.phase, 'moving');
  for (const x of [30, 230]) await first.moveTo(x);
  await measuring.save();
  await first.set(null);
  await until(() => padCount(manager), 0);
  await plugWorn('B2', 'usb-1');
  await plugWorn('A1', 'usb-2');
  assert.deepEqual(
    { other: active(manager, 0).leftX, own: active(manager, 1).leftX, followsPort: measuring.followsPort },
    { other: 0.2, own: undefined, followsPort: false },
  );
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
