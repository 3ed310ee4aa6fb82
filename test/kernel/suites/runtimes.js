import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parseLines, start } from '../../support/processes.js';
import { otherRuntimes } from '../../support/tools.js';
import { XBOX_360 } from '../devices.js';
import { plug, until } from '../rig.js';

for (const [name, [command, ...args]] of Object.entries(otherRuntimes())) {
  test(`${name} reads a pad with no SDL, rumbles it and exits`, async (t) => {
    const device = await plug(t, XBOX_360);
    const { child, output, ended } = start(command, [...args, 'test/kernel/first-game.js'], { timeout: 180_000 });
    t.after(() => child.kill('SIGKILL'));
    await until(() => output, { stdout: '"SDL_GameControllerDB"\n', stderr: '' });
    device.report(['key', 304, 1]);
    const { stdout, stderr, status } = await ended;
    assert.deepEqual([parseLines(stdout)[1], stderr, status], [['native', 'south', true, true], '', 0]);
    await until(
      () => device.effects,
      [
        [65535, 65535],
        [0, 0],
      ],
    );
  });
}
