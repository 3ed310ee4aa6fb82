// Real descriptors and reports, through uhid and the kernel's own drivers.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertNeutral, checkSteps, RECORDINGS } from '../captured-devices.js';
import { openManager, padCount, setEnvironment, shipped, until } from '../rig.js';
import { plugRecorded } from '../uhid-pads.js';

for (const recording of RECORDINGS) {
  test(`recorded: ${recording.label}`, async (t) => {
    setEnvironment(t, { SDL_JOYSTICK_HIDAPI: '0' });
    const pad = await plugRecorded(t, recording);
    const manager = openManager(t, {}, shipped());
    await until(() => padCount(manager), 1);
    await until(() => Math.abs(manager.describe(0).raw.axes[0]) < 0.05);
    assertNeutral(manager);
    await checkSteps(manager, pad, recording);
    assert.equal(padCount(manager), 1);
  });
}
