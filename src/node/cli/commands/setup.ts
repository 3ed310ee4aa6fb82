import { spawnSync } from 'node:child_process';
import { existsSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { causeOf, quote } from '../../../portable/checks/text.js';
import { KMAMAL_VERSION } from '../../drivers/sdl/kmamal-package.js';
import { addCommand, canDownloadSdl, sdlAdvice, systemSdlCommand } from '../../system/advice.js';
import { packageFolder, resolveModule } from '../../system/load-module.js';
import { print } from '../output.js';

const DOWNLOAD_TIME_LIMIT = 5 * 60_000;

/** In a process of its own, since a library that has loaded cannot be replaced. Null if there is none. */
function findWorkingSdl(): { version: string; path: string } | null {
  const command = [join(packageFolder(), 'bin/gamepad-node.cjs'), 'doctor', '--json', '--driver', 'direct'];
  const { stdout, status } = spawnSync(process.execPath, command, { encoding: 'utf8' });
  return status === 0 ? (JSON.parse(stdout) as { sdl: { version: string; path: string } | null }).sdl : null;
}

function otherWay(): string {
  const command = systemSdlCommand();
  return command ? ` The system's own SDL2 serves too: ${command}.` : '';
}

function findPackage(): string {
  try {
    return join(resolveModule('@kmamal/sdl'), '../../..');
  } catch {
    throw new Error(
      `@kmamal/sdl is not installed. Run ${addCommand(`@kmamal/sdl@${KMAMAL_VERSION}`)} and try again.${otherWay()}`,
    );
  }
}

/** Its install script would go on to compile SDL where the download fails, so only the download is run. */
function download(folder: string): void {
  const options = { cwd: join(folder, 'scripts'), encoding: 'utf8', timeout: DOWNLOAD_TIME_LIMIT } as const;
  const { status, stderr, error } = spawnSync(process.execPath, ['download-release.mjs'], options);
  if (status === 0) return;
  throw new Error(
    `the download failed (${error ? causeOf(error) : (/^\w*Error\b.*/m.exec(stderr)?.[0] ?? `status ${status}`)})`,
  );
}

export function setup(): void {
  const present = findWorkingSdl();
  if (present) return print(`SDL ${present.version} already loads, from ${present.path}. Nothing was changed.`);
  if (process.env.GAMEPAD_NODE_SDL)
    throw new Error(
      `GAMEPAD_NODE_SDL names ${quote(process.env.GAMEPAD_NODE_SDL)}, which does not load. Correct or unset it.`,
    );
  if (!canDownloadSdl()) throw new Error(`@kmamal/sdl has no download for this system. ${sdlAdvice()}`);

  const folder = findPackage();
  const binaries = join(folder, 'dist');
  const earlier = `${binaries}.${process.pid}`;
  if (existsSync(binaries)) renameSync(binaries, earlier);
  try {
    download(folder);
    const sdl = findWorkingSdl();
    if (!sdl) throw new Error('the library that was downloaded does not load here');
    rmSync(earlier, { recursive: true, force: true });
    print(`Downloaded SDL ${sdl.version} into ${binaries}, and it loads.`, 'Programs use it when they next start.');
  } catch (error) {
    rmSync(binaries, { recursive: true, force: true });
    if (existsSync(earlier)) renameSync(earlier, binaries);
    throw new Error(`Nothing was changed: ${causeOf(error)}.${otherWay()}`, { cause: error });
  }
}
