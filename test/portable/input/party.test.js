import { createInput } from 'gamepad-node/input';
import { createVirtualGamepad } from 'gamepad-node/virtual';
import { expect, it } from 'vitest';
import { setUpDesk } from '../../support/desk.js';
import { openManager } from '../../support/managers.js';
import { runProgram } from '../../support/processes.js';

const ACTIONS = { jump: { bindings: ['south'], context: 'play' }, pick: { bindings: ['south'], context: 'menu' } };

function setUp(count, options) {
  const desk = setUpDesk(ACTIONS, { players: 2, ...options });
  const pads = Array.from({ length: count }, (_, at) => desk.plug({ name: `Pad ${at}` }));
  const tap = (at, name = 'start') => {
    pads[at].press(name);
    pads[at].release(name);
    return desk.frame();
  };
  return { ...desk, pads, tap, seated: () => [0, 1].map((player) => desk.input.gamepadIndex(player)) };
}

it('only the named button joins, and none while the seats are locked', () => {
  const { input, tap, seated } = setUp(3, { joinOn: ['start'] });
  tap(0, 'south');
  tap(1);
  input.lockSeats();
  tap(2);
  expect(seated()).toEqual([1, null]);
  input.seatPlayer(1, 0);
  expect(seated()).toEqual([1, 0]);
});

it.for([
  [true, [2, 1]],
  [false, [null, 1]],
])(
  "with replaceLostPads %s, a spare pad takes a lost player's locked seat or does not",
  ([replaceLostPads, expected]) => {
    const { input, pads, tap, seated } = setUp(3, { replaceLostPads });
    [0, 1].forEach((at) => tap(at));
    input.lockSeats();
    pads[0].disconnect();
    tap(2);
    expect(seated()).toEqual(expected);
  },
);

it('tells leaving from a lost pad, and a keyboard from an empty seat', () => {
  const { input, frame, pads, tap } = setUp(2, { players: 4 });
  [0, 1].forEach((at) => tap(at));
  frame('+Space', '-Space');
  pads[0].disconnect();
  input.releasePlayer(1);
  frame();
  expect([0, 1, 2, 3].map((player) => [input.seat(player), input.justLeft(player)])).toEqual([
    ['lost', false],
    ['empty', true],
    ['keyboard', false],
    ['empty', false],
  ]);
});

it('two players rebind at once, and a seat can forget what its occupant chose', async () => {
  const { input, tap } = setUp(2);
  [0, 1].forEach((at) => tap(at));
  const waits = [0, 1].map((player) => input.rebind('jump', { player }));
  tap(1, 'north');
  expect(tap(1, 'north').justPressed('jump', 1)).toBe(true);
  tap(0, 'west');
  expect(await Promise.all(waits)).toEqual(['west', 'north']);
  input.releasePlayer(0, { resetBindings: true });
  input.releasePlayer(1);
  expect(input.getBindings().players).toEqual({ 1: { jump: ['north'] } });
});

it("a player's rebinding resolves null when the pad is lost or the manager closes, and the others play on", async () => {
  const manager = openManager({ driver: 'none' });
  const pads = [0, 1].map(() => createVirtualGamepad({ manager }));
  const input = createInput({ actions: ACTIONS, manager });
  const lost = input.rebind('jump', { player: 0 });
  pads[0].disconnect();
  expect(await lost).toBeNull();
  pads[1].press('south');
  input.update();
  expect(input.held('jump', 1)).toBe(true);
  const closed = input.rebind('jump', { player: 1 });
  manager.close();
  expect(await closed).toBeNull();
});

it('each player has their own contexts', () => {
  const { input, frame, pads, tap } = setUp(2);
  [0, 1].forEach((at) => tap(at));
  input.setContexts(['play']);
  input.setContexts(['menu'], 1);
  for (const pad of pads) pad.press('south');
  frame();
  expect([0, 1].map((player) => Object.keys(ACTIONS).filter((action) => input.held(action, player)))).toEqual([
    ['jump'],
    ['pick'],
  ]);
});

it('a context that no action has goes to the debug log', async () => {
  const { stderr, status } = await runProgram(
    `(await import('gamepad-node/input')).createInput({ actions: {} }).setContexts(['meun']);`,
    { env: { NODE_DEBUG: 'gamepad-node' } },
  );
  expect({ stderr, status }).toEqual({
    stderr: expect.stringContaining('no action has the context "meun"'),
    status: 0,
  });
});

it("rumbles a player's own pad", async () => {
  const { input, pads, tap } = setUp(2);
  tap(1);
  const shaken = [];
  pads.forEach((pad, at) => pad.on('rumble', ({ strongMagnitude }) => shaken.push({ at, strongMagnitude })));
  const effect = { duration: 5, strongMagnitude: 1 };
  expect([await input.rumble(0, effect), await input.rumble(1, effect)]).toEqual(['complete', null]);
  expect(shaken[0]).toEqual({ at: 1, strongMagnitude: 1 });
});
