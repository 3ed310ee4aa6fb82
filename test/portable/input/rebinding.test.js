import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { setUpDesk as setUp, WASD } from '../../support/desk.js';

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
