import assert from 'node:assert/strict';
import { once } from 'node:events';
import { active, openManager, padCount, until } from './rig.js';
import { pairDualSense } from './uhid-pads.js';

const rounded = (vector) => [vector.x, vector.y, vector.z].map((value) => Number(value.toFixed(2)) + 0);

/** The kernel's driver has no mute button, and its touchpad is a little taller than SDL takes it to be. */
export async function checkDualSense(t, { extraButtons, height }) {
  const manager = openManager(t);
  const pad = await pairDualSense(t);
  // It may show as an evdev device for a moment, until SDL's own driver takes it.
  await until(() => [padCount(manager), manager.describe(0)?.capabilities.touchpad], [1, true]);
  const hardware = manager.getHardware(0);

  await t.test('description', () => {
    const { family, labels, buttons, capabilities } = manager.describe(0);
    assert.deepEqual([family, labels.south, buttons.slice(17)], ['playstation', 'Cross', extraButtons]);
    assert.deepEqual(capabilities, {
      rumble: true,
      triggerRumble: false,
      led: true,
      player: true,
      touchpad: true,
      motion: true,
    });
    assert.doesNotMatch(JSON.stringify([manager.describe(0), manager.getGamepads()[0].id]), /11.?22.?33/);
    assert.deepEqual(active(manager), {});
  });

  await t.test('buttons, sticks and triggers', async () => {
    pad.set({ buttons: [0x20 | 2, 0x01, 0x02], sticks: [0, 128, 128, 255], triggers: [0, 255] });
    await until(() => active(manager), {
      south: 1,
      dpadRight: 1,
      leftShoulder: 1,
      touchpad: 1,
      leftX: -1,
      rightY: 1,
      rightTrigger: 1,
    });
  });

  await t.test('battery', async () => {
    await until(() => manager.describe(0).battery, 'full');
    const changed = once(manager, 'batterychange');
    pad.set({ battery: 1 });
    assert.equal((await changed)[0].level, 'low');
  });

  await t.test('a frame reads no clock, which would allocate', (t) => {
    const clock = t.mock.method(performance, 'now');
    for (let frame = 0; frame < 100; frame++) manager.getGamepads();
    // A change that arrives just then is stamped.
    assert.ok(clock.mock.callCount() < 10);
  });

  await t.test('lights and motors', async () => {
    hardware.setLed(10, 20, 30);
    hardware.setPlayer(2);
    await until(() => [pad.outputs.led, pad.outputs.playerLights], [[10, 20, 30], 0b01010]);
    const actuator = manager.getGamepads()[0].vibrationActuator;
    void actuator.playEffect('dual-rumble', { duration: 600_000, strongMagnitude: 1, weakMagnitude: 0.5 });
    await until(() => pad.outputs.motors, [255, 128]);
    await actuator.reset();
    await until(() => pad.outputs.motors, [0, 0]);
  });

  await t.test('touches', async () => {
    const touches = () =>
      manager.getGamepads()[0].touches.map(({ touchId, position }) => [touchId, ...rounded(position).slice(0, 2)]);
    for (const [fingers, expected] of [
      [[[0, 0]], [[0, -1, -1]]],
      [
        [
          [960, Math.round(height / 2)],
          [1919, height],
        ],
        [
          [0, 0, 0],
          [1, 1, 1],
        ],
      ],
      [[], []],
      [[[480, 0]], [[2, -0.5, -1]]],
    ]) {
      pad.set({ fingers });
      await until(touches, expected);
    }
  });

  await t.test('motion, once it is asked for', async () => {
    pad.set({ gyroscope: [16 * 180, 0, -16 * 90] });
    assert.equal(hardware.motion.read(), null);
    hardware.motion.start();
    await until(
      () => Object.values(hardware.motion.read()).map(rounded),
      [
        [3.14, 0, -1.57],
        [0, 9.81, 0],
      ],
    );
    hardware.motion.stop();
    assert.equal(hardware.motion.read(), null);
  });
}
