// Reports that were recorded over the air, on our codecs.
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { assertNeutral, BLUETOOTH_SESSIONS, checkSteps } from '../captured-devices.js';
import { openManager, shipped, until } from '../rig.js';
import { leaveToHidGeneric, plugRecorded } from '../uhid-pads.js';

/** A thumb never moves a stick quite straight, and a real stick rests off its centre. */
const [THUMB, REST] = [0.3, 0.15];

for (const session of BLUETOOTH_SESSIONS) {
  test(`over the air: ${session.label}`, async (t) => {
    leaveToHidGeneric(t);
    const pad = await plugRecorded(t, session);
    const manager = openManager(t, {}, shipped());
    await until(() => [manager.describe(0)?.source, manager.describe(0)?.raw.axes[4]], ['HID', -1]);
    // A Switch pad's sticks are read once it is known to tell no calibration.
    if (session.vendor === 0x057e) await sleep(2000);
    assertNeutral(manager, 0, REST);
    await checkSteps(manager, pad, session, { tolerance: THUMB });
  });
}
