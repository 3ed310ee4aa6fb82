/** `setup --platform`: the native files for a system that an application is built for. */
import type CrossSpawn from 'cross-spawn';
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { causeOf } from '../../../portable/util/text.js';
import { SDL_DOWNLOADS } from '../../system/advice.js';
import { BINARIES_FOLDER, loadModule, resolveModule, sdlFileName } from '../../system/load-module.js';
import { print } from '../output.js';
import { downloadSdl, pinningAdvice, replaceFolder } from './download-sdl.js';
import { platformsOf } from './library-format.js';

export const PLATFORMS = [...SDL_DOWNLOADS, 'win32-arm64', 'win32-ia32', 'linux-arm'].sort();

/** Through npm, which knows the user's registry and checks what it gets. Returns the package's folder. */
function installInto(scratch: string, name: string, version: string): string {
  const flags = ['--force', '--ignore-scripts', '--no-save', '--no-audit', '--no-fund', '--loglevel=error'];
  const { status, error, stderr } = (loadModule('cross-spawn') as typeof CrossSpawn).sync(
    'npm',
    ['install', ...flags, '--prefix', scratch, `${name}@${version}`],
    { encoding: 'utf8' },
  );
  if (status !== 0) throw new Error(`npm did not get ${name} (${causeOf(error ?? stderr.replace(/\s+/g, ' '))})`);
  return join(scratch, 'node_modules', name);
}

function copyKoffi(platform: string, target: string, scratch: string): string {
  const koffi = dirname(resolveModule('koffi'));
  const { version } = JSON.parse(readFileSync(join(koffi, 'package.json'), 'utf8')) as { version: string };
  const name = `@koromix/koffi-${platform}`;
  const source = existsSync(join(koffi, '..', name)) ? join(koffi, '..', name) : installInto(scratch, name, version);
  const [system, arch] = platform.split('-');
  const forMusl = join(source, `musl_${arch}/koffi.node`);
  copyFileSync(join(source, `${system}_${arch}/koffi.node`), join(target, 'koffi.node'));
  if (existsSync(forMusl)) copyFileSync(forMusl, join(target, 'koffi-musl.node'));
  copyFileSync(join(koffi, 'LICENSE.txt'), join(target, 'koffi-LICENSE.txt'));
  return version;
}

/** Returns what to tell the user. */
async function gather(
  platform: string,
  target: string,
  withSdl: boolean,
  pinned: readonly string[],
): Promise<string[]> {
  const scratch = mkdtempSync(join(tmpdir(), 'gamepad-node-'));
  try {
    mkdirSync(target, { recursive: true });
    const koffi = `koffi ${copyKoffi(platform, target, scratch)}`;
    if (!withSdl || !SDL_DOWNLOADS.includes(platform)) {
      const lack = platform.startsWith('darwin') ? ' On macOS it then needs node-hid in node_modules.' : '';
      return [
        `${target} has ${koffi}.`,
        `It has no SDL, so the application uses the system's or the native driver.${lack}`,
      ];
    }
    const hash = await downloadSdl(platform, join(scratch, 'sdl'), pinned).catch((error: unknown) => {
      throw new Error(`${causeOf(error)}. With --no-sdl the application ships without SDL`, { cause: error });
    });
    const library = sdlFileName(platform.split('-')[0]!);
    if (!existsSync(join(scratch, 'sdl', library))) throw new Error(`the download has no ${library}`);
    const platforms = platformsOf(readFileSync(join(scratch, 'sdl', library)));
    const instead = platforms.length > 0 ? `, but for ${platforms.join(' and ')}` : '';
    if (!platforms.includes(platform))
      throw new Error(`the download's ${library} is no library for ${platform}${instead}`);
    copyFileSync(join(scratch, 'sdl', library), join(target, library));
    return [`${target} has ${koffi} and ${library}.`, ...(pinned.length > 0 ? [] : [pinningAdvice(hash)])];
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

export async function gatherBinaries(
  platforms: readonly string[],
  withSdl: boolean,
  pinned: readonly string[],
): Promise<void> {
  for (const platform of platforms) {
    const target = resolve(BINARIES_FOLDER, platform);
    try {
      print(...(await replaceFolder(target, () => gather(platform, target, withSdl, pinned))));
    } catch (error) {
      throw new Error(`Nothing was changed for ${platform}: ${causeOf(error)}.`, { cause: error });
    }
  }
  print(`Ship ${BINARIES_FOLDER} beside the application's code, or in a folder above it.`);
}
