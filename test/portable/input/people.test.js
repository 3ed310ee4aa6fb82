// Controls that go with a person, from seat to seat.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { setUpDesk as setUp } from '../../support/desk.js';

const ACTIONS = { jump: ['south'], move: [{ stick: 'left' }] };

function tap(pad, ...buttons) {
  for (const button of buttons) pad.press(button);
  for (const button of buttons) pad.release(button);
}

describe("a player's changes", () => {
  async function changeOnSeatZero() {
    const { input, plug } = setUp(ACTIONS);
    const pads = [plug(), plug()];
    const bound = input.rebind('jump', { player: 0 });
    tap(pads[0], 'north');
    await bound;
    input.setResponse('move', { deadZone: 0.5 }, { player: 0 });
    return { input, pads, saved: JSON.parse(JSON.stringify(input.getBindings(0))) };
  }

  it('go to any seat, and nothing else does', async () => {
    const { input, pads, saved } = await changeOnSeatZero();
    expect(saved).toEqual({
      version: 6,
      actions: { jump: ['north'] },
      players: {},
      responses: { actions: { move: { deadZone: 0.5 } }, players: {} },
    });
    input.setBindings(input.getBindings(1), 0);
    input.setBindings(saved, 1);
    for (const pad of pads) (pad.press('north'), pad.setAxis('leftX', 0.4));
    input.update();
    expect([0, 1].map((player) => [input.held('jump', player), input.value('move', player) > 0])).toEqual([
      [false, true],
      [true, false],
    ]);
    expect([input.getBindings(1), input.getResponse('move', 0).deadZone]).toEqual([saved, 0.15]);
  });

  it("are not taken from everyone's, which would lose some", async () => {
    const { input, saved } = await changeOnSeatZero();
    expect(() => input.setBindings(input.getBindings(), 0)).toThrow(/saved must be one player's/);
    expect(() => input.setBindings({ ...saved, actions: { jump: ['nonsense'] } }, 0)).toThrow(/saved.actions.jump/);
    expect(input.getBindings(0)).toEqual(saved);
  });

  it("are dropped with everyone's by resetBindings with no player", async () => {
    const { input, pads } = await changeOnSeatZero();
    input.setResponse('move', { invert: 'y' });
    input.resetBindings();
    pads[0].press('south');
    input.update();
    expect([input.held('jump', 0), input.getBindings()]).toEqual([true, setUp(ACTIONS).input.getBindings()]);
  });
});

it('opens saved bindings of version 6 whole', () => {
  const saved = JSON.parse(readFileSync('test/fixtures/bindings-v6.json'));
  const { input, plug } = setUp({ pick: [], quit: [], move: [], look: [{ stick: 'right' }] });
  const pad = plug();
  input.setBindings(saved);
  for (const axis of ['leftX', 'rightX']) pad.setAxis(axis, 0.75);
  pad.press('south');
  input.update();
  expect(['pick', 'move', 'look'].map((action) => input.value(action))).toEqual([1, 0.5, expect.closeTo(0.375)]);
  expect(input.getBindings()).toMatchObject(saved);
});

describe('rebind on an action that has a chord', () => {
  function start(options) {
    const desk = setUp({ quit: [{ chord: ['select', 'start'] }] });
    const [pad, other] = [desk.plug(), desk.plug()];
    return { ...desk, pad, other, bound: desk.input.rebind('quit', options) };
  }

  it('takes the most that were held together, once all are let go', async () => {
    const { input, pad, other, bound } = start();
    pad.press('leftShoulder');
    tap(other, 'south');
    tap(pad, 'rightShoulder', 'north');
    tap(pad, 'west');
    expect(input.getBindings().actions.quit).toEqual([{ chord: ['select', 'start'] }]);
    pad.release('leftShoulder');
    expect(await bound).toEqual({ chord: ['leftShoulder', 'rightShoulder', 'north'] });
  });

  it('takes one control too, and a chord again after that', async () => {
    const { input, pad, bound } = start();
    tap(pad, 'home');
    const again = input.rebind('quit');
    tap(pad, 'south', 'east');
    expect([await bound, await again]).toEqual(['home', { chord: ['south', 'east'] }]);
  });

  it('takes keys, and ends on a control of cancelOn', async () => {
    const { input, frame, pad, bound } = start();
    frame('+ControlLeft', '+KeyQ', '-ControlLeft', '-KeyQ');
    const again = input.rebind('quit', { cancelOn: ['cancel'] });
    tap(pad, 'north', 'east');
    expect([await bound, await again]).toEqual([{ chord: [{ key: 'ControlLeft' }, { key: 'KeyQ' }] }, null]);
  });

  it('does not take an unplug for letting go', async () => {
    const { pad, other, bound } = start();
    pad.press('south');
    pad.disconnect();
    tap(other, 'west', 'north');
    expect(await bound).toEqual({ chord: ['west', 'north'] });
  });
});

describe("a pad's player lights", () => {
  function seatTwo(options) {
    const { input, plug, manager } = setUp(ACTIONS, options);
    const shown = [[], []];
    const pads = shown.map((log) => plug({ led: true }).on('player', (player) => log.push(player)));
    input.update();
    for (const pad of pads.toReversed()) tap(pad, 'south');
    return { input, manager, shown };
  }

  it('show its seat, until the game calls setPlayer', () => {
    const { input, manager, shown } = seatTwo({ players: 3 });
    manager.getHardware(0).setPlayer(7);
    input.seatPlayer(2, 1);
    for (const player of [1, 2]) input.releasePlayer(player);
    expect(shown).toEqual([
      [2, 7],
      [1, null, 3, null],
    ]);
  });

  it('are left alone without the option players', () => expect(seatTwo().shown).toEqual([[], []]));
});
