import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { NOT_PADS, PADS, XBOX_360 } from '../devices.js';
import { active, connect, DRIVER, openManager, padCount, plug, until } from '../rig.js';

function checkEveryControl(manager, device, spec) {
  const rangeOf = (code) => spec.axes.find((axis) => axis.code === code);
  const expectWhile = ([kind, code, value], expected) => {
    device.report([kind, code, value]);
    assert.deepEqual(active(manager), expected);
    device.report([kind, code, kind === 'key' ? 0 : rangeOf(code).value]);
    assert.deepEqual(active(manager), {});
  };
  assert.deepEqual(active(manager), {});
  for (const [name, control] of Object.entries(spec.buttons)) {
    expectWhile(Array.isArray(control) ? ['axis', ...control] : ['key', control, 1], { [name]: 1 });
  }
  for (const [name, code] of Object.entries(spec.sticks ?? {})) {
    expectWhile(['axis', code, rangeOf(code).min], { [name]: -1 });
    expectWhile(['axis', code, rangeOf(code).max], { [name]: 1 });
  }
}

for (const spec of PADS) {
  test(`${spec.name.trim()} is right in tier ${spec.tier}, plugged in later or there at the start`, async (t) => {
    const { manager, device, actuator } = await connect(t, spec);
    const description = manager.describe(0);
    assert.equal(manager.driver, DRIVER);
    assert.deepEqual(
      [description.tier, description.vendorId, description.productId],
      [spec.tier, spec.vendorId, spec.productId],
    );
    if (spec.source) assert.equal(description.source, spec.source);
    assert.equal(actuator !== null, spec.rumble ?? false);
    checkEveryControl(manager, device, spec);
    manager.close();

    const second = openManager(t);
    assert.deepEqual(second.describe(0), description);
    checkEveryControl(second, device, spec);
  });
}

for (const [loop, pause] of [
  ['a frame loop', () => sleep(5)],
  ['a loop that never yields', () => {}],
]) {
  test(`${loop} gets a new pad, with what is held`, async (t) => {
    const manager = openManager(t);
    for (let frame = 0; frame < 500; frame++) manager.getGamepads();
    const device = await plug(t, XBOX_360);
    device.report(['key', 304, 1]);
    for (const end = performance.now() + 30_000; padCount(manager) === 0 && performance.now() < end;) {
      const paused = pause();
      if (paused) await paused;
    }
    assert.deepEqual(active(manager), { south: 1 });
  });
}

test('two identical pads stay apart', async (t) => {
  const { manager, device } = await connect(t, XBOX_360);
  const twin = await plug(t, XBOX_360);
  await until(() => padCount(manager), 2);
  device.report(['key', 304, 1]);
  twin.report(['key', 305, 1]);
  assert.deepEqual([active(manager, 0), active(manager, 1)], [{ south: 1 }, { east: 1 }]);
  await manager.getGamepads()[1].vibrationActuator.pulse(1, 10);
  await until(
    () => [device.effects, twin.effects],
    [
      [],
      [
        [65535, 65535],
        [0, 0],
      ],
    ],
  );
});

test('a keyboard with no axis is listed for the manager that allows it, be that the first or a later one', async (t) => {
  const keys = Array.from({ length: 30 }, (_, at) => at + 1);
  await plug(t, { name: 'Key  Box', bus: 3, vendorId: 0xf00d, productId: 7, version: 1, keys, axes: [] });
  const first = openManager(t, { allow: ['f00d:0007'] });
  assert.equal(padCount(first), 1);
  first.close();
  const plain = openManager(t);
  assert.deepEqual([padCount(plain), padCount(openManager(t, { allow: ['Key Box'] })), padCount(plain)], [0, 1, 0]);
});

test('things that are no pad are hidden, unless allowed', async (t) => {
  for (const spec of NOT_PADS) await plug(t, spec);
  assert.deepEqual(openManager(t).getGamepads(), []);
  assert.equal(padCount(openManager(t, { allow: ['f00d', '054c'] })), 2);
  assert.equal(padCount(openManager(t, { allow: ['Wireless Controller Motion Sensors'] })), 1);
});
