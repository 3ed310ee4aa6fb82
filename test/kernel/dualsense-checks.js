import assert from 'node:assert/strict';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { active, openManager, padCount, startChild, until } from './rig.js';
import { pairDualSense } from './uhid-pads.js';

const TRIGGER_OFF = '05'.padEnd(22, '0');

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
      adaptiveTriggers: true,
      forces: false,
      continuous: true,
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
    const power = ({ batteryPercent, isCharging, connection }) => [batteryPercent, isCharging, connection];
    await until(() => power(manager.describe(0)), [95, false, 'bluetooth']);
    const changed = once(manager, 'batterychange');
    pad.set({ battery: 1 });
    assert.equal((await changed)[0].level, 'low');
    pad.set({ battery: 0x14 });
    await until(() => power(manager.describe(0)), [45, true, 'bluetooth']);
  });

  await t.test('a frame at rest reads no clock, which would allocate', async (t) => {
    pad.set({ buttons: [8, 0, 0], sticks: [128, 128, 128, 128], triggers: [0, 0], fingers: [] });
    await until(() => [active(manager), manager.getGamepads()[0].touches], [{}, []]);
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

  await t.test('adaptive triggers', async () => {
    hardware.setTrigger('right', { type: 'weapon', start: 0.2, end: 0.6, strength: 1 });
    hardware.setTrigger('left', { type: 'resistance', start: 0.8, strength: 0.25 });
    const triggers = () => [pad.outputs.rightTrigger, pad.outputs.leftTrigger];
    await until(triggers, ['2544000700000000000000', '2100030000000900000000']);
    manager.pause();
    await until(triggers, [TRIGGER_OFF, TRIGGER_OFF]);
    manager.resume();
    hardware.setTrigger('left', { type: 'off' });
    await until(triggers, ['2544000700000000000000', TRIGGER_OFF]);
    hardware.setTrigger('right', { type: 'off' });
  });

  await t.test('a trigger and the light leave the rumble running', async () => {
    const actuator = manager.getGamepads()[0].vibrationActuator;
    void actuator.playEffect('dual-rumble', { duration: 5000, strongMagnitude: 1 });
    await until(() => pad.outputs.motors, [255, 0]);
    const from = pad.history.length;
    hardware.setTrigger('left', { type: 'resistance', start: 0.8, strength: 0.25 });
    await until(() => pad.outputs.leftTrigger, '2100030000000900000000');
    hardware.setLed(9, 8, 7);
    await until(() => pad.outputs.led, [9, 8, 7]);
    assert.deepEqual(new Set(pad.history.slice(from).map(String)), new Set(['255,0']));
    await actuator.reset();
    await until(() => pad.outputs.motors, [0, 0]);
    hardware.setTrigger('left', { type: 'off' });
    await until(() => pad.outputs.leftTrigger, TRIGGER_OFF);
    assert.deepEqual(pad.outputs.motors, [0, 0]);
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
      () => [hardware.motion.read().gyroscope, hardware.motion.read().accelerometer].map((it) => it && rounded(it)),
      [
        [3.14, 0, -1.57],
        [0, 9.81, 0],
      ],
    );
    hardware.motion.readAll();
    await sleep(1000);
    // The pad reports every 25 ms at the most.
    const times = hardware.motion.readAll().map(({ timestamp }) => timestamp);
    assert.ok(times.length > 3 && times.every((time, at) => at === 0 || time - times[at - 1] > 15), String(times));
    hardware.motion.stop();
    assert.equal(hardware.motion.read(), null);
  });

  await t.test(
    'with silenceLimit it reads neutral while it is out of range, and comes back with no new press',
    async (t) => {
      const careful = openManager(t, { silenceLimit: 1500 });
      const never = openManager(t, { silenceLimit: Infinity });
      const heard = [];
      careful.on('warning', ({ code }) => heard.push(code)).on('buttonup', ({ name }) => heard.push(`${name} up`));
      pad.set({ buttons: [0x28, 0, 0], sticks: [128, 128, 128, 128], triggers: [0, 0] });
      await until(() => active(careful), { south: 1 });
      await sleep(2000);
      heard.length = 0;
      careful.on('buttondown', ({ name }) => heard.push(name));
      pad.set({ isSilent: true });
      await until(
        () => [heard.toSorted(), active(careful), active(never)],
        [['PAD_SILENT', 'south up'], {}, { south: 1 }],
      );
      pad.set({ isSilent: false });
      await until(() => [heard.length, active(careful)], [2, { south: 1 }]);
    },
  );

  await t.test('its triggers are let go however a program ends', async (t) => {
    for (const ending of ['', 'process.kill(process.pid, "SIGINT"); setTimeout(() => {}, 60000)']) {
      pad.outputs.leftTrigger = null;
      await startChild(
        t,
        `new lib.GamepadManager().getHardware(0).setTrigger('left', { type: 'vibration' }); ${ending}`,
      ).ended;
      await until(() => pad.outputs.leftTrigger, TRIGGER_OFF);
    }
  });
}
