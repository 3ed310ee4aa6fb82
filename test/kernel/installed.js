// The packed tarball, installed outside the checkout as a user would, for the guests to run.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packBuild } from '../support/tools.js';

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
