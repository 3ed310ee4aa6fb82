import { receiveGamepads, shareGamepads } from 'gamepad-node/bridge';
import { createVirtualGamepad } from 'gamepad-node/virtual';
import { describe, expect, it, onTestFinished } from 'vitest';
import { activeControls, logEvents, nextTurn, openManager } from '../support/managers.js';
import { attachPad } from '../support/sdl-pads.js';

const STICK = { name: 'Stick', extraButtons: ['extra1'], extraAxes: ['extraAxis1'] };
const THROTTLE = { name: 'Throttle', extraAxes: ['extraAxis1'], led: true, motion: true };

function setUp(options, members = [STICK, THROTTLE], managerOptions = {}) {
  const manager = openManager({ driver: 'none', ...managerOptions });
  const plug = (member) => createVirtualGamepad({ manager, ...member });
  const pads = members.map(plug);
  const names = () => manager.getGamepads().map((pad) => pad && manager.describe(pad.index).name);
  return { manager, pads, plug, names, combined: manager.combine([...members.keys()], options) };
}

it("lists one pad, on which the first keeps its places and the other's controls follow", () => {
  const { manager, pads, names, combined } = setUp();
  for (const [at, pad] of pads.entries()) {
    pad.press('south');
    pad.setAxis('leftY', -0.5);
    pad.setAxis('extraAxis1', at ? -1 : 0.25);
  }
  pads[0].press('extra1');
  expect(names()).toEqual(['Stick + Throttle', null]);
  expect(activeControls(manager)).toEqual({
    ...{ south: 1, extra1: 1, leftY: -0.5, extraAxis1: 0.25 },
    ...{ extra2: 1, extraAxis3: -0.5, extraAxis6: -1 },
  });
  expect([combined.nameOf(1, 'leftY'), combined.nameOf(0, 'leftY'), combined.nameOf(1, 'share')]).toEqual([
    'extraAxis3',
    'leftY',
    null,
  ]);
});

it('with overlap, the strongest value wins', () => {
  const { manager, pads } = setUp({ overlap: true });
  pads[0].setAxis('leftX', 0.4);
  pads[1].setAxis('leftX', -0.7);
  pads[0].setButton('rightTrigger', 0.9);
  pads[1].setButton('rightTrigger', 0.2);
  expect(activeControls(manager)).toEqual({ leftX: -0.7, rightTrigger: 0.9 });
  pads[1].disconnect();
  expect(activeControls(manager)).toEqual({ leftX: 0.4, rightTrigger: 0.9 });
});

it('takes a lost member back, and no other pad, until it is split', () => {
  const { manager, pads, plug, names, combined } = setUp();
  pads[0].press('south');
  pads[0].disconnect();
  expect(activeControls(manager)).toEqual({});
  plug(THROTTLE);
  plug(STICK).press('east');
  expect({ names: names(), active: activeControls(manager) }).toEqual({
    names: ['Stick + Throttle', null, 'Throttle'],
    active: { east: 1 },
  });
  combined.split();
  expect({ names: names(), active: activeControls(manager) }).toEqual({
    names: ['Stick', 'Throttle', 'Throttle'],
    active: { east: 1 },
  });
});

it("a lost member's pedal reads released, and only the controls that it has get places", () => {
  attachPad({ name: 'Wheel' });
  const pedals = attachPad({ name: 'Pedals', known: false, buttons: 1, axes: 1, held: { 0: 32767 } });
  const manager = openManager({ allow: ['Pedals'] });
  manager.addMappings(`${manager.describe(1).guid},Pedals,a:b0,righttrigger:a0~,`);
  const combined = manager.combine([0, 1]);
  pedals.axes({ 0: -32768 });
  expect(activeControls(manager)).toEqual({ [combined.nameOf(1, 'rightTrigger')]: 1 });
  expect(manager.describe(0).buttons.slice(17)).toEqual(['extra1', 'extra2']);
  pedals.detach();
  expect(activeControls(manager)).toEqual({});
});

it('a silent member rests while the other goes on', async () => {
  const { manager, pads } = setUp({ overlap: true }, [STICK, { ...THROTTLE, continuous: true }], { silenceLimit: 20 });
  manager.on('warning', () => {});
  pads[0].press('south');
  pads[1].press('east');
  await expect.poll(() => activeControls(manager)).toEqual({ south: 1, east: 1 });
  await new Promise((resolve) => setTimeout(resolve, 30));
  pads[1].setSilent(true);
  await expect.poll(() => activeControls(manager)).toEqual({ south: 1 });
});

it('goes over the bridge, and rumble and light come back to every member that has them', async () => {
  const { manager, pads } = setUp({}, [STICK, { name: 'Pedals', rumble: false }, THROTTLE]);
  const [{ port1, port2 }, far, told] = [new MessageChannel(), openManager({ driver: 'none' }), []];
  onTestFinished(() => port1.close());
  shareGamepads(manager, port1);
  receiveGamepads(port2, { manager: far });
  pads.forEach((pad, at) =>
    pad
      .on('rumble', ({ weakMagnitude }) => told.push(`${at} at ${weakMagnitude}`))
      .on('led', () => told.push(`${at} lit`)),
  );
  pads[1].press('south');
  await expect.poll(() => far.getGamepads()[0] && activeControls(far)).toEqual({ extra2: 1 });
  expect(
    await far.getGamepads()[0].vibrationActuator.playEffect('dual-rumble', { duration: 20, weakMagnitude: 1 }),
  ).toBe('complete');
  far.getHardware(0).setLed(1, 2, 3);
  await expect.poll(() => told).toEqual(['0 at 1', '2 at 1', '0 at 0', '2 at 0', '2 lit']);
});

it('has the sensors of the first member that has any, also after its return', () => {
  const { manager, pads, plug } = setUp();
  const { motion } = manager.getHardware(0);
  motion.start();
  pads[1].disconnect();
  plug(THROTTLE).setMotion({ gyroscope: { x: 1, y: 2, z: 3 } });
  expect(motion.read().gyroscope).toEqual({ x: 1, y: 2, z: 3 });
});

it.for([
  [[0], 'two or more different pads'],
  [[0, 0], 'two or more different pads'],
  [[0, 7], 'members[1] is 7, where no pad is connected'],
  ['01', 'members must be an array'],
])('refuses %o', ([indices, message]) => {
  const manager = openManager({ driver: 'none' });
  createVirtualGamepad({ manager });
  expect(() => manager.combine(indices)).toThrow(message);
});

it('a silent pad stays at rest as it is combined and split', async () => {
  const manager = openManager({ driver: 'none', silenceLimit: 20 }).on('warning', () => {});
  const [pad] = [true, false].map((continuous) => createVirtualGamepad({ manager, continuous }));
  pad.press('south');
  pad.setSilent(true);
  await expect.poll(() => activeControls(manager)).toEqual({});
  const log = logEvents(manager, ['buttonchange']);
  const combined = manager.combine([0, 1]);
  manager.getGamepads();
  combined.split();
  await nextTurn();
  expect([activeControls(manager), log]).toEqual([{}, []]);
  pad.setSilent(false);
  await expect.poll(() => activeControls(manager)).toEqual({ south: 1 });
});

describe('forces and triggers', () => {
  const SPRING = { type: 'spring', strength: 1, duration: 30_000 };
  const WHEELS = ['A', 'B', 'C'].map((name) => ({ name, forces: ['spring'], adaptiveTriggers: true }));

  /** What is on, over all the pads that `plug` has made. */
  function setUpWheels(count) {
    const [manager, on] = [openManager({ driver: 'none' }), new Set()];
    const note = (output, isOn) => on[isOn ? 'add' : 'delete'](output);
    const plug = (wheel) =>
      createVirtualGamepad({ manager, ...wheel })
        .on('force', (_, force) => note(`${wheel.name} force`, force))
        .on('trigger', (_, { type }) => note(`${wheel.name} trigger`, type !== 'off'))
        .on('rumble', ({ weakMagnitude }) => note(`${wheel.name} rumble`, weakMagnitude));
    const pads = WHEELS.slice(0, count).map(plug);
    return { manager, pads, plug, combined: manager.combine([0, 1]), on: () => [...on].sort() };
  }

  it.for([
    ['stop()', (manager) => manager.getHardware(0).forces.stop()],
    ['pause()', (manager) => manager.pause()],
  ])('a force that began while the first member was away ends on %s after its return', ([, end]) => {
    const { manager, pads, plug, on } = setUpWheels(2);
    pads[0].disconnect();
    void manager.getHardware(0).forces.play(SPRING);
    plug(WHEELS[0]);
    expect(on()).toEqual(['B force']);
    end(manager);
    expect(on()).toEqual([]);
  });

  it('a member that returns gets its trigger effect', async () => {
    const { manager, pads, plug, on } = setUpWheels(2);
    manager.getHardware(0).setTrigger('left', { type: 'weapon' });
    pads[1].disconnect();
    expect(on()).toEqual(['A trigger']);
    plug(WHEELS[1]);
    await nextTurn();
    expect(on()).toEqual(['A trigger', 'B trigger']);
  });

  it.for([
    ['inner', ['C rumble', 'C trigger']],
    ['outer', []],
  ])('splitting the %s of two nested combinations ends what its members played', ([which, left]) => {
    const { manager, combined: inner, on } = setUpWheels(3);
    const outer = manager.combine([0, 2]);
    void manager.getHardware(0).forces.play(SPRING);
    void manager.getGamepads()[0].vibrationActuator.pulse(1, 30_000);
    manager.getHardware(0).setTrigger('left', { type: 'weapon' });
    expect(on()).toHaveLength(7);
    ({ inner, outer })[which].split();
    expect(on()).toEqual(left);
  });
});

describe('by name', () => {
  const WHEEL = { name: 'Wheel', vendorId: 0x044f, productId: 0xb66e, rumble: false, forces: ['spring'] };
  const PEDALS = { name: 'Pro Pedals', vendorId: 0x044f, productId: 0xb679, rumble: false, extraAxes: ['extraAxis1'] };
  const SHIFTER = { name: 'Shifter', deviceId: 'lever-1', rumble: false, led: true };

  function awaiting(members) {
    const manager = openManager({ driver: 'none' });
    const plug = (member) => createVirtualGamepad({ manager, ...member });
    const names = () => manager.getGamepads().flatMap((pad) => (pad ? manager.describe(pad.index).name : []));
    return { manager, plug, names, combined: manager.combine(members) };
  }

  it.for(['012', '021', '102', '120', '201', '210'])(
    'lays them out as they were named, when they come as %s',
    (order) => {
      const { manager, plug, names, combined } = awaiting(['044f', /pedals/i, 'lever-1']);
      const pads = [];
      for (const at of order) {
        pads[at] = plug([WHEEL, PEDALS, SHIFTER][at]);
        expect([names().length, combined.index]).toEqual(pads[0] ? [1, 0] : [0, null]);
      }
      pads[1].press('south');
      pads[2].press('east');
      expect([names(), activeControls(manager), Object.keys(manager.getHardware(0)).sort()]).toEqual([
        ['Wheel + Pro Pedals + Shifter'],
        { extra1: 1, extra19: 1 },
        ['forces', 'setLed', 'setPlayer'],
      ]);
      combined.split();
      expect(names().toSorted()).toEqual(['Pro Pedals', 'Shifter', 'Wheel']);
    },
  );

  it('keeps two equal devices in their places, also in a later run, and leaves a third alone', () => {
    const sticks = ['left', 'right', 'spare'].map((deviceId) => ({ name: 'Stick', deviceId }));
    const { manager, plug, names } = awaiting(['Stick', 'Stick']);
    for (const pad of sticks.slice(0, 2).map(plug)) pad.disconnect();
    plug(sticks[1]).press('south');
    plug(sticks[0]).press('east');
    plug(sticks[2]);
    expect([names(), activeControls(manager)]).toEqual([['Stick + Stick', 'Stick'], { extra1: 1, east: 1 }]);

    const later = openManager({ driver: 'none' });
    for (const at of [1, 0]) createVirtualGamepad({ manager: later, ...sticks[at] }).press(at ? 'south' : 'east');
    expect(activeControls(later, later.combine(['Stick', 'Stick']).index)).toEqual({ extra1: 1, east: 1 });
  });

  it('connects anew only for a member that brings motors', async () => {
    const { manager, plug } = awaiting(['Wheel', 'Pro Pedals', 'Seat']);
    const log = logEvents(manager, ['gamepadconnected', 'gamepaddisconnected']);
    for (const member of [WHEEL, PEDALS, { name: 'Seat' }]) await nextTurn(plug(member));
    expect([log.length, manager.getGamepads()[0].vibrationActuator.effects]).toEqual([3, ['dual-rumble']]);
  });

  it('tells the game when a spring with no end is lost with its wheel', async () => {
    const { manager, plug } = awaiting(['Wheel', 'Pro Pedals']);
    const wheel = plug(WHEEL);
    const spring = manager.getHardware(0).forces.play({ type: 'spring', strength: 1, duration: Infinity });
    wheel.disconnect();
    expect(await spring).toBe('preempted');
  });

  it.for([[['Wheel']], [['Wheel', '']], [['Wheel', null]]])('refuses %j', ([members]) => {
    expect(() => awaiting(members)).toThrow(/combine: members/);
  });
});
