// What Wine needs on disk, on the host and in the kernel guest.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../support/environment.js';
import { nodeOf } from '../support/tools.js';

const cache = join(root, '.cache/wine');

/** The tests' own settings name Unix paths, and hide every pad. */
export const base = {
  PATH: process.env.PATH,
  HOME: cache,
  LANG: 'C.UTF-8',
  NO_COLOR: '1',
  WINEPREFIX: join(cache, 'prefix'),
  WINEDEBUG: '-all',
  WINEDLLOVERRIDES: 'mscoree,mshtml=',
};

export const wineserver = (flag, env = base) =>
  execFileSync('sh', ['-c', `wineserver ${flag} || true`], { env, stdio: 'ignore' });

export function stopWine() {
  wineserver('-k');
  wineserver('-w');
}

export function createPrefix() {
  if (existsSync(base.WINEPREFIX)) return;
  mkdirSync(cache, { recursive: true });
  execFileSync('wine', ['winecfg', '-v', 'win10'], { env: base, stdio: 'ignore' });
  stopWine();
}

export const windowsNode = () => nodeOf(20, 'windows');

export const FOR_WINDOWS = [
  '--ignore-scripts',
  '--os=win32',
  '--cpu=x64',
  '--prefer-offline',
  '--no-audit',
  '--loglevel=error',
];

export function installForWindows(project, tarball) {
  writeFileSync(join(project, 'package.json'), '{ "private": true }');
  execFileSync('npm', ['install', ...FOR_WINDOWS, tarball], { cwd: project });
}
