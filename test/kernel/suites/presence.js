// Pads that come and go behind a device that stays, and outputs that must not disturb each other.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { logEvents } from '../../support/event-log.js';
import { RECORDINGS } from '../captured-devices.js';
import { openOnNodeHid } from '../codec-managers.js';
import { active, openManager, padCount, until } from '../rig.js';
import { leaveToHidGeneric, plugEmulated } from '../uhid-pads.js';

const TRANSPORTS = {
  hidraw: (t) => (leaveToHidGeneric(t), () => openManager(t)),
  'node-hid': (t) => (leaveToHidGeneric(t), () => openOnNodeHid(t)),
};

for (const [transport, prepare] of Object.entries({
  ...TRANSPORTS,
  "the kernel's driver": (t) => () => openManager(t),
})) {
  test(`on ${transport}, Sony's adapter is listed only while it has a pad, and holds no last state`, async (t) => {
    const open = prepare(t);
    const pad = await plugEmulated(t, { family: 'dualShock4', isUsb: true, productId: 0x0ba0, isVacant: true });
    const manager = open();
    const log = logEvents(manager, ['gamepadconnected', 'gamepaddisconnected']);
    await sleep(1500);
    assert.equal(padCount(manager), 0);
    for (const round of [1, 2]) {
      pad.set({ isVacant: false, buttons: [0x28, 0, 0] });
      await until(() => active(manager), { south: 1 });
      pad.set({ isVacant: true });
      await until(() => log.length, round * 2);
      assert.equal(padCount(manager), 0);
    }
  });
}

for (const [transport, prepare] of Object.entries(TRANSPORTS)) {
  for (const family of ['dualSense', 'switchPro']) {
    test(`on ${transport}, a ${family} on both its cable and Bluetooth is listed once`, async (t) => {
      const open = prepare(t);
      const connections = (manager) =>
        manager.getGamepads().flatMap((it) => (it ? manager.describe(it.index).connection : []));
      await plugEmulated(t, { family });
      const manager = open();
      await until(() => connections(manager), ['bluetooth']);
      const cable = await plugEmulated(t, { family, isUsb: true, overrides: { serial: '' } });
      await until(() => connections(manager), ['usb']);
      await plugEmulated(t, { family, overrides: { serial: 'aa:22:33:44:55:66' } });
      await until(() => connections(manager).sort(), ['bluetooth', 'usb']);
      await cable.set(null);
      await until(() => connections(manager), ['bluetooth', 'bluetooth']);
    });
  }
}

test('a Switch Pro pad that another program silences on USB, or puts in its simple mode, comes back', async (t) => {
  leaveToHidGeneric(t);
  const pad = await plugEmulated(t, { family: 'switchPro', isUsb: true });
  const manager = openManager(t);
  for (const [mode, buttons, held] of [
    ['full', [0x04, 0, 0], { south: 1 }],
    ['asleep', [0x08, 0, 0], { east: 1 }],
    ['simple', [0x01, 0, 0], { west: 1 }],
  ]) {
    pad.set({ mode, buttons });
    await until(() => active(manager), held);
  }
});

for (const driver of ['hid-generic', "the kernel's driver"]) {
  test(`on ${driver}, an Xbox pad gets its rumble at most every 50 ms, with the latest value and the stop`, async (t) => {
    if (driver === 'hid-generic') leaveToHidGeneric(t);
    const { descriptor } = RECORDINGS.find(({ product }) => product === 0x02fd);
    const pad = await plugEmulated(t, { family: 'xbox', productId: 0x02fd, descriptor });
    const actuator = openManager(t).getGamepads()[0].vibrationActuator;
    const start = performance.now();
    for (let frame = 1; frame <= 60; frame++)
      await sleep(2, void actuator.playEffect('dual-rumble', { duration: 5000, strongMagnitude: frame / 60 }));
    await until(() => pad.outputs.motors, [100, 0]);
    // The kernel's driver may send a change twice: for the upload, and for the start that gives it its duration.
    const sent = driver === 'hid-generic' ? pad.history : [...new Set(pad.history.map(String))];
    assert.ok(sent.length <= 2 + (performance.now() - start) / 50, `reports: ${pad.history.join(' ')}`);
    void actuator.pulse(0.5, 5000);
    void actuator.reset();
    await until(() => pad.outputs.motors, [0, 0]);

    // An effect that replaces a running one has its own duration.
    void actuator.playEffect('dual-rumble', { duration: 600, weakMagnitude: 1 });
    await sleep(150);
    void actuator.playEffect('dual-rumble', { duration: 5000, strongMagnitude: 1 });
    await sleep(900);
    assert.deepEqual(pad.outputs.motors, [100, 0]);
  });
}
