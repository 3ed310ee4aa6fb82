import { installNavigatorShim, uninstallNavigatorShim } from 'gamepad-node';
import { createInput } from 'gamepad-node/input';
import { createVirtualGamepad } from 'gamepad-node/virtual';
import { describe, expect, it, onTestFinished } from 'vitest';
import { openManager } from '../../support/managers.js';
import { run } from '../../support/processes.js';
import { attachPad, detachAll, RAW } from '../../support/sdl-pads.js';

function setUp(actions, options) {
  const manager = openManager({ driver: 'none' });
  const plug = (name) => createVirtualGamepad({ manager, name, extraButtons: ['share'] });
  const input = createInput({ actions, manager, ...options });
  /** Makes the changes, such as `{ south: 1, leftX: -1 }`, and runs a frame. */
  const frame = (changes = {}, time = undefined, which = pad) => {
    for (const [name, value] of Object.entries(changes))
      which[/[XY]$/.test(name) ? 'setAxis' : 'setButton'](name, value);
    input.update(time);
    return input;
  };
  const pad = plug('First');
  return { manager, input, pad, plug, frame };
}

const edges = (input, action, player) =>
  ['held', 'justPressed', 'justReleased'].filter((question) => input[question](action, player)).join();
const tap = (pad, name) => (pad.press(name), pad.release(name));
const round = (value) => Number(value.toFixed(3));

describe('actions', () => {
  it('report each edge for one frame, across all of their bindings', () => {
    const { frame } = setUp({ jump: ['south', 'share'] });
    const frames = [{}, { south: 1 }, { share: 1 }, { south: 0 }, { share: 0 }, {}];
    expect(frames.map((changes) => edges(frame(changes), 'jump'))).toEqual([
      '',
      'held,justPressed',
      'held',
      'held',
      'justReleased',
      '',
    ]);
  });

  it('count the taps of a real SDL pad between two updates', () => {
    installNavigatorShim({ driver: 'direct' });
    onTestFinished(() => (uninstallNavigatorShim(), detachAll()));
    const pad = attachPad();
    const input = createInput({ actions: { drum: ['south'] } });
    for (let hit = 0; hit < 3; hit++) pad.tap(RAW.south);
    input.update();
    expect([edges(input, 'drum'), input.pressCount('drum')]).toEqual(['justPressed,justReleased', 3]);
  });

  it('need every member of a chord at once', () => {
    const { frame, pad } = setUp({ special: [{ chord: ['leftShoulder', 'leftY-'] }] });
    tap(pad, 'leftShoulder');
    expect(
      [{ leftY: -1 }, { leftShoulder: 1 }, { leftY: 1 }].map((changes) => edges(frame(changes), 'special')),
    ).toEqual(['', 'held,justPressed', 'justReleased']);
  });

  it('hold between the two thresholds', () => {
    const { frame } = setUp({ fire: { bindings: ['rightTrigger'], pressAt: 0.6, releaseAt: 0.3 } });
    expect([0.59, 0.6, 0.3, 0.29, 0.5].map((rightTrigger) => frame({ rightTrigger }).held('fire'))).toEqual([
      false,
      true,
      true,
      false,
      false,
    ]);
  });

  it("rescale a trigger's range, and keep the sign of a whole axis", () => {
    const { frame } = setUp(
      { gas: { bindings: ['rightTrigger'], triggerRange: [0.2, 0.6] }, steer: ['leftX'], left: ['leftX-'] },
      { deadZone: 0.2 },
    );
    expect([0.1, 0.3, 0.9].map((rightTrigger) => round(frame({ rightTrigger }).value('gas')))).toEqual([0, 0.25, 1]);
    expect([-0.6, 1].map((leftX) => ['steer', 'left'].map((action) => round(frame({ leftX }).value(action))))).toEqual([
      [-0.5, 0.5],
      [1, 0],
    ]);
  });

  it('are all released by a disconnect or either pause()', () => {
    for (const stop of [
      ({ pad }) => pad.disconnect(),
      ({ manager }) => manager.pause(),
      ({ input }) => input.pause(),
    ]) {
      const rig = setUp({ drive: [{ stick: 'left' }] });
      rig.frame({ leftY: -1 });
      stop(rig);
      expect([edges(rig.frame(), 'drive'), rig.input.vector('drive').magnitude]).toEqual(['justReleased', 0]);
    }
  });

  it.for([
    [() => createInput({ actions: { jump: ['A'] } }), 'createInput: actions.jump[0] must be a button'],
    [
      () => createInput({ actions: { jump: { bindings: [], pressAt: 0.2, releaseAt: 0.3 } } }),
      'releaseAt must be at most pressAt',
    ],
    [() => createInput({}), 'option actions must be an object'],
    [() => createInput({ actions: { jump: [] } }).held('jmup'), 'action must be one of jump, not "jmup"'],
  ])('name what is wrong: %#', ([act, message]) => {
    expect(act).toThrow(message);
  });
});

describe('vectors', () => {
  const plain = ({ x, y, magnitude, direction }) => [round(x), round(y), round(magnitude), direction];

  it('have a radial dead zone that rescales and never passes 1', () => {
    const { frame } = setUp({ move: [{ stick: 'left' }] }, { deadZone: 0.2 });
    const at = ([leftX, leftY]) => plain(frame({ leftX, leftY }).vector('move'));
    expect(
      [
        [0.1, -0.1],
        [0.3, 0],
        [0.48, 0.64],
        [-1, -1],
      ].map(at),
    ).toEqual([
      [0, 0, 0, null],
      [0.125, 0, 0.125, null],
      [0.45, 0.6, 0.75, 'downRight'],
      [-0.707, -0.707, 1, 'upLeft'],
    ]);
    expect(frame().vector('move').angle).toBeCloseTo(-0.75 * Math.PI);
  });

  it('have an axial dead zone', () => {
    const { frame } = setUp({ move: [{ stick: 'right' }] }, { deadZone: 0.2, deadZoneShape: 'axial' });
    expect(plain(frame({ rightX: 0.15, rightY: -0.8 }).vector('move'))).toEqual([0, -0.75, 0.75, 'up']);
  });

  it('take the d-pad too, and keep a 4-way direction on a diagonal', () => {
    const { frame } = setUp({ move: ['dpad', { stick: 'left' }] }, { directions: 4 });
    expect(
      [{ dpadLeft: 1 }, { dpadDown: 1 }, { dpadLeft: 0 }].map((changes) => plain(frame(changes).vector('move'))),
    ).toEqual([
      [-1, 0, 1, 'left'],
      [-0.707, 0.707, 1, 'left'],
      [0, 1, 1, 'down'],
    ]);
  });
});

describe('menus', () => {
  it('repeat while held, with no burst after a long frame', () => {
    const { frame } = setUp({ next: ['south'] }, { repeatDelay: 300, repeatInterval: 100 });
    expect(
      [0, 299, 300, 399, 416, 499, 500, 5000, 5016].filter((time) => frame({ south: 1 }, time).repeated('next')),
    ).toEqual([0, 300, 416, 500, 5000]);
  });

  it('step at once on a new direction, and on a tap between frames', () => {
    const { frame, pad } = setUp({ menu: { bindings: ['dpad'], directions: 4 } });
    const steps = [{ dpadUp: 1 }, {}, { dpadRight: 1, dpadUp: 0 }, { dpadRight: 0 }].map((changes) =>
      frame(changes, 0).repeatedDirection('menu'),
    );
    tap(pad, 'dpadDown');
    expect([...steps, frame().repeatedDirection('menu')]).toEqual(['up', null, 'right', null, 'down']);
  });

  it('take the stick as a d-pad, without flicker', () => {
    const { frame } = setUp({ up: ['dpadUp'], right: ['dpadRight'] }, { stickAsDpad: true });
    const held = (changes) => ['up', 'right'].filter((action) => frame(changes).held(action)).join();
    expect(
      [{ leftY: -0.5 }, { leftY: -0.7 }, { leftX: 0.75 }, { leftY: -0.3 }, { leftX: 0.5 }, { leftX: 0.4 }].map(held),
    ).toEqual(['', 'up', 'up', 'right', 'right', '']);
  });

  it.for([
    ['both', 'left,right', 0],
    ['neither', '', 0],
    ['first', 'left', -1],
    ['last', 'right', 1],
  ])('resolve opposites by the rule "%s"', ([opposites, held, x]) => {
    const { frame } = setUp({ left: ['dpadLeft'], right: ['dpadRight'], move: ['dpad'] }, { opposites });
    const input = frame({ dpadLeft: 1, dpadRight: 1 });
    expect([['left', 'right'].filter((action) => input.held(action)).join(), input.vector('move').x]).toEqual([
      held,
      x,
    ]);
  });
});

describe('players', () => {
  it('are the pads by index, and an action can belong to one', () => {
    const { frame, plug } = setUp({ jump: ['south'], pause: { bindings: ['south'], player: 0 } });
    const input = frame({ south: 1 }, 0, plug('Second'));
    expect([
      input.held('jump'),
      input.held('jump', 0),
      input.held('jump', 1),
      input.held('jump', 7),
      input.held('pause'),
    ]).toEqual([true, false, true, false, false]);
  });

  it('claim a pad on a press, which triggers nothing', () => {
    const { frame, plug, input } = setUp({ jump: ['south'] }, { players: 2 });
    const [second, third] = [plug('Second'), plug('Third')];
    expect([frame({ leftX: 1 }).justConnected(), input.gamepadIndex(0)]).toEqual([false, null]);
    frame({ south: 1 }, 0, third);
    expect([input.justConnected(0), input.gamepadIndex(0), edges(input, 'jump')]).toEqual([true, 2, '']);
    tap(second, 'start');
    third.release('south');
    frame({ south: 1 }, 0, third);
    expect([input.justConnected(0), input.gamepadIndex(1), edges(input, 'jump', 0)]).toEqual([
      false,
      1,
      'held,justPressed',
    ]);
    expect(frame({ south: 1 }).justConnected()).toBe(false);
    input.releasePlayer(1);
    expect(frame({ south: 0, east: 1 }).gamepadIndex(1)).toBe(0);
  });

  it('get their pad back when it returns, in any slot', () => {
    const { frame, plug, pad, input } = setUp({}, { players: 3 });
    frame({ south: 1 });
    pad.disconnect();
    expect([frame().justDisconnected(0), frame().justDisconnected(0)]).toEqual([true, false]);
    frame({ south: 1 }, 0, plug('Newcomer'));
    plug('First');
    expect([frame().justConnected(0), input.gamepadIndex(0), input.gamepadIndex(1)]).toEqual([true, 1, 0]);
  });
});

describe('rebinding', () => {
  it('takes the next fresh control, which does not fire until pressed again', async () => {
    const { frame, input } = setUp({ jump: ['south'] });
    frame({ south: 1 });
    const bound = input.rebind('jump');
    expect(frame({ leftX: 0.3 }).held('jump')).toBe(false);
    expect([frame({ north: 1 }).held('jump'), await bound]).toEqual([false, 'north']);
    expect(edges(frame({ north: 0 }) && frame({ north: 1 }), 'jump')).toBe('held,justPressed');
  });

  it('gives a directional action a whole stick, for one player', async () => {
    const { frame, input, plug } = setUp({ move: ['dpad'] });
    const second = plug('Second');
    const bound = input.rebind('move', { player: 1, add: true });
    frame({ leftX: 1 });
    frame({ south: 1, rightY: -1 }, 0, second);
    expect([await bound, input.getBindings()]).toEqual([
      { stick: 'right' },
      {
        version: 6,
        actions: { move: ['dpad'] },
        players: { 1: { move: ['dpad', { stick: 'right' }] } },
        defaults: { move: ['dpad'] },
      },
    ]);
  });

  it('can be cancelled', async () => {
    const { frame, input } = setUp({ jump: ['south'] });
    expect(await input.rebind('jump', { signal: AbortSignal.timeout(1) })).toBeNull();
    expect(frame({ south: 1 }).held('jump')).toBe(true);
  });

  it('loads format version 1 whole, or not at all', () => {
    const { frame, input } = setUp({ jump: ['south'], added: ['east'] });
    const saved =
      '{"version":1,"actions":{"jump":["rightX+"],"removed":[{"chord":["start","select"]},"leftY","dpad"]},"players":{"2":{"jump":[{"stick":"left"}]}}}';
    input.setBindings(JSON.parse(saved));
    expect(() => input.setBindings({ version: 1, actions: { jump: ['west'], added: [5] } })).toThrow(
      'saved.actions.added[0] must be',
    );
    expect(() => input.setBindings({ version: 7, actions: {} })).toThrow(
      'saved.version must be an integer from 1 to 6',
    );
    expect(input.getBindings()).toEqual({
      ...JSON.parse(saved),
      version: 6,
      actions: { ...JSON.parse(saved).actions, added: ['east'] },
      defaults: { added: ['east'] },
    });
    expect(frame({ rightX: 1 }).held('jump')).toBe(true);
  });
});

// Under Wine each of its half a million updates of SDL is slow.
it('allocates nothing in steady state', { timeout: 120_000 }, async () => {
  const { stdout } = await run(
    process.execPath,
    ['--expose-gc', '--min-semi-space-size=64', 'test/portable/input/allocation.js'],
    { timeout: 110_000 },
  );
  const { update, control } = JSON.parse(stdout);
  // In bytes a frame. The smallest object takes 12.
  expect(update).toBeLessThan(1);
  expect(control).toBeGreaterThan(10);
});
