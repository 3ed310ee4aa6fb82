// The native driver against the direct one, and against SDL's own reading of the same node.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { rawSdl } from '../../support/sdl-pads.js';
import { CAPTURES, gesturesOf, movedBy, REPORTS, specOf } from '../captured-devices.js';
import { PADS } from '../devices.js';
import { openManager, plug } from '../rig.js';

const DEVICES = [
  ...PADS.map((spec) => ({ label: spec.name.trim(), spec })),
  ...[...CAPTURES, ...REPORTS]
    .filter((it) => it.isJoystick ?? it.isController ?? true)
    .map((it) => ({ ...it, spec: specOf(it) })),
];

function compareWithSdl(native, device, spec) {
  const sdl = rawSdl();
  try {
    if (sdl.NumJoysticks() === 0) return;
    const joystick = sdl.JoystickOpen(0);
    // SDL ignores an axis until it has moved some way, and takes a first jump from an end for its real start.
    const values = ({ min, max }) => [max, min, max, Math.round(min + (max - min) * 0.3)];
    const events = [
      ...spec.keys.flatMap((code) => [1, 0].map((value) => ['key', code, value])),
      ...spec.axes.flatMap((axis) => [...values(axis), axis.value].map((value) => ['axis', axis.code, value])),
    ];
    const read = (ask, length) => Array.from({ length }, (_, at) => ask(joystick, at));
    sdl.JoystickUpdate();
    for (const event of events) {
      const before = native.describe(0).raw.axes;
      device.report(event);
      sdl.JoystickUpdate();
      const { buttons, axes, hats } = native.describe(0).raw;
      const theirs = read(sdl.JoystickGetAxis, sdl.JoystickNumAxes(joystick)).map(
        (value) => value / (value < 0 ? 32768 : 32767),
      );
      const moved = (all) => all.filter((_, at) => at < theirs.length && axes[at] !== before[at]);
      assert.deepEqual(
        [buttons, hats, moved(axes)],
        [
          read(sdl.JoystickGetButton, sdl.JoystickNumButtons(joystick)),
          read(sdl.JoystickGetHat, sdl.JoystickNumHats(joystick)),
          moved(theirs),
        ],
      );
    }
    sdl.JoystickClose(joystick);
  } finally {
    sdl.QuitSubSystem(0x200);
  }
}

// The binding starts SDL's joysticks as it loads, and each test wants them started afresh.
test('SDL loads a second way', (t) => {
  openManager(t);
  assert.equal(rawSdl().NumJoysticks(), 0);
  rawSdl().QuitSubSystem(0x200);
});

for (const { label, spec } of DEVICES) {
  test(`${label} is the same on native as on direct`, async (t) => {
    const device = await plug(t, spec);
    const [direct, native] = ['direct', 'native'].map((driver) => openManager(t, { driver }));
    const facts = (manager) => {
      const { guid, kind, capabilities } = manager.describe(0);
      // SDL 2.26 takes the CRC from its own name for the pad, and later versions from the kernel's.
      const isOld = direct.diagnose().sdl.version.startsWith('2.26.');
      return { guid: isOld ? guid.slice(0, 4) + guid.slice(8) : guid, kind, capabilities };
    };
    const layout = (manager) => [
      manager.describe(0).buttons,
      manager.describe(0).axes,
      gesturesOf(spec).map(([event, rest]) => `${event}: ${movedBy(manager, device, event, rest)}`),
    ];
    assert.deepEqual(facts(native), facts(direct));
    // Once beforehand, so that a pad which has not reported yet starts the same for both.
    layout(native);
    assert.deepEqual(layout(native), layout(direct));
    if ([0x045e, 0x054c].includes(spec.vendorId)) {
      const [ours, theirs] = [native, direct].map((manager) => manager.describe(0).family);
      assert.equal(ours, theirs);
    }
    rawSdl().InitSubSystem(0x200);
    compareWithSdl(native, device, spec);
  });
}
