/** Commands to suggest, for the package manager and the system in use. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Command, getUserAgent, LOCKS, resolveCommand } from 'package-manager-detector';
import { ownFile, sdlFileName, THIS_PLATFORM } from './load-module.js';
import { exists } from './permissions.js';

export const KMAMAL_VERSION = '0.11.13';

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

/** Its `detect` is asynchronous, and advice goes into errors that are thrown at once. */
function commandFor(purpose: Command, words: string[]): string {
  const [project = ''] = ownFile.split(/[/\\]node_modules[/\\]/);
  const locked = Object.entries(LOCKS).find(([file]) => exists(join(project, file)))?.[1];
  const { command, args } = resolveCommand(locked ?? getUserAgent() ?? 'npm', purpose, words)!;
  return `"${[command, ...args].join(' ')}"`;
}

/** One of our own commands, in quotes. */
export const ourCommand = (words: string): string => commandFor('execute-local', ['gamepad-node', words]);

export const addCommand = (name: string): string => commandFor('add', ['--ignore-scripts', name]);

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

const BY_DEFAULT = 'The direct driver then reads it, which is the default outside a worker.';

/** With `--force`, since the system may have an older one that loads. */
export function newerSdlAdvice(): string {
  if (!canDownloadSdl()) return `${sdlAdvice()} ${BY_DEFAULT}`;
  return `${process.env.GAMEPAD_NODE_SDL ? 'Unset GAMEPAD_NODE_SDL. ' : ''}Run ${ourCommand('setup --force')}. ${BY_DEFAULT}`;
}

/** The variable is needed since the package's own SDL 2 comes before the system's. */
export function sdl3Advice(): string {
  const file = sdlFileName(process.platform);
  const source = {
    darwin: 'with "brew install sdl2-compat libusb"',
    win32: 'from https://github.com/libsdl-org, with libusb-1.0.dll, all in one folder',
  }[process.platform as string];
  return (
    `Install SDL 3.4 or later and sdl2-compat ${source ?? 'from your distribution, built with libusb'}, ` +
    `and set GAMEPAD_NODE_SDL to the path of sdl2-compat's ${file}. ${BY_DEFAULT}`
  );
}
