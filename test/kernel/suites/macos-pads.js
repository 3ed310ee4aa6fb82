// The macOS backend, on node-hid's Linux build and a stand-in for IOKit.
import assert from 'node:assert/strict';
import { readdirSync, readlinkSync } from 'node:fs';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { describeOpaque, FOUR_HATS, INPUT, KEYBOARD, UNUSUAL } from '../../support/hid/descriptors.js';
import { start } from '../../support/processes.js';
import { PLAIN_PADS } from '../captured-devices.js';
import { openOnNodeHid } from '../codec-managers.js';
import { askStandIn } from '../macos.cjs';
import { checkPlainPad } from '../plain-pads.js';
import { active, installedProject, padCount, until } from '../rig.js';
import { leaveToHidGeneric, plugEmulated, plugRecorded } from '../uhid-pads.js';

const STAND_IN_SCRIPT = fileURLToPath(new URL('../macos.cjs', import.meta.url));

/** Pads of several layouts share the GreenAsia's id. On Linux its driver's rumble picks the right one. */
const KNOWN_WRONG = { 0x0e8f: ['b3 moves b2', 'b1 moves b3', 'b2 moves b1'] };

for (const recording of PLAIN_PADS) {
  test(`macOS: ${recording.label}`, async (t) => {
    // macOS has none of the drivers that mend a descriptor on Linux.
    await checkPlainPad(t, { ...recording, needsGeneric: true }, () => openOnNodeHid(t), {
      knownWrong: KNOWN_WRONG[recording.vendor],
    });
    assert.equal(askStandIn('unreleased'), 0);
  });
}

const hex = (bytes) => Buffer.from(bytes).toString('hex');

function plug(t, descriptor, others) {
  leaveToHidGeneric(t);
  const ids = { name: 'Plain Pad', bus: 3, vendor: 0xf00d, product: 1, version: 1 };
  return plugRecorded(t, { ...ids, descriptor: hex(descriptor), rest: null, ...others });
}

/** It fails in time, where waiting for the event would hold the guest up to its limit. */
async function firstWarning(manager) {
  const warnings = [];
  manager.on('warning', (warning) => warnings.push(warning));
  await until(() => warnings.length > 0);
  return warnings[0];
}

const openNodes = () =>
  readdirSync('/proc/self/fd').filter((fd) => {
    try {
      return readlinkSync(`/proc/self/fd/${fd}`).startsWith('/dev/hidraw');
    } catch {
      return false;
    }
  });

test('macOS: signed ranges, a hat of four positions and buttons in an array are read', async (t) => {
  const manager = openOnNodeHid(t);
  const pad = await plug(t, UNUSUAL);
  await until(() => padCount(manager), 1);
  pad.send('030008000020ff0205');
  await until(() => manager.describe(0).raw, { buttons: [0, 1, 0, 0, 1, 0], axes: [-1, 0, 0, 1], hats: [2] });
});

test('macOS: each of four hats moves', async (t) => {
  const pad = await plug(t, FOUR_HATS, { rest: '0080802064' });
  const manager = openOnNodeHid(t);
  await until(() => manager.describe(0)?.raw.hats, [1, 2, 4, 8]);
  await pad.set(null);
  await until(() => padCount(manager), 0);
});

test("macOS: Apple's copy of a pad and a keyboard are not opened, and a pad that is a keyboard too is warned of", async (t) => {
  await plug(t, FOUR_HATS, { name: 'GamePad-1', vendor: 0x045e, product: 0x028e, serial: 'synthetic' });
  await plug(t, [...KEYBOARD, ...UNUSUAL], { name: 'Keyboard with a stick' });
  await plug(t, [...UNUSUAL, ...KEYBOARD], { name: 'Pad with keys' });
  const manager = openOnNodeHid(t);
  const warning = await firstWarning(manager);
  assert.match(`${warning.code} ${warning.message}`, /^NO_PERMISSION "Pad with keys".*keyboard.*Input Monitoring/);
  assert.deepEqual({ pads: padCount(manager), open: openNodes() }, { pads: 0, open: [] });
});

const MOUSE = [0x05, 1, 0x09, 2, 0xa1, 1, 0x85, 9, 0x09, 0x30, 0x75, 8, 0x95, 1, INPUT, 6, 0xc0];
const TOUCH_PAD = [0x05, 0x0d, 0x09, 5, ...MOUSE.slice(4)];

for (const [label, descriptor, ids] of [
  ['an Elite 2, which is a keyboard too,', [...UNUSUAL, ...KEYBOARD], { bus: 5, vendor: 0x045e, product: 0x0b22 }],
  ['a pad that is a mouse too', [...UNUSUAL, ...MOUSE]],
  ['a pad that is a touchpad too', [...UNUSUAL, ...TOUCH_PAD]],
]) {
  test(`macOS: ${label} is opened only once Input Monitoring is allowed`, async (t) => {
    await plug(t, descriptor, ids);
    const manager = openOnNodeHid(t);
    assert.equal((await firstWarning(manager)).code, 'NO_PERMISSION');
    assert.deepEqual(openNodes(), []);
    askStandIn('toggle_input_monitoring');
    t.after(() => askStandIn('toggle_input_monitoring'));
    await until(() => padCount(manager), 1);
  });
}

/** The calls that wait for a device, as far as this thread makes them. */
function watchSlowCalls(t) {
  const hid = createRequire(`${installedProject('shipped')}/`)('node-hid');
  const [{ HID }, calls] = [hid, []];
  t.mock.method(hid, 'HID', function (...values) {
    const device = new HID(...values);
    for (const name of ['write', 'getFeatureReport', 'sendFeatureReport']) {
      const call = device[name];
      device[name] = (...given) => (calls.push(name), call(...given));
    }
    return device;
  });
  return calls;
}

test("macOS: a game that rumbles in each frame writes once, on another thread, and a pad's stop still arrives", async (t) => {
  leaveToHidGeneric(t);
  const pad = await plugEmulated(t, { family: 'dualSense', isUsb: true });
  const calls = watchSlowCalls(t);
  const manager = openOnNodeHid(t);
  const actuator = manager.getGamepads()[0].vibrationActuator;
  for (let frame = 0; frame < 60; frame++) await sleep(16, void actuator.pulse(1, 20_000));
  await until(() => pad.history.map(String), ['255,255']);
  manager.close();
  await until(() => pad.history.map(String), ['255,255', '0,0']);
  assert.deepEqual(calls, []);
});

test('macOS: a device that hangs on a request for a feature is read meanwhile', async (t) => {
  leaveToHidGeneric(t);
  const pad = await plugEmulated(t, { family: 'dualSense', isUsb: true, slowFeature: 0x05 });
  const calls = watchSlowCalls(t);
  const manager = openOnNodeHid(t);
  pad.set({ buttons: [0x28, 0, 0] });
  await until(() => active(manager), { south: 1 });
  assert.deepEqual(calls, []);
});

for (const [label, flags] of [
  ['exits', []],
  ['exits, and may start no worker', ['--experimental-permission', '--allow-addons', '--allow-fs-read=*']],
]) {
  test(`macOS: the motors stop when a loop that never yields ${label}`, async (t) => {
    leaveToHidGeneric(t);
    const pad = await plugEmulated(t, { family: 'dualShock4', isUsb: true });
    const code = `
      require(${JSON.stringify(STAND_IN_SCRIPT)}).passForMacos(${JSON.stringify(installedProject('shipped'))});
      const manager = new (require(${JSON.stringify(installedProject('shipped/node_modules/gamepad-node/dist/index.cjs'))}).GamepadManager)({ driver: 'native' });
      manager.getGamepads()[0].vibrationActuator.pulse(1, 600000);
      while (!manager.getGamepads()[0].buttons[0].pressed);
      process.exit();`;
    const { child, ended } = start(process.execPath, [...flags, '-e', code], { timeout: 120_000 });
    t.after(() => child.kill('SIGKILL'));
    await until(() => pad.outputs.motors, [255, 255]);
    pad.set({ buttons: [0x28, 0, 0] });
    assert.equal((await ended).status, 0);
    await until(() => pad.outputs.motors, [0, 0]);
  });
}

test('macOS: a descriptor past the limits is refused with a warning', async (t) => {
  await plug(t, [...FOUR_HATS.slice(0, -1), 0x75, 8, 0x96, 0, 8, INPUT, 1, 0xc0]);
  const manager = openOnNodeHid(t);
  const warning = await firstWarning(manager);
  assert.match(warning.message, /descriptor is refused, since it has a report of more than 1023 bytes/);
  assert.equal(padCount(manager), 0);
});

const VENDORS_OWN = [0x06, 0x00, 0xff, 0x09, 0x01, ...describeOpaque([[0x20, 18, INPUT]]).slice(4)];

for (const [product, descriptor, report] of [
  [0x028e, FOUR_HATS, '00140010ff000000ff7f00000000000000000000'],
  [0x0b12, VENDORS_OWN, '2000010e1000ff0300000000ff7f00000000'],
]) {
  test(`macOS: the wired Xbox pad ${product.toString(16)} is read, and has no motors`, async (t) => {
    await plug(t, descriptor, { vendor: 0x045e, product, rest: report });
    const manager = openOnNodeHid(t);
    await until(() => active(manager), { south: 1, leftTrigger: 1, leftY: -1 });
    assert.equal(manager.getGamepads()[0].vibrationActuator, null);
  });
}

test("macOS: a worker keeps its run loop for hidapi, and the main thread's pad outlives it", async (t) => {
  const pad = await plug(t, FOUR_HATS, { rest: '008080ffff' });
  const before = askStandIn('kept_loops');
  const code = `
    require(${JSON.stringify(STAND_IN_SCRIPT)}).passForMacos(${JSON.stringify(installedProject('shipped'))});
    const { GamepadManager } = require(${JSON.stringify(installedProject('shipped/node_modules/gamepad-node/dist/index.cjs'))});
    const manager = new GamepadManager({ driver: 'native' }).on('buttondown', () => {});
    require('node:worker_threads').parentPort.postMessage(manager.getGamepads().length);`;
  const worker = new Worker(code, { eval: true, execArgv: [] });
  assert.deepEqual(await once(worker, 'message'), [1]);
  const manager = openOnNodeHid(t);
  await worker.terminate();
  pad.send('018080ffff');
  await until(() => active(manager), { south: 1 });
  assert.equal(askStandIn('kept_loops'), before + 1);
});
