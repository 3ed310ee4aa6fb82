// The packed tarball, installed outside the checkout as a user would, for the guests to run.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { root } from '../support/environment.js';
import { bunPath, installTools, packBuild } from '../support/tools.js';
import { createPrefix, installForWindows, windowsNode } from '../wine/prefix.js';

/** Compiles one game with Bun, and with the recipe in the docs. The packages are then deleted, so that neither can use them. */
export function compileGames(folder) {
  const project = join(folder, 'compiled');
  cpSync(join(folder, 'shipped'), project, { recursive: true });
  cpSync(join(root, 'test/kernel/first-game.js'), join(project, 'game.js'));
  const [, recipe] = /## One executable.*?```sh\n(.*?)```/s.exec(
    readFileSync(join(root, 'docs/guides/shipping.md'), 'utf8'),
  );
  const PATH = [
    join(installTools('esbuild@0.25', 'postject@1.0.0-alpha.6'), '.bin'),
    dirname(bunPath()),
    process.env.PATH,
  ].join(':');
  const run = (script) =>
    execFileSync('bash', ['-ec', script], { cwd: project, env: { ...process.env, PATH }, stdio: 'pipe' });
  run('bun build --compile game.js && mv game bun-game');
  run(`npx() { "$@"; }\n${recipe}\nmv game node-game`);
  rmSync(join(project, 'node_modules'), { recursive: true });
}

/** Adds the project `windows`, with a Windows Node in it. */
export function prepareWine(folder) {
  const project = join(folder, 'windows');
  mkdirSync(project);
  installForWindows(
    project,
    join(
      folder,
      'packed',
      readdirSync(join(folder, 'packed')).find((name) => name.endsWith('.tgz')),
    ),
  );
  cpSync(windowsNode(), join(project, 'node.exe'));
  createPrefix();
}

/** Returns a folder with the projects `shipped`, and `bare`, whose package has lost its mapping data. */
export function installForGuests() {
  const folder = mkdtempSync(join(tmpdir(), 'gamepad-node-installed-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  const [packed, shipped, bare] = ['packed', 'shipped', 'bare'].map((name) => join(folder, name));
  for (const path of [packed, shipped]) mkdirSync(path);
  writeFileSync(join(shipped, 'package.json'), '{ "private": true }');
  const flags = ['--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund', '--loglevel=error'];
  execFileSync('npm', ['install', ...flags, '--prefix', shipped, packBuild(packed)], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  cpSync(shipped, bare, { recursive: true });
  for (const data of ['mappings.db', 'batocera'])
    rmSync(join(bare, 'node_modules/gamepad-node/dist', data), { recursive: true });
  return folder;
}
