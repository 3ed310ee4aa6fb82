import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createInput } from 'gamepad-node/input';
import { parseLines } from '../../support/processes.js';
import { XBOX_360 } from '../devices.js';
import { openManager, padCount, plug, setEnvironment, startChild, until } from '../rig.js';
import { leaveToHidGeneric, plugEmulated } from '../uhid-pads.js';
import { describeSony } from '../../support/hid/descriptors.js';

/** A plain HID pad. */
const plugAt = (t, serial, port) =>
  plugEmulated(t, {
    ...{ family: 'dualShock4', isClone: true },
    overrides: { name: 'Twin Pad', bus: 3, ids: [0xf00d, 1, 1], descriptor: describeSony(10, []), serial, port },
  });

const idsIn = (manager) => manager.getGamepads().flatMap((pad) => (pad ? manager.describe(pad.index).deviceId : []));

for (const [name, first, second] of [
  ['their serial numbers, in whichever port', ['A1', 'usb-1', 'usb-4'], ['B2', 'usb-2', 'usb-3']],
  ['their ports, where they have no serial number', ['', 'usb-1'], ['', 'usb-2']],
  ['their ports, where they share one', ['CLONE7', 'usb-1'], ['CLONE7', 'usb-2']],
]) {
  test(`two equal pads are told apart by ${name}, and their players get them back`, async (t) => {
    leaveToHidGeneric(t);
    const pads = [await plugAt(t, first[0], first[1]), await plugAt(t, second[0], second[1])];
    const manager = openManager(t);
    await until(() => padCount(manager), 2);
    const ids = idsIn(manager);
    assert.equal(new Set(ids).size, 2);
    assert.match(ids.join(''), /^[\da-f]{32}$/);
    const input = createInput({ manager, players: 2, actions: { jump: ['south'] } });
    for (const [player, pad] of pads.entries()) {
      pad.set({ buttons: [0x28, 0, 0] });
      await until(() => (input.update(), input.gamepadIndex(player) !== null));
    }
    const idsOfPlayers = () => [0, 1].map((player) => manager.describe(input.gamepadIndex(player)).deviceId);
    const before = idsOfPlayers();
    for (const pad of pads) await pad.set(null);
    await until(() => padCount(manager), 0);
    for (const [at, pad] of [second, first].entries()) {
      await plugAt(t, pad[0], pad.at(-1));
      await until(() => padCount(manager), at + 1);
    }
    assert.deepEqual([idsOfPlayers(), input.gamepadIndex(0)], [before, 1]);
    const { stdout } = await startChild(
      t,
      `const manager = new lib.GamepadManager(); print([0, 1].map((at) => manager.describe(at).deviceId))`,
    ).ended;
    assert.deepEqual(parseLines(stdout)[0].toSorted(), ids.toSorted());
  });
}

test('a DualSense has one id on both links, whoever reads it', async (t) => {
  const ids = new Set();
  for (const options of [{ isUsb: true }, {}, { isUsb: true, isGeneric: true, overrides: { serial: '' } }]) {
    await t.test(JSON.stringify(options), async (t) => {
      setEnvironment(t, { GAMEPAD_NODE_DRIVER: options.isGeneric ? 'native' : process.env.TEST_DRIVER });
      if (options.isGeneric) leaveToHidGeneric(t);
      await plugEmulated(t, { family: 'dualSense', ...options });
      const manager = openManager(t);
      await until(() => manager.describe(0)?.batteryPercent, 95);
      assert.equal(manager.describe(0).connection, options.isUsb ? 'usb' : 'bluetooth');
      ids.add(manager.describe(0).deviceId);
    });
  }
  assert.equal(ids.size, 1);
});

test('pads with neither still differ, and one that reports only changes is never cut off', async (t) => {
  const pads = [await plug(t, XBOX_360), await plug(t, XBOX_360)];
  const manager = openManager(t, { silenceLimit: 20 });
  await until(() => new Set(idsIn(manager)).size, 2);
  for (const pad of pads) pad.report(['key', 304, 1]);
  await new Promise((resolve) => setTimeout(resolve, 300));
  assert.deepEqual(
    [manager.describe(0).capabilities.continuous, manager.getGamepads()[0].buttons[0].pressed],
    [false, true],
  );
});
