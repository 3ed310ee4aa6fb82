import { createInput, emulateKeys } from 'gamepad-node/input';
import { describe, expect, it, onTestFinished } from 'vitest';
import { setUpDesk as setUp } from '../../support/desk.js';
import { nextTurn, openManager } from '../../support/managers.js';
import { attachPad, RAW } from '../../support/sdl-pads.js';

describe.for([false, true])('a tap, with chordsFirst %s,', (chordsFirst) => {
  const ACTIONS = {
    open: { bindings: ['select'], tap: true },
    details: { bindings: ['select'], hold: 200 },
    quit: [{ chord: ['select', 'start'] }],
    back: { bindings: ['east'], tap: true },
  };

  /** A number is an update at that time. Returns each action that fired. */
  function play(script) {
    const { input, plug, manager } = setUp(ACTIONS, { chordsFirst });
    const pad = plug();
    input.update(0);
    const others = { pause: () => manager.pause(), mute: () => input.pause(), unplug: () => pad.disconnect() };
    return script.split(' ').flatMap((word) => {
      if (/^[+-]/.test(word)) pad[word[0] === '+' ? 'press' : 'release'](word.slice(1));
      else if (word in others) others[word]();
      else
        return (
          input.update(Number(word)),
          Object.keys(ACTIONS).flatMap((name) => Array(input.pressCount(name)).fill(name))
        );
      return [];
    });
  }

  it.for([
    ['+select 10 100', []],
    ['+select 10 -select 100 110', ['open']],
    ['+select -select +select -select 10', ['open', 'open']],
    ['+select 10 220 -select 230', ['details']],
    ['+select 10 220 -select +select -select 230', ['details', 'open']],
    ['+select 10 +start 20 -start 30 -select 40 +select -select 50', ['quit', 'open']],
    ['+start +select -select -start 10', ['quit']],
    ['+east 10 -east 300', ['back']],
    ['+east 10 -east 320', []],
    ['+east 10 pause 20', []],
    ['+east 10 mute 20', []],
    ['+east 10 unplug 20', []],
  ])('on %s fires %j', ([script, fired]) => expect(play(script)).toEqual(fired));

  it('is no conflict with a hold, and cannot be one itself', () => {
    expect(setUp(ACTIONS, { chordsFirst }).input.conflicts()).toEqual([]);
    expect(() => setUp({ open: { bindings: [], tap: true, hold: 1 } })).toThrow(
      /actions.open.tap must be false beside hold/,
    );
  });
});

describe('confirm and cancel', () => {
  it.for([
    [{ family: 'nintendo' }, 'east', 'south', ['A', 'B']],
    [{ family: 'nintendo', vendorId: 0x057e, productId: 0x2019 }, 'south', 'east', ['A', 'B']],
    [{ family: 'playstation' }, 'south', 'east', ['Cross', 'Circle']],
    [{}, 'south', 'east', ['South', 'East']],
  ])('on %j are %s and %s', async ([model, confirm, cancel, labels]) => {
    const { input, plug, manager } = setUp(
      { yes: ['confirm'], no: ['cancel'], jump: [confirm] },
      { players: 1, joinOn: ['confirm'] },
    );
    const [pad, target, keys] = [plug(model), new EventTarget(), []];
    const emulation = emulateKeys({ confirm: 'Enter' }, { manager, target });
    onTestFinished(() => emulation.close());
    target.addEventListener('keydown', ({ code }) => keys.push(code));
    const afterTapOf = (button) => {
      input.update();
      pad.press(button);
      pad.release(button);
      input.update();
      return [input.seat(0), ...['yes', 'no'].filter((action) => input.justPressed(action))].join();
    };
    expect([cancel, confirm, confirm, cancel].map(afterTapOf)).toEqual([
      'empty',
      'gamepad',
      'gamepad,yes',
      'gamepad,no',
    ]);
    expect(['yes', 'no'].map((action) => input.prompt(action))).toEqual(
      ['confirm', 'cancel'].map((binding, at) => ({
        device: 'gamepad',
        binding,
        label: labels[at],
        family: model.family ?? null,
      })),
    );
    await nextTurn();
    expect([input.conflicts(0).map(({ actions }) => actions), keys]).toEqual([[['yes', 'jump']], ['Enter', 'Enter']]);
  });
});

describe('a stick that is held as its pad connects', () => {
  it.for(['not yet made', 'running', 'paused', 'under a manager that is paused'])(
    'to an input that is %s moves no menu until it has been let go, and the d-pad still does',
    (state) => {
      const manager = openManager({ driver: 'direct' });
      const create = () => createInput({ manager, actions: { cursor: [{ stick: 'left' }, 'dpad'] } });
      const early = state === 'not yet made' ? null : create();
      const paused = state === 'paused' ? early : state.includes('manager') ? manager : null;
      paused?.pause();
      const pad = attachPad({ held: { [RAW.leftY]: 32767 } });
      onTestFinished(pad.detach);
      manager.getGamepads();
      paused?.resume();
      const input = early ?? create();
      let time = 0;
      const steps = () => [0, 1, 2].map(() => (input.update((time += 500)), input.repeatedDirection('cursor')));
      expect([steps(), input.held('cursor')]).toEqual([[null, null, null], true]);
      pad.button(RAW.dpadUp, true);
      expect(steps()).toEqual(['up', 'up', 'up']);
      pad.button(RAW.dpadUp, false);
      expect(steps()).toEqual([null, null, null]);
      for (const value of [0, 32767]) pad.axes({ [RAW.leftY]: value });
      expect(steps()).toEqual(['down', 'down', 'down']);
    },
  );
});
