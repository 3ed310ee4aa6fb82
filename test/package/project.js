// A user's project outside the checkout, and a user's environment.
import { cpSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect } from 'vitest';
import { corpusFolder, root, scratchFolder } from '../support/environment.js';
import { run } from '../support/processes.js';
import { toolFile } from '../support/tools.js';

export const SLOW = { timeout: 900_000 };

/** First on the PATH. */
export const tools = scratchFolder();

/** What apt-get was asked for. The one on the PATH only writes that down. */
export const aptLog = join(tools, 'apt.log');
writeFileSync(join(tools, 'apt-get'), `#!/bin/sh\necho "$@" >> "${aptLog}"\n`, { mode: 0o755 });

export const WITHOUT_SDL = { GAMEPAD_NODE_SDL: '/nowhere' };

export const npmOf = (version) => toolFile(`npm@${version}`, 'bin/npm-cli.js');

/** A container that runs the tests has no /dev/input. */
export const ofThePackage = (problems) => problems.filter((problem) => !problem.startsWith('There is no /dev/input'));

/** As outside CI and outside npm. */
export const env = {
  ...Object.fromEntries(
    Object.keys(process.env)
      .filter((name) => /^(npm_|VITEST|CI$|NODE_ENV$)/.test(name))
      .map((name) => [name, undefined]),
  ),
  PATH: [tools, ...process.env.PATH.split(delimiter).filter((folder) => !folder.includes('node_modules'))].join(
    delimiter,
  ),
  NODE_OPTIONS: `--require ${JSON.stringify(join(root, 'test/package/offline.cjs'))}`,
  GAMEPAD_NODE_DB_SOURCES: corpusFolder,
};

export const attempt = (cwd, [command, ...args], extra) =>
  run(command, args, { cwd, env: { ...env, ...extra }, ...SLOW });

export async function succeed(...call) {
  const result = await attempt(...call);
  if (result.status !== 0)
    throw new Error(`${call[1].join(' ')} failed:\n${result.stdout.slice(-6000)}${result.stderr.slice(-6000)}`);
  return result;
}

export function newProject(files = {}) {
  const project = scratchFolder();
  writeFiles(project, { 'package.json': '{ "private": true }', ...files });
  cpSync('test/support/sdl-pads.js', join(project, 'sdl-pads.mjs'));
  return project;
}

export function writeFiles(project, files) {
  for (const [name, content] of Object.entries(files)) writeFileSync(join(project, name), content);
}

/** SDL does not know the second pad, so a missing database shows as a warning. */
const GAME = `
  import('./sdl-pads.mjs').then(({ attachPad }) => {
    const manager = installNavigatorShim();
    const pad = attachPad();
    attachPad({ known: false });
    window.addEventListener('gamepadconnected', () => pad.button(0, true), { once: true });
    manager.once('buttondown', async ({ gamepad, name }) => {
      const result = await gamepad.vibrationActuator.playEffect('dual-rumble', { duration: 20, strongMagnitude: 1 });
      console.log(JSON.stringify([name, navigator.getGamepads()[0].buttons[0].pressed, result, pad.commands]));
    });
  });`;

/** Plays through both module systems, on the machine's SDL. Resolves with what was printed as a warning. */
export async function play(project, runtime = [process.execPath]) {
  writeFiles(project, {
    'game.mjs': `import { installNavigatorShim } from 'gamepad-node';${GAME}`,
    'game.cjs': `const { installNavigatorShim } = require('gamepad-node');${GAME}`,
  });
  let warnings = '';
  for (const game of ['game.mjs', 'game.cjs']) {
    const { stdout, stderr } = await succeed(project, [...runtime, game]);
    expect(JSON.parse(stdout)).toEqual([
      'south',
      true,
      'complete',
      [
        ['rumble', 65535, 0],
        ['rumble', 0, 0],
      ],
    ]);
    warnings += stderr;
  }
  return warnings;
}
