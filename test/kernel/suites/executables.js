// A game as one file, alone in a folder.
import assert from 'node:assert/strict';
import { cpSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { test } from 'node:test';
import { parseLines, start } from '../../support/processes.js';
import { PADS, XBOX_360 } from '../devices.js';
import { installedProject, plug, until } from '../rig.js';

for (const name of ['bun-game', 'node-game']) {
  test(`${name} reads and rumbles a pad, and uses Batocera's entries where they lie beside it`, async (t) => {
    const cwd = mkdtempSync('/run/game-');
    t.after(() => rmSync(cwd, { recursive: true }));
    cpSync(`${installedProject('compiled')}/${name}`, `${cwd}/game`);
    const play = () => {
      const game = start(`${cwd}/game`, [], { cwd: '/', timeout: 180_000 });
      t.after(() => game.child.kill('SIGKILL'));
      return game;
    };
    const device = await plug(t, XBOX_360);
    const { output, ended } = play();
    await until(() => output, { stdout: '"SDL_GameControllerDB"\n', stderr: '' });
    device.report(['key', 304, 1]);
    const { stdout, stderr, status } = await ended;
    assert.deepEqual(
      [parseLines(stdout)[1], stderr, status, readdirSync(cwd)],
      [['native', 'south', true, true], '', 0, ['game']],
    );
    await until(() => device.effects[0], [65535, 65535]);
    await device.destroy();

    await plug(
      t,
      PADS.find(({ tier }) => tier === 'emulationstation'),
    );
    const without = play();
    await until(() => without.output, { stdout: '"evdev codes"\n', stderr: '' });
    cpSync(`${installedProject('shipped')}/node_modules/gamepad-node/dist/batocera`, `${cwd}/batocera`, {
      recursive: true,
    });
    const beside = play();
    await until(() => beside.output, { stdout: '"Batocera"\n', stderr: '' });
  });
}
