import assert from 'node:assert/strict';
import { chmodSync } from 'node:fs';
import { test } from 'node:test';
import { Axis, Button } from 'gamepad-node';
import { serveGamepads } from 'gamepad-node/remote';
import { createSystemGamepad, createVirtualGamepad } from 'gamepad-node/virtual';
import { DUALSHOCK_4, NOT_PADS, XBOX_360 } from '../devices.js';
import { active, openManager, padCount, plug, startCli, UNPRIVILEGED, until } from '../rig.js';

function noteRumble(pad) {
  const latest = {};
  pad.on('rumble', ({ strongMagnitude, weakMagnitude }) => (latest.levels = [strongMagnitude, weakMagnitude]));
  return () => latest.levels;
}

for (const [identity, family] of [
  ['xbox360', 'xbox'],
  ['dualshock4', 'playstation'],
]) {
  test(`a system pad is a real ${identity}, even in its own process`, async (t) => {
    const manager = openManager(t);
    const pad = await createSystemGamepad({ identity });
    t.after(() => pad.disconnect());
    await until(() => [manager.describe(0)?.family, manager.describe(0)?.tier], [family, 'sdl']);
    for (const name of Object.keys(Button)) {
      pad.press(name);
      assert.deepEqual(active(manager), { [name]: 1 });
      pad.release(name);
    }
    for (const name of Object.keys(Axis)) {
      pad.setAxis(name, -0.5);
      assert.deepEqual(active(manager), { [name]: -0.5 });
      pad.setAxis(name, 0);
    }
    const rumble = noteRumble(pad);
    void manager.getGamepads()[0].vibrationActuator.playEffect('dual-rumble', { duration: 600_000, weakMagnitude: 1 });
    await until(rumble, [0, 1]);
    pad.disconnect();
    await until(() => padCount(manager), 0);
  });
}

test('--export gives a served pad to another process, and its rumble comes back', async (t) => {
  // Two processes share one emulated core here, so the link may drop and return; each step waits that out.
  const source = openManager(t, { driver: 'none' });
  const pad = createVirtualGamepad({ manager: source });
  const rumble = noteRumble(pad);
  pad.setAxis('rightY', 1);
  const server = await serveGamepads(source, { port: 0 });
  const game = openManager(t);
  const seen = () => active(game);
  startCli(t, ['--connect', server.url, '--token', server.token, '--export']);

  await until(seen, { rightY: 1 });
  pad.press('west');
  await until(seen, { rightY: 1, west: 1 });
  await until(() => {
    void game.getGamepads()[0]?.vibrationActuator.playEffect('dual-rumble', { duration: 600_000, strongMagnitude: 1 });
    return rumble();
  }, [1, 0]);
  await game.getGamepads()[0]?.vibrationActuator.reset();
  await until(rumble, [0, 0]);
  await server.close();
  await until(seen, null);
});

test('without permission, --export and doctor each name the device and the fix', async (t) => {
  chmodSync('/dev/uinput', 0);
  t.after(() => chmodSync('/dev/uinput', 0o600));
  const refused = await startCli(t, ['--connect', 'ws://127.0.0.1:9/?token=unused', '--export'], UNPRIVILEGED).ended;
  assert.equal(refused.status, 1);
  assert.match(refused.stderr, /permission denied.*\/dev\/uinput.*setfacl/);

  chmodSync((await plug(t, DUALSHOCK_4)).path, 0);
  for (const spec of [XBOX_360, NOT_PADS[0], { ...XBOX_360, name: 'Buttons Only', productId: 1, axes: [] }])
    await plug(t, spec);
  const { pads, hidden, problems } = JSON.parse((await startCli(t, ['doctor', '--json'], UNPRIVILEGED).ended).stdout);
  assert.deepEqual([pads.map(({ productId }) => productId), hidden.map(({ id }) => id)], [[0x028e, 1], ['f00d:0010']]);
  assert.match(problems.join('\n'), /^No permission to read "Sony.*usermod[^\n]*$/);
});
