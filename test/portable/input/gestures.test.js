import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { setUpDesk, WASD } from '../../support/desk.js';

/** `at(time, '+south', '-east')` works the pad, runs a frame, and lists the actions that were just pressed. */
function setUp(actions, options, padOptions) {
  const rig = setUpDesk(actions, options);
  const pad = rig.plug(padOptions);
  const at = (time, ...changes) => {
    for (const change of changes) pad.setButton(change.slice(1), Number(change[0] === '+'));
    rig.input.update(time);
    return Object.keys(actions)
      .filter((action) => rig.input.justPressed(action))
      .join();
  };
  return { ...rig, pad, at };
}

describe('hold', () => {
  const actions = { charge: { bindings: ['south'], hold: 500 } };

  it('presses once, at its time, and shows its progress until then', () => {
    const { input, at } = setUp(actions);
    const look = (...frame) => [at(...frame), input.progress('charge'), input.held('charge'), input.value('charge')];
    expect([look(1000, '+south'), look(1250), look(1500), look(2500), look(2600, '-south')]).toEqual([
      ['', 0, false, 0],
      ['', 0.5, false, 0],
      ['charge', 1, true, 1],
      ['', 1, true, 1],
      ['', 0, false, 0],
    ]);
    expect(input.justReleased('charge')).toBe(true);
  });

  it('starts again after a release, even one between two frames, and a short press is nothing', () => {
    const { input, at } = setUp(actions);
    expect([
      at(0, '+south'),
      at(400, '-south', '+south'),
      at(800),
      at(850, '-south'),
      input.justReleased('charge'),
    ]).toEqual(['', '', '', '', false]);
  });
});

it('taps press at the last quick one, also within one frame, and may end in a hold', () => {
  const { at } = setUp({ dash: { bindings: ['east'], taps: 2 }, sprint: { bindings: ['east'], taps: 2, hold: 200 } });
  const tap = ['+east', '-east'];
  expect([at(0, ...tap), at(400, ...tap), at(600, ...tap), at(700, ...tap)]).toEqual(['', '', 'dash', '']);
  expect([at(2000, ...tap, '+east'), at(2200)]).toEqual(['dash', 'sprint']);
});

describe('contexts', () => {
  const actions = {
    jump: { bindings: ['south'], context: 'game' },
    accept: { bindings: ['south'], context: 'menu' },
    shot: ['south'],
  };

  it('all count before the first call, and then only those that are named', () => {
    const { input, at } = setUp(actions);
    const tapIn = (contexts) => (contexts && input.setContexts(contexts), at(0, '+south', '-south'));
    expect([null, ['menu'], [], ['game', 'menu']].map(tapIn)).toEqual([
      'jump,accept,shot',
      'accept,shot',
      'shot',
      'jump,accept,shot',
    ]);
  });

  it('a control that is held as its context begins waits for its release, however often they are set', () => {
    const { input, at } = setUp(actions);
    input.setContexts(['game']);
    at(0, '+south');
    for (const contexts of [['menu'], ['menu'], ['menu', 'game'], ['menu']]) input.setContexts(contexts);
    expect([at(1), input.held('accept'), input.justReleased('jump'), input.held('shot')]).toEqual([
      '',
      false,
      true,
      true,
    ]);
    expect(at(2, '-south', '+south')).toBe('accept,shot');
  });
});

it.for([
  [true, ['block', 'special', '', 'jump', 'special']],
  [false, ['block', 'jump,special', '', 'jump', 'block,special']],
])("with chordsFirst %s, a chord's last press", ([chordsFirst, expected]) => {
  const { at } = setUp({ jump: ['south'], block: ['west'], special: [{ chord: ['west', 'south'] }] }, { chordsFirst });
  expect([at(0, '+west'), at(1, '+south'), at(2, '-west'), at(3, '-south', '+south'), at(4, '+west')]).toEqual(
    expected,
  );
});

it('a chord that is out of context takes nothing from a single key', () => {
  const save = { bindings: [{ chord: [{ key: 'ControlLeft' }, { key: 'KeyS' }] }], context: 'editor' };
  const { input, frame } = setUp({ down: [{ key: 'KeyS' }], save }, { chordsFirst: true });
  expect(frame('+ControlLeft', '+KeyS', '-KeyS').justPressed('down')).toBe(false);
  input.setContexts([]);
  expect(frame('+KeyS').justPressed('down')).toBe(true);
});

it('a prompt follows the device that was used last, and a new binding', () => {
  const actions = {
    jump: ['paddle1', 'south', { key: 'Space' }],
    move: [{ stick: 'left' }, WASD],
    fire: [{ chord: ['leftShoulder', 'dpadUp'] }, { mouse: 'left' }],
    padOnly: ['rightY-'],
  };
  const { input, at, frame } = setUp(actions, {}, { family: 'playstation' });
  const labels = () => Object.keys(actions).map((action) => input.prompt(action, 0)?.label);
  expect(labels()).toEqual(['Cross', 'Left Stick', 'L1 + D-pad Up', 'Right Stick Up']);
  frame('+KeyQ');
  expect(labels()).toEqual(['Space', 'WASD', 'Left Click', undefined]);
  at(0, '+north');
  input.setBindings({ version: 1, actions: { jump: ['east'] } });
  expect(input.prompt('jump')).toEqual({ device: 'gamepad', binding: 'east', label: 'Circle', family: 'playstation' });
});

describe('{ gyro: "aim" }', () => {
  const scaled = (vector, by) => ({ x: vector[0] * by, y: vector[1] * by, z: vector[2] * by });

  it.for([
    ['level', [0, 1, 0], [1, 0, 0]],
    ['upright', [0, 0, -1], [1, 0, 0]],
    ['on its side', [1, 0, 0], [0, -1, 0]],
    ['overhead', [0, -1, 0], [1, 0, 0]],
  ])('reads a turn to the right and one downward with the pad held %s', ([, up, right]) => {
    const { input, pad } = setUp({ aim: [{ gyro: 'aim' }] }, {}, { motion: true });
    let timestamp = 0;
    const turnAbout = (axis, rate) => {
      for (let sample = 0; sample < 5; sample++)
        pad.setMotion({ gyroscope: scaled(axis, rate), accelerometer: scaled(up, 9.81), timestamp: (timestamp += 4) });
      input.update();
      return [input.vector('aim').x, input.vector('aim').y];
    };
    const near = (x, y) => [expect.closeTo(x, 3), expect.closeTo(y, 3)];
    expect([turnAbout(up, 0), turnAbout(up, -2), turnAbout(right, -1)]).toEqual([
      near(0, 0),
      near(0.04, 0),
      near(0, 0.02),
    ]);
    input.update();
    expect(input.value('aim')).toBe(0);
  });

  it('runs the sensors only while it is bound', () => {
    const { input, pad } = setUp({ aim: [{ stick: 'right' }] }, {}, { motion: true });
    const look = () => pad.device.hardware.motion.isRunning;
    const saved = JSON.parse(readFileSync('test/fixtures/bindings-v3.json'));
    expect([look(), (input.setBindings(saved), look()), (input.close(), look())]).toEqual([false, true, false]);
    expect(input.getBindings().actions).toEqual(saved.actions);
  });
});

it.for([
  [() => setUp({ a: { bindings: [], hold: -1 } }), /actions\.a: option hold/],
  [() => setUp({ a: { bindings: [], taps: 1.5 } }), /actions\.a: option taps/],
  [() => setUp({ a: { bindings: [], context: 3 } }), /actions\.a: option context/],
  [() => setUp({ a: [{ gyro: 'steer' }] }), /actions\.a\[0\]\.gyro/],
  [() => setUp({ a: { bindings: [], context: 'menu' } }).input.setContexts([7]), /setContexts: contexts\[0\]/],
  [() => setUp({ a: [] }).input.setContexts('menu'), /setContexts: contexts must be an array/],
  [() => setUp({ a: [] }).input.prompt('a', -1), /prompt: player/],
])('a bad argument is a TypeError that names it: %#', ([call, message]) => {
  expect(call).toThrow(expect.objectContaining({ name: 'TypeError', message: expect.stringMatching(message) }));
});
