// Real descriptors and reports, through uhid and the kernel's own drivers.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { logEvents } from '../../support/event-log.js';
import { assertNeutral, checkSteps, PLAIN_PADS, RECORDINGS } from '../captured-devices.js';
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

// It has five fields for one axis, and the first is not the stick's.
for (const recording of PLAIN_PADS.filter(({ label }) => label.startsWith('Mega Drive Mini'))) {
  test(`the first report of the ${recording.label} presses nothing`, async (t) => {
    const pad = await plugRecorded(t, { ...recording, rest: null });
    const manager = openManager(t, {}, shipped());
    await until(() => padCount(manager), 1);
    const log = logEvents(manager, ['buttondown']);
    pad.send(recording.rest);
    await sleep(500);
    pad.send(recording.steps.find(({ moves }) => moves === 'b9').report);
    await until(() => log, ['buttondown 0 start']);
  });
}
