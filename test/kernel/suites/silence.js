// A pad that goes out of range, with no option given.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { logEvents } from '../../support/event-log.js';
import { active, DRIVER, openManager, padCount, until } from '../rig.js';
import { leaveToHidGeneric, plugEmulated } from '../uhid-pads.js';

const SOUTH = { buttons: [0x28, 0, 0] };

async function holdSouth(t, options, isGeneric) {
  if (isGeneric) leaveToHidGeneric(t);
  const pad = await plugEmulated(t, { family: 'dualSense', ...options });
  const manager = openManager(t).on('warning', () => {});
  await until(() => padCount(manager) === 1 && manager.describe(0).capabilities.continuous);
  await sleep(500);
  pad.set(SOUTH);
  await until(() => active(manager), { south: 1 });
  return { pad, manager, log: logEvents(manager, ['buttondown', 'buttonup']) };
}

for (const [name, options, isGeneric] of [
  ["on Bluetooth, with the kernel's driver", {}, false],
  ['on Bluetooth, with no driver', {}, true],
  ['behind a receiver on USB', { isUsb: true }, false],
]) {
  test(`a DualSense ${name} stays held through a blocked loop, and rests when it falls silent`, async (t) => {
    const { pad, manager, log } = await holdSouth(t, options, isGeneric);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2000);
    assert.deepEqual([active(manager), log], [{ south: 1 }, []]);
    pad.set({ isSilent: true });
    await until(() => log, ['buttonup 0 south']);
    pad.set({ isSilent: false });
    await until(() => active(manager), { south: 1 });
    assert(!log.includes('buttondown 0 south'));
  });
}

if (DRIVER === 'native') {
  for (const isGeneric of [false, true]) {
    test(`a wired clone that reports only changes is never cut off, ${isGeneric ? 'with no' : "with the kernel's"} driver`, async (t) => {
      const { manager, log } = await holdSouth(t, { isUsb: true, sendsOnlyChanges: true }, isGeneric);
      await sleep(1500);
      assert.deepEqual([active(manager), log], [{ south: 1 }, []]);
    });
  }
}
