import { readFileSync } from 'node:fs';
import { createInput } from 'gamepad-node/input';
import { createVirtualGamepad } from 'gamepad-node/virtual';
import { describe, expect, it, vi } from 'vitest';
import { setUpDesk as setUp, WASD } from '../../support/desk.js';
import { openManager } from '../../support/managers.js';

it("a game's new defaults reach the actions that nobody changed", () => {
  const { input } = setUp({ jump: ['east'], fire: ['west'] });
  const saved = JSON.parse(readFileSync('test/fixtures/bindings-v1-defaults.json'));
  input.setBindings(saved);
  expect(input.getBindings()).toMatchObject({
    actions: { jump: ['east'], fire: ['north'], gone: ['west'] },
    defaults: { jump: ['east'], gone: ['west'] },
  });
  input.setBindings({ ...saved, actions: { jump: ['start'] } });
  expect(input.getBindings().actions.jump).toEqual(['start']);
});

it('a default that the player picked stays, when the game changes it', async () => {
  const { input, plug } = setUp({ jump: ['south'] });
  const pad = plug();
  const bound = input.rebind('jump');
  pad.press('south');
  await bound;
  const later = setUp({ jump: ['east'] }).input;
  later.setBindings(input.getBindings());
  expect(later.getBindings().actions.jump).toEqual(['south']);
});

it('asks for each key of a vector, and ends on a control of cancelOn', async () => {
  const { input, frame, plug } = setUp({ move: [WASD] });
  const [asked, pad] = [[], plug()];
  const options = { onDirection: (way) => asked.push(way), cancelOn: [{ key: 'Escape' }, 'select'] };
  const bound = input.rebind('move', options);
  frame('+KeyI', '-KeyI', '+KeyI', '+KeyK', '+Escape');
  const again = input.rebind('move', { ...options, device: 'gamepad' });
  pad.press('select');
  expect([await bound, await again, asked, input.getBindings().actions.move]).toEqual([
    null,
    null,
    ['up', 'down', 'left'],
    [WASD],
  ]);
  await expect(input.rebind('move', { cancelOn: ['Escape'] })).rejects.toThrow(/cancelOn\[0\] must be/);
});

it.for([
  ['Space', 'Enter'],
  ['Enter', 'Space'],
])('two people on one keyboard both join, by %s and then %s', (keys) => {
  const { input, frame, plug } = setUp({ jump: [{ key: 'Space' }] }, { players: 2 });
  input.setBindings({ version: 2, actions: {}, players: { 1: { jump: [{ key: 'Enter' }] } } });
  const each = (question) => [0, 1].map(question);
  for (const key of keys) {
    frame(`+${key}`);
    expect([each((it) => input.justConnected(it)), input.held('jump')]).toEqual([
      [key === 'Space', key === 'Enter'],
      false,
    ]);
    frame(`-${key}`);
  }
  plug().press('south');
  frame('+Enter');
  expect([each((it) => input.held('jump', it)), each((it) => input.gamepadIndex(it))]).toEqual([
    [false, true],
    [null, null],
  ]);
});

it('replaces only the bindings of the kind of device that answers', async () => {
  const { input, frame, plug } = setUp({ jump: ['south', { key: 'Space' }] });
  const pad = plug();
  await Promise.all([input.rebind('jump'), pad.press('east')]);
  expect(input.getBindings().actions.jump).toEqual([{ key: 'Space' }, 'east']);
  await Promise.all([input.rebind('jump'), frame('+KeyJ')]);
  expect(input.getBindings().actions.jump).toEqual(['east', { key: 'KeyJ' }]);
});

describe('a binding remembers its device', () => {
  const [STICK, THROTTLE] = ['Stick', 'Throttle'].map((name) => ({ name, extraAxes: ['extraAxis1'] }));
  const ACTIONS = { fire: [], boost: [], gas: [] };

  /** Returns the pads in the order of `devices`, and plugs them in, and combines them, in `order`. */
  function start(devices, order, isCombined, saved) {
    const manager = openManager({ driver: 'none' });
    const pads = [];
    for (const at of order) (pads[at] = createVirtualGamepad({ manager, ...devices[at] })).setAxis('extraAxis1', -1);
    if (isCombined) manager.combine([0, 1]);
    const input = createInput({ manager, actions: ACTIONS });
    if (saved) input.setBindings(JSON.parse(JSON.stringify(saved)));
    const heldBy = (at, control) => {
      const set = (isOn) =>
        control === 'south' ? pads[at].setButton(control, Number(isOn)) : pads[at].setAxis(control, isOn ? 1 : -1);
      set(true);
      input.update();
      const held = Object.keys(ACTIONS).filter((action) => input.held(action));
      set(false);
      return held;
    };
    const everyControl = () => [0, 1].flatMap((at) => ['south', 'extraAxis1'].map((control) => heldBy(at, control)));
    return { input, heldBy, everyControl };
  }

  it.for([
    ['two models', [STICK, THROTTLE]],
    ['two of one model', ['left', 'right'].map((deviceId) => ({ ...STICK, deviceId }))],
  ])('when %s are combined in the other order', async ([, devices]) => {
    const { input, heldBy } = start(devices, [0, 1], true);
    for (const [action, ...control] of [
      ['fire', 0, 'south'],
      ['boost', 1, 'south'],
      ['gas', 1, 'extraAxis1'],
    ])
      await Promise.all([input.rebind(action), heldBy(...control)]);
    for (const order of [
      [0, 1],
      [1, 0],
    ])
      expect(start(devices, order, true, input.getBindings()).everyControl()).toEqual([
        ['fire'],
        [],
        ['boost'],
        ['gas'],
      ]);
    expect(input.conflicts()).toEqual([]);
  });

  it("when pads are not combined, and another's extraAxis1 is in its place", async () => {
    const { input, heldBy } = start([STICK, THROTTLE], [1, 0], false);
    await Promise.all([input.rebind('gas'), heldBy(1, 'extraAxis1')]);
    expect(start([STICK, THROTTLE], [0, 1], false, input.getBindings()).everyControl()).toEqual([[], [], [], ['gas']]);
  });

  it('in the frozen bindings of version 5', () => {
    const saved = JSON.parse(readFileSync('test/fixtures/bindings-v5.json'));
    const { input, everyControl } = start([STICK, THROTTLE], [1, 0], true, saved);
    expect([everyControl(), input.getBindings()]).toEqual([
      [['fire'], [], ['boost'], ['gas']],
      { ...saved, version: 6 },
    ]);
  });
});

it('does work in proportion to the number of saved bindings', () => {
  const workFor = (count) => {
    const { input, plug } = setUp({ jump: ['south'] }, { chordsFirst: true });
    plug();
    const list = Array.from({ length: count }, (_, at) =>
      at % 2 ? `extra${at % 999}` : { chord: ['south', `extra${at % 999}`] },
    );
    const others = Object.fromEntries(list.map((it, at) => [`gone${at}`, [it]]));
    // Bindings are compared as JSON.
    const stringify = vi.spyOn(JSON, 'stringify');
    input.setBindings({ version: 6, actions: { jump: list, ...others }, players: { 0: { jump: list } } });
    const { length } = stringify.mock.calls;
    stringify.mockRestore();
    return length;
  };
  expect(workFor(2000) / workFor(200)).toBeLessThan(11);
});
