import { installNavigatorShim, uninstallNavigatorShim } from 'gamepad-node';
import { createVirtualGamepad } from 'gamepad-node/virtual';
import { afterEach, expect, it } from 'vitest';
import { activeControls, logEvents, nextTurn, openManager } from '../../support/managers.js';
import { runProgram } from '../../support/processes.js';
import { attachPad, detachAll } from '../../support/sdl-pads.js';

afterEach(() => {
  uninstallNavigatorShim();
  detachAll();
});

it('shares slots and events with real pads', async () => {
  attachPad();
  const manager = openManager({ driver: 'direct' });
  const log = logEvents(manager);
  const pad = createVirtualGamepad({ manager, extraButtons: ['paddle1'] });
  pad.press('paddle1');
  pad.setButton('leftTrigger', 0.1);
  pad.setAxis('rightY', -0.3);
  expect(activeControls(manager, 1)).toEqual({ paddle1: 1, leftTrigger: 0.1, rightY: -0.3 });
  pad.disconnect();
  pad.press('south');
  await nextTurn();
  expect(log).toEqual([
    'gamepadconnected 0',
    'gamepadconnected 1',
    'buttondown 1 paddle1',
    'buttonup 1 paddle1',
    'gamepaddisconnected 1',
  ]);
});

it('joins whichever manager is installed, until it is disconnected', () => {
  const pad = createVirtualGamepad();
  pad.press('south');
  for (const expected of [[true], [true], []]) {
    if (expected.length === 0) pad.disconnect();
    installNavigatorShim({ driver: 'none' });
    expect(navigator.getGamepads().map(({ buttons }) => buttons[0].pressed)).toEqual(expected);
    uninstallNavigatorShim();
  }
});

it('reports rumble and light commands', async () => {
  const manager = openManager({ driver: 'none' });
  const pad = createVirtualGamepad({ manager, led: true, triggerRumble: true });
  const heard = [];
  for (const event of ['rumble', 'led', 'player']) pad.on(event, (value) => heard.push(value));
  await manager
    .getGamepads()[0]
    .vibrationActuator.playEffect('trigger-rumble', { duration: 5, weakMagnitude: 0.5, leftTrigger: 1 });
  manager.getHardware(0).setLed(1, 2, 3);
  manager.getHardware(0).setPlayer(2);
  const off = { strongMagnitude: 0, weakMagnitude: 0, leftTrigger: 0, rightTrigger: 0, duration: 0 };
  expect(heard).toEqual([
    { ...off, weakMagnitude: 0.5, leftTrigger: 1, duration: 5 },
    off,
    { red: 1, green: 2, blue: 3 },
    2,
  ]);
});

it('has a battery, a touchpad and sensors when asked to', async () => {
  const manager = openManager({ driver: 'none' });
  const pad = createVirtualGamepad({
    manager,
    rumble: false,
    battery: 'full',
    touchpad: true,
    motion: true,
    family: 'nintendo',
  });
  const changed = new Promise((resolve) => manager.once('batterychange', resolve));
  pad.setBattery('low');
  pad.setTouches([
    { x: 0, y: 0 },
    { x: 1, y: 1 },
  ]);
  pad.setTouches([null, { x: 0.5, y: 1 }]);
  pad.setMotion({ gyroscope: { x: 1, y: 2, z: 3 } });
  const { motion } = manager.getHardware(0);
  expect([(await changed).level, manager.describe(0).labels.south, motion.read()]).toEqual(['low', 'B', null]);
  motion.start();
  expect(motion.read().gyroscope).toEqual({ x: 1, y: 2, z: 3 });
  expect(manager.getGamepads()[0]).toMatchObject({
    vibrationActuator: null,
    touches: [{ touchId: 1, position: { x: 0.5, y: 1 } }],
  });
});

it('names a wrong argument', () => {
  const pad = createVirtualGamepad({ manager: openManager({ driver: 'none' }) });
  expect(() => pad.press('A')).toThrow('press: name must be one of south, east');
  expect(() => pad.setAxis('leftX', NaN)).toThrow('setAxis: value must be a number from -1 to 1, not NaN');
  expect(() => createVirtualGamepad({ manager: {} })).toThrow('option manager must be an open GamepadManager');
});

it('loads no native code, and shares its state between import and require', async () => {
  const { printed } = await runProgram(`lib.installNavigatorShim({ driver: 'none' });
    const require = (await import('node:module')).createRequire(process.cwd() + '/');
    require('gamepad-node/virtual').createVirtualGamepad();
    print([navigator.getGamepads()[0] instanceof require('gamepad-node').Gamepad, process.report.getReport().sharedObjects.some((path) => /koffi|sdl/i.test(path))]);`);
  expect(printed).toEqual([[true, false]]);
});
