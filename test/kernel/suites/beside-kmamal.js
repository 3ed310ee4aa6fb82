import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parseLines } from '../../support/processes.js';
import { SWITCH_PRO } from '../devices.js';
import { plug, startChild, until } from '../rig.js';

for (const when of ['before', 'after']) {
  test(`a game that imports @kmamal/sdl ${when} the shim loses nothing, and neither do we`, async (t) => {
    const load = `const sdl = (await import('@kmamal/sdl')).default;`;
    const program = startChild(
      t,
      `${when === 'before' ? load : ''} const manager = lib.installNavigatorShim(); ${when === 'after' ? load : ''}
      manager.on('buttondown', ({ name }) => print('ours ' + name)).on('gamepaddisconnected', () => print('ours gone'));
      sdl.joystick.on('deviceRemove', () => print('theirs gone')).on('deviceAdd', ({ device }) => {
        sdl.joystick.openDevice(device).on('buttonDown', ({ button }) => print('theirs ' + button));
        setTimeout(print, 10, 'open');
      });
      print('ready');`,
    );
    await until(() => program.output.stdout.includes('ready'));
    const device = await plug(t, SWITCH_PRO);
    await until(() => program.output.stdout.includes('open'));
    for (const value of [1, 0, 1]) device.report(['key', 304, value]);
    await until(() => program.output.stdout.split('theirs 0').length, 3);
    // Each side reads the node by itself, and the kernel drops what is unread when the pad goes.
    await until(() => program.output.stdout.split('ours south').length, 3);
    await device.destroy();
    await until(() => program.output.stdout.split('gone').length, 3);
    assert.deepEqual(parseLines(program.output.stdout).sort(), [
      'open',
      'ours gone',
      'ours south',
      'ours south',
      'ready',
      'theirs 0',
      'theirs 0',
      'theirs gone',
    ]);
  });
}
