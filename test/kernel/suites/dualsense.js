import assert from 'node:assert/strict';
import { test } from 'node:test';
import { checkDualSense } from '../dualsense-checks.js';
import { setEnvironment, startCli, until } from '../rig.js';
import { pairDualSense } from '../uhid-pads.js';

test("a DualSense on the kernel's driver has all of its features", (t) => {
  setEnvironment(t, { SDL_JOYSTICK_HIDAPI: '0' });
  return checkDualSense(t, { extraButtons: ['touchpad'], height: 1079 });
});

test('"list" and "doctor" wait for the battery of a pad on the kernel\'s driver', async (t) => {
  await pairDualSense(t);
  const launcher = ['env', 'SDL_JOYSTICK_HIDAPI=0'];
  const [list, doctor] = await Promise.all(
    ['list', 'doctor'].map((name) => startCli(t, [name, '--json'], launcher).ended),
  );
  assert.deepEqual([JSON.parse(list.stdout)[0].battery, JSON.parse(doctor.stdout).pads[0].battery], ['full', 'full']);
});

test('"watch" runs its command on a low battery', async (t) => {
  const pad = await pairDualSense(t);
  pad.set({ battery: 1 });
  const watcher = startCli(t, ['watch', '--on', 'low-battery', '--', 'printenv', 'GAMEPAD_EVENT', 'GAMEPAD_BATTERY']);
  await until(() => watcher.output.stdout, 'low-battery\nlow\n');
});
