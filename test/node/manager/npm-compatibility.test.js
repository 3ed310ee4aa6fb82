import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as lib from 'gamepad-node';
import { createVirtualGamepad } from 'gamepad-node/virtual';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { scratchFolder } from '../../support/environment.js';
import { activeControls, collectWarnings, logEvents, nextTurn, openManager } from '../../support/managers.js';
import { attachPad, detachAll } from '../../support/sdl-pads.js';

afterEach(() => {
  lib.clearAdditionalControllerConfigs();
  lib.uninstallNavigatorShim();
  detachAll();
  vi.restoreAllMocks();
});

describe.runIf(process.platform === 'linux')('loadAdditionalControllerConfig', () => {
  /** A file in which the pad's first button has that name of EmulationStation's. */
  function fileWith(name, path = join(scratchFolder(), 'es_input.cfg')) {
    const entry = `<inputConfig type="joystick" deviceName="Test Pad"><input name="${name}" type="button" id="0" value="1"/></inputConfig>`;
    writeFileSync(path, `<inputList>${entry}</inputList>`);
    return path;
  }
  const plugAndPress = () => attachPad({ known: false, buttons: 12, axes: 4 }).button(0, true);

  it('applies to a manager that is made later, and resolves with the entries', async () => {
    plugAndPress();
    const entries = await lib.loadAdditionalControllerConfig(fileWith('start'));
    expect(entries).toEqual([
      { name: 'Test Pad', guid: null, inputs: [{ name: 'start', type: 'button', id: 0, value: 1, code: null }] },
    ]);
    expect(lib.getAdditionalControllerList()).toEqual(entries);
    expect(activeControls(lib.installNavigatorShim())).toEqual({ start: 1 });
  });

  it('applies to a connected pad at once, replaces a file that is loaded again, and is undone by clearing', async () => {
    plugAndPress();
    const manager = lib.installNavigatorShim();
    const before = activeControls(manager);
    const path = fileWith('start');
    await lib.loadAdditionalControllerConfig(path);
    expect(activeControls(manager)).toEqual({ start: 1 });
    await lib.loadAdditionalControllerConfig(fileWith('select', path));
    expect(activeControls(manager)).toEqual({ select: 1 });
    expect(lib.getAdditionalControllerList()).toHaveLength(1);
    lib.clearAdditionalControllerConfigs();
    expect(lib.getAdditionalControllerList()).toEqual([]);
    expect(activeControls(manager)).toEqual(before);
  });

  it('gives no entries for a missing file, and also a warning for one that cannot be read', async () => {
    const warnings = collectWarnings(openManager());
    expect(await lib.loadAdditionalControllerConfig(join(scratchFolder(), 'missing.cfg'))).toEqual([]);
    expect(await lib.loadAdditionalControllerConfig(scratchFolder())).toEqual([]);
    expect(warnings).toEqual([{ code: 'BAD_MAPPING', message: expect.stringContaining('EISDIR') }]);
    await expect(lib.loadAdditionalControllerConfig(5)).rejects.toThrow('path must be a string');
  });
});

it.for([null, undefined])('takes %s for no sdl', (sdl) => {
  expect(lib.installNavigatorShim({ sdl }).driver).toBe('direct');
});

it('refuses an sdl that is no module', () => {
  expect(() => openManager({ sdl: 'yes' })).toThrow('option sdl must be the module @kmamal/sdl');
});

it('keeps pads readable through the polling calls, and installs again after destroy()', () => {
  const pad = attachPad();
  const manager = lib.installNavigatorShim();
  const log = logEvents(manager, ['buttondown']);
  manager.startPolling(60);
  manager.stopPolling();
  pad.button(0, true);
  manager.poll();
  expect(log).toEqual(['buttondown 0 south']);
  expect(navigator.getGamepads()[0].guid).toBe(manager.describe(0).guid);
  manager.destroy();
  expect(navigator.getGamepads()).toEqual([]);
  expect(lib.installNavigatorShim()).not.toBe(manager);
  expect(navigator.getGamepads()[0].buttons[0].pressed).toBe(true);
});

describe("the methods of Node's emitter", () => {
  it('prepend, and list what was added', async () => {
    const manager = openManager({ driver: 'none' });
    const pad = createVirtualGamepad({ manager });
    const calls = [];
    const [first, second, third] = ['first', 'second', 'third'].map((name) => () => calls.push(name));
    manager.on('buttondown', third).prependOnceListener('buttondown', second).prependListener('buttondown', first);
    const raw = manager.rawListeners('buttondown');
    expect([raw[0], raw[1].listener, raw[2]]).toEqual([first, second, third]);
    for (const name of ['south', 'east']) pad.press(name);
    await nextTurn();
    expect(calls).toEqual(['first', 'second', 'third', 'first', 'third']);
    expect(manager.listeners('buttondown')).toEqual([first, third]);
  });

  it('warn once of more listeners than a limit that was set', async () => {
    const emitWarning = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    const manager = openManager({ driver: 'none' });
    expect(manager.setMaxListeners(2).getMaxListeners()).toBe(2);
    const counts = [1, 2, 3, 4].map(() => manager.on('warning', () => {}) && emitWarning.mock.calls.length);
    await nextTurn();
    expect(counts).toEqual([0, 0, 1, 1]);
  });
});

it('evens an odd count of axes with one that rests, and moves no index', () => {
  const manager = openManager({ driver: 'none' });
  createVirtualGamepad({ manager, extraAxes: ['extraAxis1'] }).setAxis('extraAxis1', 0.5);
  expect(manager.getGamepads()[0].axes).toEqual([0, 0, 0, 0, 0.5, 0]);
  expect(manager.describe(0).axes.slice(4)).toEqual(['extraAxis1', 'extraAxis2']);
});
