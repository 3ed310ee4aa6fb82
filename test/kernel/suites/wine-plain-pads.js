// The plain pads through hid.dll. Wine is slow to start here, so they are all plugged in at once.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { FOUR_HATS, TURNTABLE } from '../../support/hid/descriptors.js';
import { findWrongSteps, PLAIN_PADS } from '../captured-devices.js';
import { until } from '../rig.js';
import { leaveToHidGeneric, plugRecordings } from '../uhid-pads.js';
import { startGame } from '../wine-guest.js';

/** It only listens, so it sleeps until a read ends. It prints each pad's controls that are away from 0. */
const GAME = `
  const manager = new (require('gamepad-node').GamepadManager)().on('warning', () => {});
  const pads = {};
  let isComing = false;
  function note({ gamepad: { id, index } }) {
    const { buttons, axes } = manager.getGamepads()[index];
    const values = [...buttons.map(({ value }, at) => ['b' + at, value]), ...axes.map((value, at) => ['a' + at, value])];
    pads[/Vendor: (\\w+) Product: (\\w+)/.exec(id).slice(1).join(':')] = Object.fromEntries(values.filter(([, value]) => Math.abs(value) > 0.05));
    if (!isComing) setImmediate(print);
    isComing = true;
  }
  function print() {
    isComing = false;
    require('node:fs').writeSync(1, JSON.stringify(pads) + '\\n');
  }
  for (const name of ['gamepadconnected', 'buttonchange', 'axismove']) manager.on(name, note);`;

const idOf = ({ vendor, product }) => [vendor, product].map((id) => id.toString(16).padStart(4, '0')).join(':');
const own = (label, vendor, product, descriptor, rest, steps) => ({
  ...{ label, name: 'Plain Pad', bus: 3, vendor, product, version: 1 },
  ...{
    descriptor: Buffer.from(descriptor).toString('hex'),
    rest,
    steps: steps.map(([report, moves]) => ({ report, moves })),
  },
});

const OURS = [
  own('four hats', 0xf00d, 1, FOUR_HATS, '008080ffff', [
    ['008080f0ff', 'b12'],
    ['0080802fff', 'any'],
    ['008080fff4', 'any'],
    ['008080ff6f', 'any'],
  ]),
  own('a turntable', 0x1ccf, 0x1018, TURNTABLE, '00003000', [
    ['0000c000', 'any'],
    ['01003000', 'any'],
  ]),
];

const KNOWN_WRONG = {
  // Wine 8 makes one device of all of a descriptor's collections, where Windows makes one of each.
  '0810:0001': ['one pad'],
  '16c0:05e1': ['one pad'],
  // Pads of several layouts share each of these ids, and what picks the right one on Linux is missing here.
  '0079:0011': ['b3 moves b2', 'b1 moves b0', 'b0 moves b1', 'b2 moves b3', 'b4 moves b5', 'b5 moves b7'],
  '0e8f:0003': ['b3 moves b2', 'b1 moves b3', 'b2 moves b1'],
};

test('the plain pads under Wine', async (t) => {
  leaveToHidGeneric(t);
  const all = [...PLAIN_PADS, ...OURS];
  const pads = await plugRecordings(t, all);
  const { latest } = startGame(t, GAME);
  await until(() => Object.keys(latest()).length, all.length, 240_000);
  all.forEach(({ rest }, at) => pads[at].send(rest));
  await sleep(5000);
  const wrong = {};
  for (const [at, recording] of all.entries()) {
    const names = ['a', 'b'].flatMap((kind) => Array.from({ length: 64 }, (_, index) => [kind + index, 0]));
    const read = () => ({ ...Object.fromEntries(names), ...latest()[idOf(recording)] });
    const held = Object.keys(latest()[idOf(recording)]).filter((name) => /^(b|a[0-3]$)/.test(name));
    const steps = recording.steps.filter(({ pad }) => !pad);
    const faults = [
      ...held.map((name) => `${name} is held at rest`),
      ...(recording.pads ? ['one pad'] : []),
      ...(await findWrongSteps(read, pads[at], { ...recording, steps, pads: 1 }, { patience: 20_000 })),
    ];
    if (faults.length > 0) wrong[idOf(recording)] = faults;
  }
  assert.deepEqual(wrong, KNOWN_WRONG);
});
