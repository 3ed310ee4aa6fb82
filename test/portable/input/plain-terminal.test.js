// A terminal that reports no releases.
import { PassThrough } from 'node:stream';
import { createInput, emulateKeys } from 'gamepad-node/input';
import { createVirtualGamepad } from 'gamepad-node/virtual';
import { beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import { openManager } from '../../support/managers.js';

const [DOWN, LEFT, RIGHT] = ['\x1b[B', '\x1b[D', '\x1b[C'];
const ACTIONS = {
  jump: [{ key: 'Space' }],
  back: [{ key: 'Escape' }],
  down: [{ key: 'ArrowDown' }],
  move: [{ keys: { up: 'ArrowUp', down: 'ArrowDown', left: 'ArrowLeft', right: 'ArrowRight' } }],
  aim: [{ keys: { up: 'KeyI', down: 'KeyK', left: 'KeyJ', right: 'KeyL' } }],
};

beforeEach(() => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  return () => vi.useRealTimers();
});

/** Types each [text, milliseconds until the next], with a frame every 10 ms. Returns what `ask` gave in each frame. */
function play(steps, ask) {
  const keyboard = new PassThrough();
  const input = createInput({ actions: ACTIONS, manager: openManager({ driver: 'none' }), keyboard });
  onTestFinished(() => input.close());
  const answers = [];
  for (const [text, time] of steps) {
    if (text) keyboard.emit('data', Buffer.from(text));
    for (let passed = 0; passed < time; passed += 10) {
      input.update(answers.length * 10);
      answers.push(ask(input));
      vi.advanceTimersByTime(10);
    }
  }
  return answers;
}

const total = (steps, ask) => play([...steps, ['', 1500]], ask).reduce((sum, answer) => sum + answer, 0);
const jumps = (input) => input.pressCount('jump');
const times = (count, step) => Array(count).fill(step);

it.for([120, 170, 250, 500, 800])('ten taps %d ms apart are ten presses', (gap) => {
  expect(total(times(10, [' ', gap]), jumps)).toBe(10);
});

it.for([
  [250, 30],
  [500, 30],
  [500, 90],
  [660, 40],
])('a key that repeats after %d ms, every %d, is one press', ([delay, gap]) => {
  const steps = [[' ', delay], ...times(10, [' ', gap]), [' ', 130], ...times(10, [' ', gap])];
  expect([total(steps, jumps), play(steps, (input) => input.held('jump')).includes(false)]).toEqual([1, false]);
});

it.for([
  ['a key', (input) => input.repeated('down')],
  ['a vector', (input) => input.repeatedDirection('move') === 'down'],
])('a menu on %s moves one row for a tap, and goes on while the key is held', ([, step]) => {
  expect([total([[DOWN, 10]], step), total([[DOWN, 500], ...times(30, [DOWN, 30])], step)]).toEqual([1, 12]);
});

it.for([
  ['move', LEFT, RIGHT],
  ['aim', 'j', 'l'],
])('on "%s", left and then right is right at once, and never left again', ([action, left, right]) => {
  const xs = play(
    [
      [left, 50],
      [right, 1000],
    ],
    (input) => input.vector(action).x,
  );
  expect([xs[4], xs[5], xs.slice(5).includes(-1)]).toEqual([-1, 1, false]);
});

it('a sequence that is split after ESC is its key, and ESC alone is Escape', () => {
  const pressed = (steps) => play(steps, (input) => ['back', 'down'].filter((it) => input.justPressed(it))).flat();
  expect([
    pressed([
      ['\x1b', 100],
      ['[B', 500],
    ]),
    pressed([['\x1b', 500]]),
  ]).toEqual([['down'], ['back']]);
});

it.for([
  [
    'marked',
    [
      ['\x1b[200~ \x1b[B', 50],
      [' \x1b[2', 50],
      ['01~', 50],
    ],
  ],
  ['unmarked', [['some pasted text', 50]]],
  ['cut short', [['\x1b[200~ ', 1100]]],
])('pasted text that is %s triggers nothing, and keys work after it', ([, steps]) => {
  expect(total([...steps, [' ', 10]], (input) => jumps(input) + input.pressCount('down'))).toBe(1);
});

it.for([
  [['ArrowDown'], '\x1b[B'],
  [['Enter'], '\r'],
  [['PageUp'], '\x1b[5~'],
  [['F1'], '\x1bOP'],
  [['KeyA', 'ShiftLeft'], 'A'],
  [['Tab', 'ShiftLeft'], '\x1b[Z'],
  [['KeyC', 'ControlLeft'], '\x03'],
  [['ArrowLeft', 'ControlLeft'], '\x1b[1;5D'],
  [['KeyB', 'AltLeft'], '\x1bb'],
])('emulateKeys gives a stream the bytes of %j', async ([[key, modifier = 'CapsLock'], bytes]) => {
  const [manager, target] = [openManager({ driver: 'none' }), new PassThrough()];
  const pad = createVirtualGamepad({ manager });
  emulateKeys({ south: key, east: modifier }, { manager, target });
  for (const name of ['east', 'south']) pad.press(name);
  pad.disconnect();
  await Promise.resolve();
  expect(String(target.read())).toBe(bytes);
});
