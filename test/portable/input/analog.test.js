import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { setUpDesk } from '../../support/desk.js';

function setUp(actions, options) {
  const desk = setUpDesk(actions, { deadZone: 0, ...options });
  const pad = desk.plug({ extraAxes: ['extraAxis1', 'extraAxis2', 'extraAxis3'] });
  const move = (axes) => {
    for (const [name, value] of Object.entries(axes)) pad.setAxis(name, value);
    return desk.frame();
  };
  return { ...desk, pad, move };
}

const round = (value) => Math.round(value * 1000) / 1000 + 0;
const pointOf = ({ x, y }) => ({ x: round(x), y: round(y) });

describe('rebinding', () => {
  it.for([-1, 1])('gives a pedal that rests at %d its whole travel', async (rest) => {
    const { input, move } = setUp({ gas: ['rightTrigger'] });
    move({ extraAxis1: rest });
    const bound = input.rebind('gas');
    for (const part of [0.8, 0, -1]) move({ extraAxis1: rest * part });
    expect(await bound).toEqual({ pedal: 'extraAxis1', rest });
    expect([1, 0.5, 0, -1].map((part) => round(move({ extraAxis1: rest * part }).value('gas')))).toEqual([
      0, 0.25, 0.5, 1,
    ]);
  });

  it.for([
    ['inferred', ['leftX']],
    ['declared', { type: 'axis', bindings: [] }],
  ])('gives an %s axis the whole of one', async ([, steer]) => {
    const { input, move } = setUp({ steer });
    const bound = input.rebind('steer');
    move({ rightX: 1 });
    expect(await bound).toBe('rightX');
    expect([0, -1, 0.5].map((rightX) => move({ rightX }).value('steer'))).toEqual([0, -1, 0.5]);
  });

  it('gives a vector two extra axes', async () => {
    const { input, move } = setUp({ look: { type: 'vector', bindings: [] } });
    // A throttle, which is part of no stick.
    move({ extraAxis1: -1 });
    const bound = input.rebind('look');
    for (const extraAxis3 of [1, 0]) move({ extraAxis3 });
    expect(await bound).toEqual({ axes: { x: 'extraAxis2', y: 'extraAxis3' } });
    expect(pointOf(move({ extraAxis2: -0.6, extraAxis3: 0.8 }).vector('look'))).toEqual({ x: -0.6, y: 0.8 });
  });

  it.for([
    ['allow', 'east', { jump: ['east'], fire: ['east'] }, 1],
    ['swap', 'east', { jump: ['east'], fire: ['south'] }, 0],
    ['refuse', null, { jump: ['south'], fire: ['east'] }, 0],
  ])('can %s a control that another action of the context has', async ([onConflict, result, actions, conflicts]) => {
    const within = (context, control) => ({ bindings: [control], context });
    const { input, pad } = setUp({
      jump: within('play', 'south'),
      fire: within('play', 'east'),
      back: within('menu', 'east'),
    });
    const bound = input.rebind('jump', { onConflict });
    pad.press('east');
    expect(await bound).toBe(result);
    expect(input.getBindings().actions).toEqual({ ...actions, back: ['east'] });
    expect(input.conflicts()).toEqual(Array(conflicts).fill({ actions: ['jump', 'fire'], bindings: ['east', 'east'] }));
  });
});

describe('a response', () => {
  it.for([
    [{ invert: 'x' }, { x: -0.3, y: 0.4 }],
    [{ invert: 'y' }, { x: 0.3, y: -0.4 }],
    [{ invert: 'both' }, { x: -0.3, y: -0.4 }],
    [{ curve: 2 }, { x: 0.15, y: 0.2 }],
    [{ sensitivity: 4 }, { x: 0.6, y: 0.8 }],
  ])('%o shapes a vector, on the action or on a binding', ([response, expected]) => {
    const { move } = setUp({
      action: { bindings: [{ stick: 'left' }], ...response },
      binding: [{ stick: 'left', ...response }],
    });
    const input = move({ leftX: 0.3, leftY: 0.4 });
    expect([pointOf(input.vector('action')), pointOf(input.vector('binding'))]).toEqual([expected, expected]);
  });

  it("that a player changes is that player's alone, and is saved", () => {
    const { input } = setUp({ steer: ['leftX', 'rightX'] });
    input.setResponse('steer', { invert: true }, { player: 0 });
    input.setResponse('steer', { sensitivity: 0.5 }, { player: 0, binding: 'rightX' });
    const later = setUp({ steer: ['leftX', 'rightX'] });
    later.input.setBindings(JSON.parse(JSON.stringify(input.getBindings())));
    later.plug().setAxis('leftX', 1);
    expect({
      left: later.move({ leftX: 1 }).value('steer', 0),
      right: later.move({ leftX: 0, rightX: 1 }).value('steer', 0),
      other: later.input.value('steer', 1),
      response: later.input.getResponse('steer', 0),
    }).toEqual({ left: -1, right: -0.5, other: 1, response: { deadZone: 0, invert: true, curve: 1, sensitivity: 1 } });
  });
});

it('opens saved bindings of version 4 whole', () => {
  const saved = JSON.parse(readFileSync('test/fixtures/bindings-v4.json'));
  const { input, move } = setUp({ gas: [], steer: [], look: [] });
  move({ extraAxis1: 1 });
  input.setBindings(saved);
  move({ extraAxis1: 0, rightX: -0.5, extraAxis3: 1 });
  expect({ gas: input.value('gas'), steer: input.value('steer'), look: pointOf(input.vector('look')) }).toEqual({
    gas: 0.5,
    steer: -0.25,
    look: { x: 0, y: -1 },
  });
  expect(input.getBindings()).toEqual({ ...saved, version: 6 });
});
