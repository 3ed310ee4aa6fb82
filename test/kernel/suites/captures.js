import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { assertNeutral, CAPTURES, gesturesOf, movedBy, REPORTS, specOf } from '../captured-devices.js';
import { NOT_PADS, XBOX_360 } from '../devices.js';
import { bare, openManager, padCount, plug, shipped, startCli, until } from '../rig.js';

/** Where the kernel's own drivers put these, whatever the pad. */
const STANDARD_KEYS = {
  304: 'b0',
  305: 'b1',
  310: 'b4',
  311: 'b5',
  314: 'b8',
  315: 'b9',
  316: 'b16',
  317: 'b10',
  318: 'b11',
};

const KINDS = [
  [/pedals/i, 'pedals'],
  [/handbrake/i, 'handbrake'],
  [/wheel|driving force/i, 'wheel'],
  [/flight|extreme 3d/i, 'flight stick'],
  [/arcade|fighting/i, 'arcade stick'],
  [/guitar/i, 'guitar'],
  [/button box/, 'unknown'],
  [/./, 'gamepad'],
];

/** Keys that only repeat an analog trigger, and the gaps in an Xbox pad's numbers on Bluetooth. */
function mayBeSilent({ keys, vendorId, axes }, code) {
  const hasAnalogTriggers = axes.length >= 8 || (axes.length === 6 && keys.includes(544));
  const twins = keys.includes(306) && !axes.some((axis) => axis.code === 9) ? [310, 311] : [312, 313];
  return (hasAnalogTriggers && twins.includes(code)) || (vendorId === 0x045e && [306, 309].includes(code));
}

async function checkCapture(t, capture, Manager) {
  const spec = specOf(capture);
  const device = await plug(t, spec);
  const manager = openManager(t, {}, Manager).on('warning', () => {});
  if (/^Wiimote/.test(capture.label) && !capture.isJoystick) return assert(padCount(manager) <= 1);
  assert.equal(padCount(manager), Number(capture.isJoystick));
  if (!capture.isJoystick) return;

  assertNeutral(manager);
  assert.equal(manager.describe(0).kind, KINDS.find(([pattern]) => pattern.test(capture.label))[1]);
  const hasStandardCodes = spec.keys.includes(304) && spec.keys.includes(318) && !spec.keys.includes(306);
  const reached = new Map();
  for (const [event, rest] of gesturesOf(spec)) {
    const [kind, code] = event;
    const moved = movedBy(manager, device, event, rest);
    assert(moved.length > 0 || (kind === 'key' && mayBeSilent(spec, code)), `${event} reaches nothing`);
    if (kind === 'key' && hasStandardCodes && code in STANDARD_KEYS) assert.deepEqual(moved, [STANDARD_KEYS[code]]);
    for (const control of moved) {
      // A trigger's key counts beside its axis, since some pads declare the axis and never move it.
      const [earlierKind, earlierCode] = reached.get(control) ?? [];
      const isTwin =
        /^b[67]$/.test(control) && kind === 'axis' && earlierKind === 'key' && mayBeSilent(spec, earlierCode);
      assert(!earlierKind || isTwin, `${event} and ${reached.get(control)} both move ${control}`);
      reached.set(control, event);
    }
  }
}

async function checkReport(t, report, Manager) {
  const spec = specOf(report);
  const device = await plug(t, spec);
  const manager = openManager(t, { mappings: report.mappings }, Manager).on('warning', () => {});
  assert.equal(padCount(manager), report.isController === false ? 0 : 1);
  if (report.isNeutral) assertNeutral(manager);
  for (const { key, abs, to, moves, never } of report.checks ?? []) {
    const rest = key ? 0 : spec.axes.find(({ code }) => code === abs).value;
    const moved = movedBy(manager, device, key ? ['key', key, 1] : ['axis', abs, to], rest);
    assert.deepEqual(moved, [moves === 'any' ? (moved[0] ?? 'something') : moves], `${key ?? abs} moves ${moved}`);
    assert.notEqual(moved[0], never);
  }
}

for (const [database, Manager] of [['whole'], ['shipped', shipped()]]) {
  describe(`with the ${database} database`, () => {
    for (const capture of CAPTURES) test(`captured: ${capture.label}`, (t) => checkCapture(t, capture, Manager));
    for (const report of REPORTS) test(`reported: ${report.label}`, (t) => checkReport(t, report, Manager));
  });
}

describe('with no database', () => {
  const isMakersOwn = ({ vendor, mappings }) => [0x045e, 0x054c, 0x057e, 0x28de, 0x18d1].includes(vendor) && !mappings;
  for (const capture of CAPTURES.filter(isMakersOwn)) test(capture.label, (t) => checkCapture(t, capture, bare()));
  // Only a line knows that the GameCube adapter's program sends its shoulder button as a trigger's key.
  for (const report of REPORTS.filter((it) => isMakersOwn(it) && it.product !== 0x0337))
    test(report.label, (t) => checkReport(t, report, bare()));
});

test('pedals that are plugged in later are found, and can be ignored', async (t) => {
  const [manager, ignoring] = [openManager(t), openManager(t, { ignore: ['f00d'] })];
  const axes = [3, 4, 5].map((code) => ({ code, min: 0, max: 4095, value: 0 }));
  const device = await plug(t, {
    name: 'Three Levers',
    bus: 3,
    vendorId: 0xf00d,
    productId: 0x20,
    version: 1,
    keys: [],
    axes,
  });
  await until(() => manager.getGamepads()[0]?.axes, [0, 0, 0, 0, -1, -1, -1, 0]);
  assert.equal(padCount(ignoring), 0);
  await device.destroy();
  await until(() => padCount(manager), 0);
});

test('a first report that leaves a stick at 0 counts as holding it there', async (t) => {
  const axes = [0, 1, 2, 5].map((code) => ({ code, min: 0, max: 255, value: 0 }));
  const keys = Array.from({ length: 12 }, (_, at) => 288 + at);
  const device = await plug(t, {
    name: 'Quiet Pad',
    bus: 3,
    vendorId: 0xf00d,
    productId: 0x21,
    version: 1,
    keys,
    axes,
  });
  const manager = openManager(t);
  const sticks = () =>
    manager
      .getGamepads()[0]
      .axes.slice(0, 2)
      .map((value) => Math.round(value));
  assert.deepEqual(sticks(), [0, 0]);
  device.report(['axis', 1, 128], ['axis', 2, 128], ['axis', 5, 128]);
  assert.deepEqual(sticks(), [-1, 0]);
});

test("the devices in doctor's JSON can be made again as they are", async (t) => {
  const devices = [await plug(t, XBOX_360), await plug(t, NOT_PADS[2])];
  const captures = JSON.parse((await startCli(t, ['doctor', '--json']).ended).stdout).devices;
  assert.deepEqual(
    captures.map(({ name, isJoystick }) => [name, isJoystick]),
    [
      [XBOX_360.name, true],
      [NOT_PADS[2].name, false],
    ],
  );
  for (const device of devices) await device.destroy();
  for (const capture of captures) await t.test(capture.label, (t) => checkCapture(t, capture));
});
