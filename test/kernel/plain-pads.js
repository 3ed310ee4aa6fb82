import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { logEvents } from '../support/event-log.js';
import { assertNeutral, checkSteps } from './captured-devices.js';
import { padCount, until } from './rig.js';
import { leaveToHidGeneric, plugRecorded } from './uhid-pads.js';

/** The pad is opened before its first report, and must read neutral before it and after it. */
export async function checkPlainPad(t, recording, open, options) {
  const { pads = 1, rest, otherRest, needsGeneric } = recording;
  if (needsGeneric) leaveToHidGeneric(t);
  const pad = await plugRecorded(t, { ...recording, rest: null, interval: 100 });
  const manager = open();
  await until(() => padCount(manager), pads);
  const presses = logEvents(manager, ['buttondown']);
  for (const reports of [[], [rest, otherRest ?? rest]]) {
    reports.forEach(pad.send);
    await sleep(400);
    for (let index = 0; index < pads; index++) assertNeutral(manager, index);
  }
  assert.deepEqual(presses, []);
  await checkSteps(manager, pad, recording, { patience: 5000, ...options });
  assert.equal(padCount(manager), pads);
  return manager;
}
