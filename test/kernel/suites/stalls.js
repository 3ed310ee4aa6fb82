// Devices and systems that misbehave.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs, { closeSync, openSync, readdirSync, readFileSync, readlinkSync, renameSync } from 'node:fs';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import koffi from 'koffi';
import { RECORDINGS } from '../captured-devices.js';
import { DUALSHOCK_4, XBOX_360 } from '../devices.js';
import {
  active,
  connect,
  openManager,
  padCount,
  plug,
  setEnvironment,
  startChild,
  startCli,
  UNPRIVILEGED,
  until,
} from '../rig.js';
import { pairDualSense, pairSwitchPro, plugRecorded } from '../uhid-pads.js';

const ioctl = koffi.load(null).func('int ioctl(int, unsigned long, long)');
const [ERASE_EFFECT, GRAB] = [0x40044581, 0x40044590];
const block = (time) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, time);

test("the kernel gets an effect's real length, within its limit", async (t) => {
  const { device, actuator } = await connect(t, XBOX_360);
  await actuator.pulse(1, 100);
  void actuator.pulse(1, 600_000);
  await until(() => device.lengths, [100, 32_767]);
});

async function connectDualSense(t) {
  setEnvironment(t, { SDL_JOYSTICK_HIDAPI: '0' });
  const pad = await pairDualSense(t);
  const manager = openManager(t);
  await until(() => padCount(manager), 1);
  return { pad, manager, actuator: manager.getGamepads()[0].vibrationActuator };
}

test('so it stops the motor while the event loop is blocked', async (t) => {
  const { pad } = await connectDualSense(t);
  const program = startChild(
    t,
    `lib.installNavigatorShim().getGamepads()[0].vibrationActuator.pulse(1, 300); for (;;);`,
  );
  await until(() => pad.history.join(' ').endsWith('255,255 0,0'));
  assert.equal(program.child.exitCode, null);
});

test('rumble comes back after the kernel has lost the effect', async (t) => {
  const { pad, actuator } = await connectDualSense(t);
  await actuator.pulse(1, 20);
  const nodes = readdirSync('/proc/self/fd').filter((fd) =>
    tryTo(() => readlinkSync(`/proc/self/fd/${fd}`).includes('input/event')),
  );
  assert(nodes.some((fd) => ioctl(Number(fd), ERASE_EFFECT, 0) === 0));
  void actuator.pulse(0.5, 600_000);
  await until(() => pad.outputs.motors, [128, 128]);
});

function tryTo(read) {
  try {
    return read();
  } catch {
    return false;
  }
}

test('a pad whose owner is stopped holds up neither playEffect nor close(), and rumbles once it goes on', async (t) => {
  const owner = startChild(
    t,
    `(await (await import('gamepad-node/virtual')).createSystemGamepad()).on('rumble', (it) => print(it.strongMagnitude));`,
  );
  const [manager, other] = [openManager(t), openManager(t)];
  await until(() => padCount(manager), 1);
  await sleep(500);
  owner.child.kill('SIGSTOP');
  // The kernel gives up after 30 s, and the effect would then be refused.
  assert.equal(await other.getGamepads()[0].vibrationActuator.pulse(1, 50), true);
  other.close();
  void manager.getGamepads()[0].vibrationActuator.pulse(0.5, 600_000);
  owner.child.kill('SIGCONT');
  await until(() => /0\.5\d*\n$/.test(owner.output.stdout));
});

test('an effect starts though its caller blocks at once', async (t) => {
  const device = await plug(t, XBOX_360);
  const actuator = openManager(t).getGamepads()[0].vibrationActuator;
  await actuator.pulse(1, 10);
  await sleep(200);
  startChild(t, `lib.installNavigatorShim().getGamepads()[0].vibrationActuator.pulse(1, 70); (${block})(60_000);`);
  await until(() => device.lengths, [10, 70]);
});

const XBOX_ONE_S = RECORDINGS.find(({ label }) => label === 'Xbox One S');

test('a battery that never answers does not hold up the exit', async (t) => {
  setEnvironment(t, { SDL_JOYSTICK_HIDAPI: '0' });
  const pad = await plugRecorded(t, { ...XBOX_ONE_S, vendor: 0xf00d });
  await sleep(1000);
  pad.set({ isDeaf: true });
  const { status } = await startChild(t, `lib.installNavigatorShim(); await sleep(1000);`).ended;
  const readers = execFileSync('ps', ['-eo', 'args'])
    .toString()
    .match(/^cat .*uevent/gm);
  assert.deepEqual([status, readers?.length], [0, 1]);
});

test("an Xbox pad's flags are not taken for its battery's level", async (t) => {
  setEnvironment(t, { SDL_JOYSTICK_HIDAPI: '0' });
  const pad = await plugRecorded(t, XBOX_ONE_S);
  pad.send('0487');
  const [supply] = readdirSync('/sys/class/power_supply');
  await sleep(300);
  assert.match(readFileSync(`/sys/class/power_supply/${supply}/uevent`, 'utf8'), /CAPACITY=52/);
  const { stdout } = await startCli(t, ['list', '--json']).ended;
  assert.notEqual(JSON.parse(stdout)[0].battery, 'medium');
});

test('a battery that appears late is seen', async (t) => {
  setEnvironment(t, { SDL_JOYSTICK_HIDAPI: '0' });
  await pairDualSense(t);
  const folder = `/sys/bus/hid/devices/${readdirSync('/sys/bus/hid/devices')[0]}/power_supply`;
  execFileSync('mount', ['-t', 'tmpfs', 'none', folder]);
  const manager = openManager(t);
  await sleep(300);
  const before = manager.describe(0).battery;
  execFileSync('umount', [folder]);
  await until(() => [before, manager.describe(0).battery], [null, 'full']);
});

for (const hidapi of ['0', '1']) {
  test(`a closed pad's battery is not read again, with SDL_JOYSTICK_HIDAPI=${hidapi}`, async (t) => {
    setEnvironment(t, { SDL_JOYSTICK_HIDAPI: hidapi });
    await pairDualSense(t);
    const { mock } = t.mock.method(fs, 'readFile');
    const readings = () => mock.calls.filter(({ arguments: [file] }) => /power_supply/.test(file)).length;
    const manager = openManager(t);
    await until(() => padCount(manager) === 1 && readings() > 1);
    await sleep(500);
    // This poll asks for the next reading.
    manager.getGamepads();
    manager.close();
    const before = readings();
    await sleep(3000);
    assert.equal(readings(), before);
  });
}

test('the touchpad and motion come when their permissions do, with no disconnect', async (t) => {
  await pairDualSense(t);
  const nameOf = (node) => readFileSync(`/sys/class/input/${node}/device/name`, 'utf8');
  const parts = readdirSync('/dev/input').filter(
    (node) => node.startsWith('event') && /Touchpad|Motion/.test(nameOf(node)),
  );
  const chmod = (mode) => execFileSync('chmod', [mode, ...parts], { cwd: '/dev/input' });
  chmod('0');
  const program = startChild(
    t,
    `const manager = new lib.GamepadManager().on('gamepaddisconnected', () => print('gone'));
    const features = () => [manager.describe(0).capabilities.touchpad, 'motion' in manager.getHardware(0), manager.describe(0).buttons[17] ?? null];
    print(features());
    while (!features()[0] || !features()[1]) await sleep(50);
    print(features());`,
    { launcher: UNPRIVILEGED, env: { SDL_JOYSTICK_HIDAPI: '0' } },
  );
  await until(() => program.output.stdout, '[false,false,null]\n');
  chmod('600');
  await until(() => program.output.stdout, '[false,false,null]\n[true,true,"touchpad"]\n');
});

test("a Switch Pro pad shows its player on the four lights, and not on the Home button's", async (t) => {
  setEnvironment(t, { SDL_JOYSTICK_HIDAPI: '0' });
  const { outputs } = await pairSwitchPro(t, { onKernelDriver: true });
  const manager = openManager(t);
  await until(() => manager.describe(0)?.capabilities.player);
  const { homeLight } = outputs;
  manager.getHardware(0).setPlayer(3);
  await until(() => [outputs.playerLights, outputs.homeLight], [0b0100, homeLight]);
});

for (const name of ['gamepad', 'event31']) {
  test(`a node that is named ${name} is understood`, async (t) => {
    const device = await plug(t, XBOX_360);
    renameSync(device.path, `/dev/input/${name}`);
    t.after(() => execFileSync('rm', [`/dev/input/${name}`]));
    const manager = openManager(t);
    device.report(['key', 307, 1]);
    await until(() => [padCount(manager), active(manager), manager.describe(0)?.tier], [1, { west: 1 }, 'sdl']);
  });
}

test('doctor and the tester say that another program has grabbed a pad', async (t) => {
  const device = await plug(t, XBOX_360);
  const problems = async () => JSON.parse((await startCli(t, ['doctor', '--json']).ended).stdout).problems;
  assert.deepEqual(await problems(), []);
  const descriptor = openSync(device.path);
  t.after(() => closeSync(descriptor));
  ioctl(descriptor, GRAB, 1);
  assert.match((await problems()).join(), /Another program has grabbed .*fuser/);
  const tester = startCli(t, []);
  await until(() => tester.output.stderr.includes('has grabbed'));
});

const STEAMS_PAD = { ...XBOX_360, name: 'Microsoft X-Box 360 pad 0', vendorId: 0x28de, productId: 0x11ff, version: 1 };
const vendors = (manager) => manager.getGamepads().flatMap((pad) => (pad ? manager.describe(pad.index).vendorId : []));

test("Steam's virtual pad gives way to the real one, and is listed without it", async (t) => {
  const { manager } = await connect(t, STEAMS_PAD);
  const real = await plug(t, DUALSHOCK_4);
  await until(() => vendors(manager), [0x054c]);
  await real.destroy();
  await until(() => vendors(manager), [0x28de]);
});

test('in a game that Steam starts, it is the other way round', async (t) => {
  setEnvironment(t, {
    SDL_GAMECONTROLLER_ALLOW_STEAM_VIRTUAL_GAMEPAD: '1',
    SDL_GAMECONTROLLER_IGNORE_DEVICES: '0x054c/0x09cc',
  });
  for (const spec of [DUALSHOCK_4, STEAMS_PAD]) await plug(t, spec);
  const { stdout } = await startCli(t, ['list', '--json']).ended;
  assert.deepEqual(
    JSON.parse(stdout).map(({ vendorId }) => vendorId),
    [0x28de],
  );
});
