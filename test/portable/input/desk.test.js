// Keyboard and mouse as bindings.
import { readFileSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import fc from 'fast-check';
import { createInput } from 'gamepad-node/input';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { TerminalParser } from '../../../src/portable/input/keyboard/terminal-keys.ts';
import { setUpDesk as setUp, WASD } from '../../support/desk.js';

const edges = (input, action, player) =>
  ['held', 'justPressed', 'justReleased'].filter((it) => input[it](action, player)).join();

describe('keys', () => {
  it('work with no pad, count a tap between two updates, and ignore auto-repeat', () => {
    const { frame, send } = setUp({ jump: ['south', { key: 'Space' }] });
    expect(edges(frame('+Space', '-Space'), 'jump')).toBe('justPressed,justReleased');
    expect(edges(frame('+Space'), 'jump', 0)).toBe('held,justPressed');
    send('keydown', { code: 'Space', repeat: true });
    expect(edges(frame(), 'jump')).toBe('held');
    send('blur');
    send('keydown', { code: 'Space', repeat: true });
    expect(edges(frame(), 'jump')).toBe('justReleased');
  });

  it('make a vector of four, by the rule for opposites', () => {
    const { frame } = setUp({ move: [{ stick: 'left' }, WASD] }, { opposites: 'last' });
    expect(frame('+KeyW', '+KeyD').vector('move')).toMatchObject({
      x: Math.SQRT1_2,
      y: -Math.SQRT1_2,
      direction: 'upRight',
    });
    expect(frame('-KeyW', '+KeyA').vector('move')).toMatchObject({ x: -1, y: 0 });
  });

  it('make chords with the mouse and a pad', () => {
    const { frame, send, plug } = setUp({ special: [{ chord: [{ key: 'ShiftLeft' }, { mouse: 'right' }, 'north'] }] });
    plug().press('north');
    expect(frame('+ShiftLeft').held('special')).toBe(false);
    send('mousedown', { button: 2 });
    expect(frame().held('special')).toBe(true);
  });

  it('are released by pause() and close(), which also stops listening', () => {
    const { input, frame } = setUp({ jump: [{ key: 'Space' }] });
    frame('+Space').pause();
    expect(frame().held('jump')).toBe(false);
    input.resume();
    expect(frame().held('jump')).toBe(true);
    input.close();
    expect([frame().held('jump'), frame('-Space', '+Space').held('jump')]).toEqual([false, false]);
  });

  it.for([
    [
      { actions: { jump: [{ key: 'space' }] } },
      'jump[0].key must be a KeyboardEvent.code such as "Space" or "KeyW", not "space"',
    ],
    [{ actions: { jump: [{ mouse: 0 }] } }, 'jump[0].mouse must be one of left'],
    [{ actions: { move: [{ keys: { up: 'KeyW' } }] } }, 'move[0].keys.down must be'],
    [{ actions: {}, keyboard: {} }, 'option keyboard must be an EventTarget'],
  ])('name what is wrong: %#', ([options, message]) => {
    expect(() => createInput(options)).toThrow(message);
  });
});

it('the wheel and movement last for one update', () => {
  const { frame, send } = setUp({ zoom: [{ wheel: 'up' }], look: [{ mouse: 'move' }] });
  for (const deltaY of [-100, -100, 100]) send('wheel', { deltaX: 0, deltaY });
  for (const movementX of [10, 30]) send('mousemove', { movementX, movementY: -5 });
  const read = (input) => [
    input.pressCount('zoom'),
    input.value('zoom'),
    input.vector('look').x,
    input.vector('look').y,
  ];
  expect([read(frame()), read(frame())]).toEqual([
    [2, 1, 2, -0.5],
    [0, 0, 0, 0],
  ]);
});

it('an extra axis is a binding, and a lever that rests at an end is not captured', async () => {
  const { input, frame, plug } = setUp({ throttle: ['extraAxis1'], fire: ['south'] }, { deadZone: 0 });
  const pad = plug({ extraAxes: ['extraAxis1', 'extraAxis2'] });
  pad.setAxis('extraAxis1', -1);
  expect(frame().value('throttle')).toBe(-1);
  const rebound = input.rebind('fire');
  pad.setAxis('extraAxis2', 1);
  expect(await rebound).toBe('extraAxis2+');
});

it('says which device was used last, and not for drift', () => {
  const { input, frame, send, plug } = setUp({ jump: ['south'] });
  const pad = plug();
  const steps = [
    () => {},
    () => frame('+KeyQ'),
    () => pad.setAxis('leftX', 0.1),
    () => pad.press('east'),
    () => send('mousemove', { movementX: 1 }),
    () => send('mousedown', { button: 0 }),
  ];
  expect(steps.map((step) => (step(), input.lastDevice(0)))).toEqual([
    null,
    'keyboard',
    'keyboard',
    'gamepad',
    'gamepad',
    'mouse',
  ]);
});

describe('players', () => {
  it('join with the keyboard as with a pad', () => {
    const { input, frame, plug } = setUp({ jump: ['south', { key: 'Space' }] }, { players: 2 });
    plug().press('south');
    frame('+Space');
    expect([input.justConnected(1), input.held('jump', 1), input.gamepadIndex(1)]).toEqual([true, false, null]);
    expect([0, 1].map((player) => frame('-Space', '+Space').justPressed('jump', player))).toEqual([false, true]);
    input.releasePlayer(1);
    expect(edges(frame(), 'jump', 1) + input.justDisconnected(1)).toBe('justReleasedtrue');
  });

  it('share one keyboard through bindings of their own', async () => {
    const { input, frame } = setUp({ jump: [{ key: 'Space' }] });
    const rebound = input.rebind('jump', { player: 1, add: true });
    frame('+Enter', '-Enter');
    await rebound;
    const who = (key) => [0, 1].filter((player) => frame(`+${key}`, `-${key}`).justPressed('jump', player));
    expect([who('Space'), who('Enter')]).toEqual([[0], [1]]);
  });

  it.for([
    [WASD, 'keyboard'],
    [{ chord: ['south', { key: 'KeyA' }] }, 'keyboard'],
    [{ wheel: 'left' }, null],
  ])('own the controls in %j, and no other of the same name', ([binding, used]) => {
    const { input, frame, send } = setUp({ fire: [{ mouse: 'left' }], own: { bindings: [binding], player: 1 } });
    frame('+KeyA');
    send('mousedown', { button: 0 });
    expect([input.lastDevice(0), input.lastDevice(1)]).toEqual(['mouse', used]);
  });
});

describe('rebinding', () => {
  it('takes a key, which does not count until it is pressed again', async () => {
    const { input, frame } = setUp({ jump: ['south', { key: 'Space' }] });
    const rebound = input.rebind('jump', { device: 'keyboard' });
    expect([frame('+KeyJ').held('jump'), await rebound]).toEqual([false, { key: 'KeyJ' }]);
    expect([input.getBindings().actions.jump, frame('-KeyJ', '+KeyJ').held('jump')]).toEqual([
      ['south', { key: 'KeyJ' }],
      true,
    ]);
  });

  it('takes four keys for a direction', async () => {
    const { input, frame } = setUp({ move: ['dpad'] });
    const rebound = input.rebind('move');
    frame('+KeyW', '-KeyW', '+KeyW', '+KeyS', '+KeyA', '+KeyD');
    expect(await rebound).toEqual(WASD);
  });

  it.for([1, 2])('opens bindings of version %d whole', (version) => {
    const saved = JSON.parse(readFileSync(`test/fixtures/bindings-v${version}.json`));
    const { input } = setUp({ jump: ['east'] });
    input.setBindings(saved);
    expect(input.getBindings()).toEqual({ ...saved, version: 6 });
  });
});

describe('a terminal', () => {
  function openStream(options) {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => vi.useRealTimers());
    const keyboard = new PassThrough();
    const actions = {
      jump: [{ key: 'Space' }],
      up: [{ key: 'ArrowUp' }, { key: 'KeyW' }],
      fire: [{ mouse: 'left' }, { wheel: 'down' }],
    };
    const { input } = setUp(actions, {
      keyboard,
      terminalOutput: options?.output,
      ...(options?.withMouse && { mouse: keyboard }),
    });
    /** Types, lets time pass, and runs a frame. */
    return (text, time = 0) => {
      keyboard.emit('data', Buffer.from(text));
      vi.advanceTimersByTime(time);
      input.update();
      return input;
    };
  }

  it('holds a key for the time-out, and takes no repeat for a press', () => {
    const type = openStream();
    const steps = [
      [' ', 660],
      [' ', 40],
      [' ', 149],
      ['', 1],
      ['\x1b[A', 699],
      ['', 1],
    ];
    expect(steps.map((step, at) => edges(type(...step), at < 4 ? 'jump' : 'up'))).toEqual([
      'held,justPressed',
      'held',
      'held',
      'justReleased',
      'held,justPressed',
      'justReleased',
    ]);
  });

  it("has real releases in the kitty protocol, and goes by a key's place", () => {
    const type = openStream();
    // A Russian layout's key where W is.
    const steps = ['\x1b[?15u\x1b[1094::119u', '\x1b[1094::119;1:2u', '\x1b[1094::119;1:3u', '\x1b[A', '\x1b[O'];
    expect(steps.map((text) => edges(type(text, 5000), 'up'))).toEqual([
      'held,justPressed',
      'held',
      'justReleased',
      'held,justPressed',
      'justReleased',
    ]);
  });

  it('lets go of pasted text, which has no releases in the kitty protocol either', () => {
    const type = openStream();
    expect([type('\x1b[?15uw', 699).held('up'), type('', 1).held('up')]).toEqual([true, false]);
  });

  it.for([
    ['\x1b[?15u', true],
    ['\x1b[?0u', false],
  ])('asks about a key that is overdue, and on the answer %j holds it: %s', ([answer, isHeld]) => {
    const written = [];
    const type = openStream({ output: { write: (text) => written.push(text) } });
    type('\x1b[?15u\x1b[A', 700);
    expect([written.slice(1), type(answer).held('up')]).toEqual([['\x1b[?u'], isHeld]);
  });

  it('reports the mouse when asked to', () => {
    const type = openStream({ withMouse: true });
    expect(['\x1b[<0;3;4M', '\x1b[<0;3;4m', '\x1b[<65;3;4M'].map((text) => type(text).held('fire'))).toEqual([
      true,
      false,
      true,
    ]);
  });

  it('reads a sequence the same wherever a chunk ends inside it, and anything at all without throwing', () => {
    const text = '\x1b[57441;2:3u\x1b[15~\x1bOP!\x1b[1;5C';
    const parse = (chunks) =>
      chunks.flatMap(TerminalParser.prototype.parse.bind(new TerminalParser())).map(({ code }) => code);
    for (const at of [...text].keys()) {
      expect(parse([text.slice(0, at), text.slice(at)])).toEqual(['ShiftLeft', 'F5', 'F1', 'Digit1', 'ArrowRight']);
    }
    const noise = fc.string({ unit: fc.constantFrom(...'\x1b[O<?;:019u~MRé😀') });
    fc.assert(
      fc.property(fc.array(noise), (chunks) => Array.isArray(parse(chunks))),
      { seed: 1 },
    );
  });
});
