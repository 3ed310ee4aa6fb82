// One device is read by somebody else's driver, and by our codec on two transports. Its bytes are random, and all must agree.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { CENTRES, REACH } from '../../support/hid/switch.js';
import { seededRandom } from '../../support/random.js';
import { RECORDINGS } from '../captured-devices.js';
import { openOnHidraw, openOnNodeHid } from '../codec-managers.js';
import { differences, outputsOf, readAll } from '../comparison.js';
import { openManager, padCount, setEnvironment, until } from '../rig.js';
import { leaveToHidGeneric, plugEmulated } from '../uhid-pads.js';

const below = seededRandom(22);
const several = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const masked = (...masks) => masks.map((mask) => below(256) & mask);
const motion = () => ({
  gyroscope: several(3, () => below(8000) - 4000),
  accelerometer: several(3, () => below(8000) - 4000),
});

/** The left stick goes from side to side, which shows that a step has arrived. */
const sony = (lastButtons) => (side) => ({
  sticks: [side ? 255 - below(60) : below(60), ...masked(255, 255, 255)],
  triggers: masked(255, 255),
  buttons: [below(9) | (below(16) << 4), ...masked(0xf3, lastButtons)],
  fingers: several(below(3), () => [below(1920), below(920)]),
  ...motion(),
});
/** SDL learns a Switch stick's reach from the furthest that it has seen. */
const nintendo = (side, step) => ({
  sticks: CENTRES.map(
    (centre, at) => centre + (at === 0 || step < 2 ? (side ? REACH : -REACH) : below(2 * REACH) - REACH),
  ),
  buttons: masked(0xcf, 0x3f, 0xc0).map((bits, at) =>
    at === 2 ? bits | [0, 1, 2][below(3)] | [0, 4, 8][below(3)] : bits,
  ),
  ...motion(),
});
const microsoft =
  (...masks) =>
  (side) => ({
    sticks: [side ? 65535 - below(9000) : below(9000), ...several(3, () => below(65536))],
    triggers: several(2, () => below(1024)),
    hat: below(9),
    buttons: masked(...masks),
  });

const descriptorOf = (product) => RECORDINGS.find((it) => it.vendor === 0x045e && it.product === product).descriptor;
const [BOTH, SDL] = [['the kernel', 'SDL'], ['SDL']];

// The kernel takes a Sony pad out of its simple mode, and knows the first Xbox firmware only by a descriptor, which we lack.
// prettier-ignore
const PADS = [
  ['a DualSense on USB', BOTH, sony(0x07), { family: 'dualSense', isUsb: true }],
  ['a DualSense on Bluetooth', BOTH, sony(0x07), { family: 'dualSense' }],
  ['a DualSense that stays in its simple mode', SDL, sony(0x03), { family: 'dualSense', isClone: true }],
  ['a DualSense Edge', BOTH, sony(0xf7), { family: 'dualSense', productId: 0x0df2 }],
  ['a DualShock 4 on USB', BOTH, sony(0xff), { family: 'dualShock4', isUsb: true }],
  ['a DualShock 4 on Bluetooth', BOTH, sony(0xff), { family: 'dualShock4' }],
  ['a DualShock 4 that stays in its simple mode', SDL, sony(0xff), { family: 'dualShock4', isClone: true }],
  ['a Switch Pro pad on USB', BOTH, nintendo, { family: 'switchPro', isUsb: true }],
  ['a Switch Pro pad on Bluetooth', BOTH, nintendo, { family: 'switchPro' }],
  ['an Xbox One S pad with its first firmware', SDL, microsoft(0xff, 0x03), { family: 'xbox', productId: 0x02e0, length: 16 }],
  ['an Xbox One S pad', BOTH, microsoft(0xdb, 0x68, 0x01), { family: 'xbox', productId: 0x02fd, descriptor: descriptorOf(0x02fd) }],
  ['an Xbox Series pad', BOTH, microsoft(0xdb, 0x7c, 0x01), { family: 'xbox', productId: 0x0b13, descriptor: descriptorOf(0x0b13) }],
];

for (const [label, oracles, step, options] of PADS) {
  for (const oracle of oracles) {
    test(`${label}: the codec agrees with ${oracle}`, async (t) => {
      const isSdl = oracle === 'SDL';
      if (isSdl) leaveToHidGeneric(t);
      else setEnvironment(t, { SDL_JOYSTICK_HIDAPI: '0' });
      const calibration = { rate: 18, gravity: 7800, bias: 0 };
      // SDL 2 lists a USB pad only below a real USB device, and guesses the link by how soon the pad speaks.
      const pad = await plugEmulated(t, {
        ...options,
        calibration,
        takesAnyLink: isSdl && options.isUsb,
        overrides: isSdl ? { bus: 5 } : {},
      });
      await sleep(500);
      const theirs = openManager(t);
      await until(() => [padCount(theirs), theirs.describe(0)?.guid.slice(28, 30)], [1, isSdl ? '68' : '00']);
      const ours = [openOnHidraw(t), openOnNodeHid(t)];
      for (const manager of ours) await until(() => manager.describe(0)?.source, 'HID');
      const hasSensors = options.family !== 'xbox' && !options.isClone;
      if (hasSensors) await until(() => theirs.describe(0).capabilities.motion);
      for (const manager of hasSensors ? [theirs, ...ours] : []) manager.getHardware(0).motion.start();

      for (let at = 0; at < 16; at++) {
        pad.set(step(at % 2, at));
        await until(() => Math.round(readAll(theirs).leftX), at % 2 ? 1 : -1);
        if (hasSensors) await until(() => Boolean(readAll(theirs)['gyroscope.x']));
        for (const manager of ours) if (at > 0) await until(() => differences(readAll(theirs), readAll(manager)), []);
      }
      if (options.isClone) return;
      if (options.family !== 'xbox' && !options.isUsb)
        for (const manager of ours) await until(() => manager.describe(0).battery === theirs.describe(0).battery);

      // Beside the kernel's driver the trigger motors are ours, and a DualShock has no player lights.
      const { capabilities } = theirs.describe(0);
      const compared = { ...capabilities, triggerRumble: isSdl && capabilities.triggerRumble };
      compared.player &&= options.family !== 'dualShock4' && (!isSdl || options.family !== 'switchPro');
      // Where SDL has guessed Bluetooth, it holds the lights back for a report that never comes.
      if (isSdl && options.isUsb && options.family === 'dualSense') compared.led = compared.player = false;
      assert.ok(compared.rumble || options.productId === 0x0b13);
      const expected = await outputsOf(theirs, pad, compared);
      for (const manager of ours) await outputsOf(manager, pad, compared, expected);
    });
  }
}
