import { installNavigatorShim, uninstallNavigatorShim } from 'gamepad-node';
import { emulateKeys } from 'gamepad-node/input';
import { createVirtualGamepad } from 'gamepad-node/virtual';
import { expect, it, onTestFinished, vi } from 'vitest';
import { nextTurn, openManager } from '../../support/managers.js';

function listen(target) {
  const log = [];
  for (const type of ['keydown', 'keyup'])
    target.addEventListener(type, ({ key, code, repeat }) =>
      log.push(`${type} ${code} "${key}"${repeat ? ' again' : ''}`),
    );
  return log;
}

function setUp(keys, options) {
  const manager = openManager({ driver: 'none' });
  const target = new EventTarget();
  const log = listen(target);
  const emulation = emulateKeys(keys, { manager, target, ...options });
  onTestFinished(() => emulation.close());
  const plug = () => createVirtualGamepad({ manager });
  return { manager, emulation, plug, pad: plug(), heard: () => nextTurn().then(() => log.splice(0)) };
}

it('sends each press and release, with key and code', async () => {
  const { pad, heard } = setUp({ south: 'Space', east: 'KeyA', west: 'ShiftLeft' });
  for (const value of [1, 0]) pad.setButton('south', value);
  for (const name of ['west', 'east']) pad.press(name);
  expect(await heard()).toEqual([
    'keydown Space " "',
    'keyup Space " "',
    'keydown ShiftLeft "Shift"',
    'keydown KeyA "A"',
  ]);
});

it('holds a key for as long as any control or pad does, and does not flicker at the threshold', async () => {
  const { pad, plug, heard } = setUp({ 'leftY-': 'ArrowUp', dpadUp: 'ArrowUp' });
  for (const value of [-0.5, -0.45, -0.55]) pad.setAxis('leftY', value);
  const other = plug();
  other.press('dpadUp');
  pad.setAxis('leftY', 0);
  expect(await heard()).toEqual(['keydown ArrowUp "ArrowUp"']);
  other.release('dpadUp');
  expect(await heard()).toEqual(['keyup ArrowUp "ArrowUp"']);
});

it('repeats only when asked to', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => vi.useRealTimers());
  const rigs = [false, { delay: 200, interval: 50 }].map((repeat) => setUp({ south: 'Enter' }, { repeat }));
  for (const { pad, heard } of rigs) (pad.press('south'), await heard());
  vi.advanceTimersByTime(260);
  for (const { pad, manager } of rigs) (pad.release('south'), manager.getGamepads());
  vi.advanceTimersByTime(1000);
  const [up, again] = ['keyup Enter "Enter"', 'keydown Enter "Enter" again'];
  expect(await Promise.all(rigs.map(({ heard }) => heard()))).toEqual([[up], [again, again, up]]);
});

it.for([
  ['a disconnect', ({ pad }) => pad.disconnect()],
  ['pause()', ({ emulation }) => emulation.pause()],
  ['close()', ({ emulation }) => emulation.close()],
  ["the manager's pause()", ({ manager }) => manager.pause()],
  ["the manager's close()", ({ manager }) => manager.close()],
])('releases every key on %s', async ([, interrupt]) => {
  const rig = setUp({ south: 'Enter' });
  rig.pad.press('south');
  interrupt(rig);
  expect(await rig.heard()).toEqual(['keydown Enter "Enter"', 'keyup Enter "Enter"']);
});

it('follows the shim, and goes to its window', async () => {
  onTestFinished(uninstallNavigatorShim);
  installNavigatorShim({ driver: 'none' });
  const log = listen(window);
  const emulation = emulateKeys({ south: 'Digit1' });
  const pad = createVirtualGamepad();
  pad.press('south');
  await expect.poll(() => log).toEqual(['keydown Digit1 "1"']);
  pad.disconnect();
  emulation.close();
});

it.for([
  [{ A: 'Enter' }, 'a control must be a button such as "south"'],
  [{ south: 'a' }, 'keys.south must be a KeyboardEvent.code'],
  [{ south: 'KeyA' }, 'the option target is needed'],
])('names what is wrong with %j', ([keys, message]) => {
  expect(() => emulateKeys(keys)).toThrow(message);
});
