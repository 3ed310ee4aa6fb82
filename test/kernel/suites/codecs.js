// Pads that this kernel leaves to hid-generic, with no SDL.
import assert from 'node:assert/strict';
import { chmodSync, readdirSync } from 'node:fs';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { BACKEND_CONTRACT } from '../../node/devices/contract/every-backend.js';
import { parseLines } from '../../support/processes.js';
import { assertNeutral, checkSteps, RECORDINGS } from '../captured-devices.js';
import { openOnNodeHid } from '../codec-managers.js';
import { active, openManager, padCount, startChild, UNPRIVILEGED, until } from '../rig.js';
import { leaveToHidGeneric, plugEmulated, plugRecorded } from '../uhid-pads.js';

const recorded = (product) => RECORDINGS.find((it) => it.product === product);
const DUALSENSE = recorded(0x0ce6);
const hidraw = () => `/dev/${readdirSync('/sys/class/hidraw')[0]}`;

async function plugDualShock4(t) {
  const pad = await plugEmulated(t, { family: 'dualShock4', isUsb: true });
  const toByte = (position) => Math.round(128 + position * 127);
  return {
    south: (isDown) => pad.set({ buttons: [isDown ? 0x28 : 0x08, 0, 0] }),
    stick: (x, y) => pad.set({ sticks: [x, y, 0, 0].map(toByte) }),
    isRumbling: () => pad.outputs.motors?.[0] > 0,
    unplug: () => pad.set(null),
  };
}

const TRANSPORTS = { hidraw: openManager, 'node-hid': (t, options) => openOnNodeHid(t, options, false) };

for (const [transport, open] of Object.entries(TRANSPORTS)) {
  for (const [name, run] of Object.entries(BACKEND_CONTRACT)) {
    test(`${transport} ${name}`, (t) => {
      leaveToHidGeneric(t);
      return run({ open: (options) => open(t, options), plug: () => plugDualShock4(t) });
    });
  }

  for (const recording of [DUALSENSE, recorded(0x02fd), recorded(0x0b13)]) {
    test(`${transport}: the recorded ${recording.label} is plugged in, has all its controls, and goes`, async (t) => {
      leaveToHidGeneric(t);
      const manager = open(t);
      const pad = await plugRecorded(t, recording);
      await until(() => [padCount(manager), manager.describe(0)?.source], [1, 'HID']);
      await until(() => manager.describe(0).raw.axes[4], -1);
      assertNeutral(manager);
      await checkSteps(manager, pad, recording);
      await pad.set(null);
      await until(() => padCount(manager), 0);
    });
  }

  test(`${transport}: the recorded DualSense rumbles and reports gravity`, async (t) => {
    leaveToHidGeneric(t);
    const pad = await plugRecorded(t, DUALSENSE);
    const manager = open(t);
    const { motion } = manager.getHardware(0);
    motion.start();
    // On macOS its calibration comes a moment later, from another thread.
    const isGravity = ({ x, y, z }) => Math.abs(Math.hypot(x, y, z) - 9.81) < 0.25 && y > 9.3;
    await until(() => isGravity(motion.read().accelerometer ?? {}));
    await manager.getGamepads()[0].vibrationActuator.playEffect('dual-rumble', { duration: 100, strongMagnitude: 1 });
    await until(() => pad.outputs.map((report) => report[4]), [255, 0]);
  });

  test(`${transport}: taps between two rare polls are all heard`, async (t) => {
    leaveToHidGeneric(t);
    const pad = await plugEmulated(t, { family: 'dualShock4', isUsb: true });
    const manager = open(t);
    const { createInput } = await import('gamepad-node/input');
    const input = createInput({ manager, actions: { jump: ['south'] } });
    // More reports than the kernel keeps.
    for (const buttons of [0x08, 0x08, 0x08, 0x08, 0x28, 0x08, 0x28, 0x08])
      await sleep(600, pad.set({ buttons: [buttons, 0, 0] }));
    input.update();
    assert.equal(input.pressCount('jump'), 2);
  });
}

for (const options of [{ family: 'dualSense' }, { family: 'switchPro', isUsb: true }]) {
  test(`a ${options.family} stops on every way out`, async (t) => {
    leaveToHidGeneric(t);
    const pad = await plugEmulated(t, options);
    for (const signal of ['SIGINT', 'SIGUSR2']) {
      const program = startChild(
        t,
        `process.on('SIGUSR2', () => { throw new Error('oops'); });
        lib.installNavigatorShim().getGamepads()[0].vibrationActuator.pulse(1, 600000);`,
      );
      await until(() => pad.outputs.motors?.every(Boolean));
      program.child.kill(signal);
      const result = await program.ended;
      assert.equal(result.signal ?? result.status, signal === 'SIGINT' ? signal : 1);
      await until(() => pad.outputs.motors, [0, 0]);
    }
  });
}

test('a listener hears a press with no poll, and an effect ends in a loop that lets no timer run', async (t) => {
  leaveToHidGeneric(t);
  const pad = await plugEmulated(t, { family: 'dualSense', isUsb: true });
  const program = startChild(
    t,
    `const manager = new lib.GamepadManager().on('buttondown', ({ gamepad }) => {
      gamepad.vibrationActuator.pulse(1, 200);
      for (;;) manager.getGamepads();
    });
    print('ready');`,
  );
  await until(() => program.output.stdout, '"ready"\n');
  pad.set({ buttons: [0x28, 0, 0] });
  await until(() => pad.history.map(String), ['255,255', '0,0']);
});

test('a Switch clone that answers nothing, and a DualSense that does not answer, work and hold nothing up', async (t) => {
  leaveToHidGeneric(t);
  const clone = await plugEmulated(t, { family: 'switchPro', isClone: true });
  const manager = openManager(t);
  clone.set({ buttons: [0x04, 0, 0], sticks: [4095, 2048, 2048, 2048] });
  await until(() => active(manager), { south: 1, leftX: 1 });
  await clone.set(null);
  const deaf = await plugRecorded(t, DUALSENSE);
  deaf.set({ isDeaf: true, report: DUALSENSE.steps[0].report });
  await until(() => active(openManager(t))?.south, 1);
});

test('a hidraw node that may not be opened gives one warning with the fix, and evdev serves', async (t) => {
  leaveToHidGeneric(t);
  await plugRecorded(t, DUALSENSE);
  chmodSync(hidraw(), 0);
  const code = `const manager = new lib.GamepadManager().on('warning', ({ code, message }) => print([code, message]));
    setTimeout(() => print(manager.getGamepads().map((pad) => pad.vibrationActuator)), 1500);`;
  const [[name, message], ...rest] = parseLines((await startChild(t, code, { launcher: UNPRIVILEGED }).ended).stdout);
  assert.deepEqual([name, rest], ['NO_PERMISSION', [[null]]]);
  assert.match(message, /054c:0ce6.*no driver.*KERNELS=="\*:054C:0CE6\.\*".*rules\.d/);
});

test("an Xbox pad on the kernel's driver gains trigger rumble and its battery", async (t) => {
  const pad = await plugEmulated(t, { family: 'xbox', productId: 0x02fd, descriptor: recorded(0x02fd).descriptor });
  const manager = openManager(t);
  assert.notEqual(manager.describe(0).source, 'HID');
  const effect = { duration: 20_000, strongMagnitude: 1, leftTrigger: 0.5 };
  void manager.getGamepads()[0].vibrationActuator.playEffect('trigger-rumble', effect);
  await until(
    () => [pad.outputs.motors, pad.outputs.triggerMotors],
    [
      [100, 0],
      [50, 0],
    ],
  );
  pad.set({ once: [4, 0x85] });
  await until(() => manager.describe(0).battery, 'medium');
  manager.close();
  await until(
    () => [pad.outputs.motors, pad.outputs.triggerMotors],
    [
      [0, 0],
      [0, 0],
    ],
  );
});
