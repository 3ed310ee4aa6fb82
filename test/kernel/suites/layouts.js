// What depends on the size of the kernel's structures: events and their times, bitmaps, effects and the descriptor set.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { test } from 'node:test';
import { XBOX_360 } from '../devices.js';
import { connect, until } from '../rig.js';

test(`on ${process.arch}, a press wakes a listener with its time, and rumble reaches the kernel`, async (t) => {
  const { manager, device, actuator } = await connect(t, { ...XBOX_360, keys: [...XBOX_360.keys, 0x2d7] });
  assert.deepEqual([process.arch, manager.describe(0).buttons.slice(17)], [process.env.TEST_GUEST, ['extra1']]);
  const pressed = once(manager, 'buttondown');
  const before = performance.now();
  device.report(['key', 0x2d7, 1]);
  const after = performance.now();
  const [{ name, timestamp }] = await pressed;
  assert(name === 'extra1' && timestamp > before - 1 && timestamp < after, `${name}: ${[before, timestamp, after]}`);

  await actuator.playEffect('dual-rumble', { duration: 50, strongMagnitude: 0.25, weakMagnitude: 0.75 });
  await until(
    () => device.effects,
    [
      [16384, 49151],
      [0, 0],
    ],
  );
});
