// hid-nintendo and hid-sony read a device, and so does our codec. Its bytes are random, and both must agree.
import assert from 'node:assert/strict';
import { release } from 'node:os';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { CENTRES, holding, REACH } from '../../support/hid/switch.js';
import { seededRandom } from '../../support/random.js';
import { NINTENDO_AND_MORE } from '../captured-devices.js';
import { openOnHidraw } from '../codec-managers.js';
import { differences, outputsOf, readAll } from '../comparison.js';
import { active, openManager, padCount, until } from '../rig.js';
import { plugEmulated } from '../uhid-pads.js';

const below = seededRandom(39);
const several = (count, make) => Array.from({ length: count }, (_, at) => make(at));

/** Each step holds one of the pad's buttons. On Bluetooth the kernel writes only after reports that came 8 to 17 ms apart. */
const nintendo = (model, bits, options) => ({
  options: { family: 'switchPro', model, interval: 2, ...options },
  steps: bits.split(' ').map((bit) => ({
    buttons: holding(bit),
    sticks: CENTRES.map((centre) => centre + below(2 * REACH) - REACH),
    gyroscope: several(3, () => below(8000) - 4000),
    accelerometer: several(3, () => below(8000) - 4000),
  })),
});

const DPAD = 'UP DOWN LEFT RIGHT';
const { descriptor } = NINTENDO_AND_MORE.find(({ vendor }) => vendor === 0x054c);

const dualShock3 = (isUsb) => ({
  options: { family: 'dualShock3', isUsb, overrides: { descriptor: [...Buffer.from(descriptor, 'hex')] } },
  steps: several(17, (bit) => ({
    buttons: [0, 8, 16].map((shift) => ((1 << bit) >> shift) & 0xff),
    sticks: several(4, () => below(256)),
    triggers: [8, 9].map((own) => (own === bit ? 100 + below(156) : 0)),
    // hid-sony swaps the bytes of each before hidraw shows them, so both bytes are the same.
    accelerometer: several(3, () => [0x101, 0x303][below(2)]),
  })),
});

// The kernel gives the Genesis pad no X, Y or Z, and a Joy-Con's shoulder buttons have no standard place on it.
const PADS = {
  'a left Joy-Con': nintendo('left', `${DPAD} SL_L SR_L MINUS CAP LSTICK`),
  'a right Joy-Con': nintendo('right', 'A B X Y SL_R SR_R PLUS HOME RSTICK'),
  'a left Joy-Con in the grip': nintendo('leftInGrip', `${DPAD} L ZL MINUS CAP LSTICK`),
  'a right Joy-Con in the grip': nintendo('rightInGrip', 'A B X Y R ZR PLUS HOME RSTICK'),
  'a Pro pad': nintendo('pro', `${DPAD} A B X Y L R ZL ZR MINUS PLUS HOME CAP LSTICK RSTICK`),
  'an NES pad': nintendo('nes', `${DPAD} A B L R MINUS PLUS`),
  'an SNES pad': nintendo('snes', `${DPAD} A B X Y L R ZL ZR MINUS PLUS`),
  'an N64 pad': nintendo('n64', `${DPAD} A B X Y L R ZL ZR MINUS PLUS HOME CAP LSTICK`),
  'a Genesis pad': nintendo('genesis', `${DPAD} A B R ZR PLUS HOME CAP`),
  'a DualShock 3 on USB': dualShock3(true),
  'a DualShock 3 on Bluetooth': dualShock3(false),
};

test('the kernel is one whose hid-nintendo knows the Switch Online pads', () => assert.match(release(), /^6\.12\./));

for (const [label, { options, steps }] of Object.entries(PADS)) {
  test(`${label}: the codec agrees with the kernel`, async (t) => {
    const pad = await plugEmulated(t, options);
    await sleep(500);
    const theirs = openManager(t);
    await until(() => [padCount(theirs), theirs.describe(0)?.guid.slice(28, 30)], [1, '00']);
    const ours = openOnHidraw(t);
    await until(() => ours.describe(0)?.source, 'HID');
    const features = (manager) => ['rumble', 'motion', 'player'].map((name) => manager.describe(0).capabilities[name]);
    await until(() => features(theirs), features(ours));
    for (const manager of [theirs, ours]) manager.getHardware(0).motion?.start();

    for (const step of steps) {
      const before = JSON.stringify(active(theirs));
      pad.set(step);
      await until(() => JSON.stringify(active(theirs)) !== before);
      await until(() => differences(readAll(theirs), readAll(ours)), []);
      assert.ok(Object.keys(active(ours)).length > 0);
    }
    await until(() => ours.describe(0).battery === theirs.describe(0).battery);

    // The kernel gives a Joy-Con's one motor only one of the two levels.
    const compared = { rumble: /Pro|DualShock/.test(label), player: true };
    await outputsOf(ours, pad, compared, await outputsOf(theirs, pad, compared));
  });
}
