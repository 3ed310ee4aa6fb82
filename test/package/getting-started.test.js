// The first page of the manual, as it stands in the installed tarball.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { scratchFolder } from '../support/environment.js';
import { openTerminal } from '../support/pty.js';
import { remoteHands } from '../support/remote-hands.js';
import { RAW } from '../support/sdl-pads.js';
import { packBuild } from '../support/tools.js';
import { env, SLOW, succeed, writeFiles } from './project.js';

it('goes from an empty folder to a game in which a pad moves, scores, rumbles and quits', SLOW, async () => {
  const folder = scratchFolder();
  const [, commands] = /```sh\n(.*?)```/s.exec(readFileSync('docs/getting-started.md', 'utf8'));
  await succeed(folder, ['bash', '-ec', commands.replace(/path\/to\S+/, packBuild(scratchFolder()))]);
  const project = join(folder, 'coins');
  const page = readFileSync(join(project, 'node_modules/gamepad-node/docs/getting-started.md'), 'utf8');
  writeFiles(project, { 'game.mjs': /```js title="game.mjs"\n(.*?)```/s.exec(page)[1] });

  // In the project, so that the pad and the game share one copy of koffi.
  for (const file of ['pad-server.js', 'sdl-pads.js']) cpSync(join('test/support', file), join(project, 'hands', file));
  writeFiles(project, { 'hands/package.json': '{ "type": "module" }' });
  const hands = remoteHands();
  hands.env.NODE_OPTIONS = '--import ./hands/pad-server.js';
  const terminal = openTerminal(process.execPath, ['game.mjs'], { cwd: project, env: { ...env, ...hands.env } });
  onTestFinished(() => terminal.child.kill('SIGKILL'));
  await expect.poll(terminal.text).toMatch(/^\.\.@\.+\$.*Coins: 0/ms);
  await hands.do(0, 'axis', RAW.leftX, 32767);
  await expect.poll(terminal.text).toMatch(/@$.*Coins: [1-9]/ms);
  expect(hands.commands[0]).toEqual(['rumble', 65535, 0]);
  await hands.do(0, 'button', RAW.start, true);
  expect((await terminal.ended).exitCode).toBe(0);
});
