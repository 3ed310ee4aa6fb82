import assert from 'node:assert/strict';
import { chmodSync, readdirSync, readlinkSync } from 'node:fs';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { installNavigatorShim, uninstallNavigatorShim } from 'gamepad-node';
import { root } from '../../support/environment.js';
import { logEvents } from '../../support/event-log.js';
import { parseLines } from '../../support/processes.js';
import { DUALSHOCK_4, SWITCH_PRO, XBOX_360 } from '../devices.js';
import { active, connect, openManager, padCount, plug, startChild, UNPRIVILEGED, until } from '../rig.js';

const holding = (spec, values) => ({
  ...spec,
  axes: spec.axes.map((axis) => ({ ...axis, value: values[axis.code] ?? axis.value })),
});

test('controls that are held while the pad connects read true, then and after', async (t) => {
  const { manager, device } = await connect(t, holding(XBOX_360, { 0: 32767, 1: -16384, 2: 255 }));
  assert.deepEqual(active(manager), { leftX: 1, leftY: -0.5, leftTrigger: 1 });
  device.report(['axis', 0, 0], ['axis', 1, 0], ['axis', 2, 0]);
  assert.deepEqual(active(manager), {});
});

test('an untouched trigger reads 0, and follows a first pull that stops half way', async (t) => {
  const { manager, device } = await connect(t, DUALSHOCK_4);
  assert.deepEqual(
    manager
      .getGamepads()[0]
      .buttons.slice(6, 8)
      .map(({ value }) => value),
    [0, 0],
  );
  device.report(['axis', 5, 128]);
  assert.deepEqual(active(manager), { rightTrigger: 0.5 });
});

test('a hat that jumps across releases one side and then presses the other', async (t) => {
  const { manager, device } = await connect(t, XBOX_360);
  const log = logEvents(manager, ['buttondown', 'buttonup']);
  for (const value of [-1, 1, -1]) device.report(['axis', 16, value]);
  await until(
    () => log,
    [
      'buttondown 0 dpadLeft',
      'buttonup 0 dpadLeft',
      'buttondown 0 dpadRight',
      'buttonup 0 dpadRight',
      'buttondown 0 dpadLeft',
    ],
  );
});

test('unplugging the first of several leaves the rest, and it comes back in its slot', async (t) => {
  const { manager, device } = await connect(t, XBOX_360);
  const log = logEvents(manager, ['gamepaddisconnected']);
  const second = await plug(t, DUALSHOCK_4);
  await plug(t, SWITCH_PRO);
  const vendors = () => manager.getGamepads().map((gamepad) => gamepad && manager.describe(gamepad.index).vendorId);
  await until(vendors, [0x045e, 0x054c, 0x057e]);
  await device.destroy();
  await until(() => log, ['gamepaddisconnected 0']);
  second.report(['key', 307, 1]);
  assert.deepEqual([vendors(), active(manager, 1)], [[null, 0x054c, 0x057e], { north: 1 }]);
  const returned = await plug(t, XBOX_360);
  await until(vendors, [0x045e, 0x054c, 0x057e]);
  returned.report(['key', 304, 1]);
  assert.deepEqual(active(manager), { south: 1 });
});

test('unplugging mid-rumble with controls held leaves nothing pressed', async (t) => {
  const { manager, device, actuator } = await connect(t, holding(XBOX_360, { 1: -20000 }));
  const log = logEvents(manager, ['buttondown', 'buttonup', 'axismove', 'gamepaddisconnected']);
  const gone = new Promise((resolve) => manager.on('gamepaddisconnected', resolve));
  manager.on('warning', ({ message }) => log.push(message));
  device.report(['axis', 1, 0], ['axis', 0, 32767], ['key', 304, 1]);
  await until(() => log.splice(0).length > 0);
  const effect = actuator.playEffect('dual-rumble', { duration: 600_000, strongMagnitude: 1 });
  await device.destroy();
  const { gamepad } = await gone;
  assert.equal(await effect, 'preempted');
  assert.deepEqual([log.pop(), log.sort()], ['gamepaddisconnected 0', ['axismove 0 leftX 0', 'buttonup 0 south']]);
  assert.deepEqual(
    [gamepad.connected, gamepad.axes, gamepad.buttons.some(({ value }) => value > 0)],
    [false, [0, 0, 0, 0], false],
  );
});

test('pads come and go, and a pad at rest is heard, while others have input at every poll', async (t) => {
  const { manager, device } = await connect(t, XBOX_360);
  let position = 0;
  const countAfterMoving = (...devices) => {
    position = (position % 30_000) + 1000;
    for (const each of devices) each.report(['axis', 0, position]);
    return padCount(manager);
  };
  const second = await plug(t, XBOX_360);
  await until(() => countAfterMoving(device), 2);

  for (let poll = 0; poll < 3; poll++) countAfterMoving(device, second);
  for (let poll = 0; poll < 3; poll++) countAfterMoving(device);
  second.report(['key', 304, 1]);
  assert.equal(manager.getGamepads()[1].buttons[0].pressed, true);

  countAfterMoving(device, second);
  const third = await plug(t, XBOX_360);
  await until(() => countAfterMoving(device, second), 3);
  countAfterMoving(device, second, third);
  await second.destroy();
  await until(() => countAfterMoving(device, third), 2);
});

test('taps of 1 ms at 1,000 Hz, read at 60 Hz, all arrive in order', async (t) => {
  const { manager, device } = await connect(t, XBOX_360);
  const log = logEvents(manager, ['buttondown', 'buttonup']);
  const expected = [];
  // Reports and reads take turns in one loop, so that a slow emulator cannot change their ratio.
  for (let report = 0, dueAt = performance.now(); report < 2000; report++, dueAt++) {
    while (performance.now() < dueAt);
    const [name, code] = [
      ['south', 304],
      ['east', 305],
      ['start', 315],
    ][(report >> 1) % 3];
    device.report(['key', code, 1 - (report % 2)], ['axis', 0, report * 10], ['axis', 1, report * -10]);
    expected.push(`${report % 2 ? 'buttonup' : 'buttondown'} 0 ${name}`);
    if (report % 17 === 16) manager.getGamepads();
  }
  manager.getGamepads();
  assert.deepEqual(log, expected);
});

test("the state is right again after a blocked event loop overflows the kernel's buffer", async (t) => {
  const { manager, device } = await connect(t, XBOX_360);
  const log = logEvents(manager, ['buttondown']);
  // What goes wrong depends on where in the kernel's ring the flood ends.
  for (let taps = 500; taps < 570; taps++) {
    device.report(['key', 304, 1], ['key', 308, 0], ['axis', 16, -1], ['axis', 3, 0]);
    manager.getGamepads();
    device.report(['key', 304, 0], ['key', 308, 1], ['axis', 16, 1], ['axis', 3, 32767]);
    for (let report = 0; report < taps * 2; report++) device.report(['key', 310, 1 - (report % 2)]);
    assert.deepEqual(active(manager), { north: 1, dpadRight: 1, rightX: 1 });
    assert(log.splice(0).length < taps, 'the buffer did not overflow');

    // The next press counts once, whether or not a poll falls inside it.
    device.report(['key', 310, 1]);
    if (taps % 2) assert.equal(active(manager).leftShoulder, 1);
    device.report(['key', 310, 0]);
    assert.deepEqual([active(manager).leftShoulder, log.splice(0)], [undefined, ['buttondown 0 leftShoulder']]);
  }
});

/** What each is open on, but for the checkout's files: later suites may still be loading. */
function openDescriptors() {
  const targetOf = (path) => {
    try {
      return readlinkSync(path).replace(/\[\d+\]/, '');
    } catch {
      return root;
    }
  };
  const targets = readdirSync('/proc/self/fd').map((name) => targetOf(`/proc/self/fd/${name}`));
  return targets.filter((target) => !target.startsWith(root)).sort();
}

test('close() in a listener, reinstalling and two managers all leave no descriptor open', async (t) => {
  const device = await plug(t, XBOX_360);
  const descriptors = [];
  for (let round = 0; round < 3; round++) {
    const [manager, other] = [installNavigatorShim(), openManager(t)];
    const logs = [manager, other].map((each) => logEvents(each, ['buttondown']));
    manager.on('buttondown', uninstallNavigatorShim);
    for (const code of [304, 305]) for (const value of [1, 0]) device.report(['key', code, value]);
    await until(() => logs, [['buttondown 0 south'], ['buttondown 0 south', 'buttondown 0 east']]);
    other.close();
    await sleep(50);
    descriptors.push(openDescriptors());
  }
  assert.deepEqual(descriptors, Array(3).fill(descriptors[0]));
});

test('a pad that may not be read or opened gets one warning with the fix, and others still work', async (t) => {
  const locked = await plug(t, DUALSHOCK_4);
  chmodSync(locked.path, 0);
  const [open, revoked] = [await plug(t, XBOX_360), await plug(t, SWITCH_PRO)];
  const program = startChild(
    t,
    `const first = new lib.GamepadManager({ ignore: ['057e'] }).on('warning', ({ code, message }) => print([code, message]));
    (await import('node:fs')).chmodSync(${JSON.stringify(revoked.path)}, 0);
    new lib.GamepadManager({ ignore: ['054c'] })
      .on('warning', ({ code, message }) => code === 'OPEN_FAILED' && print([code, message]))
      .on('buttondown', ({ name }) => print([name]));`,
    { launcher: UNPRIVILEGED },
  );
  const printed = () => parseLines(program.output.stdout.replace(/[^\n]*$/, ''));
  await until(() => printed().length, 2);
  open.report(['key', 304, 1]);
  await until(() => printed().length, 3);
  // Held still, so that it never sees the new node before its mode is set.
  program.child.kill('SIGSTOP');
  chmodSync((await plug(t, { ...DUALSHOCK_4, name: 'Late Pad' })).path, 0);
  program.child.kill('SIGCONT');
  await until(() => printed().length, 4);

  const [denied, failed, press, deniedLater] = printed();
  assert.deepEqual(
    [denied[0], failed[0], press[0], deniedLater[0]],
    ['NO_PERMISSION', 'OPEN_FAILED', 'south', 'NO_PERMISSION'],
  );
  assert.match(
    denied[1],
    new RegExp(`"Sony .*054c:09cc.*${locked.path}.*ATTRS{id/product}=="09cc".*usermod -aG gamepad`),
  );
  assert.match(failed[1], /Switch Pro/);
  assert.match(deniedLater[1], /"Late Pad"/);
});
