/** Commands to suggest, for the package manager and the system in use. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ownFile } from './load-module.js';
import { exists } from './permissions.js';
import { THIS_PLATFORM } from './shipped-binaries.js';

const PACKAGE_MANAGERS = {
  npm: { run: 'npx', add: 'npm install --ignore-scripts' },
  pnpm: { run: 'pnpm exec', add: 'pnpm add --ignore-scripts' },
  yarn: { run: 'yarn', add: 'yarn add' },
  bun: { run: 'bunx', add: 'bun add --ignore-scripts' },
};

export const KMAMAL_VERSION = '0.11.13';

const LOCK_FILES = { pnpm: 'pnpm-lock.yaml', yarn: 'yarn.lock', bun: 'bun.lock' };

/** By the names in /etc/os-release. */
const SDL_PACKAGES: Record<string, string> = {
  debian: 'apt-get install libsdl2-2.0-0',
  fedora: 'dnf install SDL2',
  arch: 'pacman -S sdl2-compat',
  suse: 'zypper install libSDL2-2_0-0',
  alpine: 'apk add sdl2',
};

/** Where @kmamal/sdl has a binary to download. */
export const SDL_DOWNLOADS = ['linux-x64', 'linux-arm64', 'darwin-x64', 'darwin-arm64', 'win32-x64'];

function packageManager(): (typeof PACKAGE_MANAGERS)['npm'] {
  const [project = ''] = ownFile.split(/[/\\]node_modules[/\\]/);
  const name = Object.entries(LOCK_FILES).find(
    ([name, file]) => exists(join(project, file)) || process.env.npm_config_user_agent?.startsWith(name),
  )?.[0];
  return PACKAGE_MANAGERS[(name ?? 'npm') as 'npm'];
}

/** One of our own commands, in quotes. */
export function ourCommand(words: string): string {
  return `"${packageManager().run} gamepad-node ${words}"`;
}

export function addCommand(name: string): string {
  return `"${packageManager().add} ${name}"`;
}

function distributions(): string[] {
  const release = exists('/etc/os-release') ? readFileSync('/etc/os-release', 'utf8') : '';
  return [...release.matchAll(/^ID(?:_LIKE)?="?([^"\n]*)/gm)].flatMap(([, names]) => names!.split(' '));
}

/** Null where the system has no package of SDL2 that we know of. */
export function systemSdlCommand(): string | null {
  if (process.platform === 'darwin') return '"brew install sdl2"';
  if (process.platform === 'freebsd') return '"pkg install sdl2"';
  const name = process.platform === 'linux' && distributions().find((name) => name in SDL_PACKAGES);
  return name ? `"${process.getuid?.() === 0 ? '' : 'sudo '}${SDL_PACKAGES[name]}"` : null;
}

export function canDownloadSdl(): boolean {
  // Its Linux binaries need glibc.
  return SDL_DOWNLOADS.includes(THIS_PLATFORM) && !distributions().includes('alpine');
}

export function sdlAdvice(): string {
  const commands = [canDownloadSdl() && ourCommand('setup'), systemSdlCommand()].filter(Boolean).join(' or ');
  const library = 'set GAMEPAD_NODE_SDL to the path of a library from https://github.com/libsdl-org/SDL/releases';
  if (!commands) return `Install SDL2: ${library}.`;
  return `${process.env.GAMEPAD_NODE_SDL ? 'Correct or unset GAMEPAD_NODE_SDL. ' : ''}Install SDL2 with ${commands}.`;
}
