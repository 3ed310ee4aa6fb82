import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { Module } from 'node:module';
import { join } from 'node:path';
import { causeOf, quote } from '../../../portable/checks/text.js';
import { addCommand, canDownloadSdl, KMAMAL_VERSION, sdlAdvice, systemSdlCommand } from '../../system/advice.js';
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
  } catch (error) {
    throw new Error(
      `@kmamal/sdl is not installed. Run ${addCommand(`@kmamal/sdl@${KMAMAL_VERSION}`)} and try again.${otherWay()}`,
      { cause: error },
    );
  }
}

/** The parts of @kmamal/sdl's install script that are used. It would unpack unchecked, and compile SDL where that fails. */
interface Installer {
  './scripts/util/common.js': { owner: string; repo: string; version: string; assetName: string };
  './scripts/util/fetch.js': { fetch(url: string, options: object): Promise<{ buffer(): Promise<Buffer> }> };
  tar: { extract(options: { file: string; cwd: string; sync: true; strict: true }): void };
}

/** Unpacks into `binaries`, and returns the archive's SHA-256. */
async function download(folder: string, binaries: string, pinned: string | undefined): Promise<string> {
  const load = Module.createRequire(join(folder, 'package.json')) as <Name extends keyof Installer>(
    name: Name,
  ) => Installer[Name];
  const { owner, repo, version, assetName } = load('./scripts/util/common.js');
  const archive = await load('./scripts/util/fetch.js')
    .fetch(`https://github.com/${owner}/${repo}/releases/download/v${version}/${assetName}`, {
      signal: AbortSignal.timeout(DOWNLOAD_TIME_LIMIT),
    })
    .then((response) => response.buffer())
    .catch((error: unknown) => Promise.reject(new Error(`the download failed (${causeOf(error)})`)));
  const hash = createHash('sha256').update(archive).digest('hex');
  if (pinned !== undefined && pinned.toLowerCase() !== hash)
    throw new Error(`${assetName} has the SHA-256 ${hash}, not ${pinned}`);
  const file = join(binaries, assetName);
  mkdirSync(binaries);
  writeFileSync(file, archive);
  load('tar').extract({ file, cwd: binaries, sync: true, strict: true });
  rmSync(file);
  return hash;
}

export async function setup({ sha256 }: { sha256?: string }): Promise<void> {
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
    const hash = await download(folder, binaries, sha256);
    const sdl = findWorkingSdl();
    if (!sdl) throw new Error('the library that was downloaded does not load here');
    rmSync(earlier, { recursive: true, force: true });
    print(`Downloaded SDL ${sdl.version} into ${binaries}, and it loads.`, 'Programs use it when they next start.');
    if (!sha256) print(`The download was checked against no hash. To pin it, add --sha256 ${hash}`);
  } catch (error) {
    rmSync(binaries, { recursive: true, force: true });
    if (existsSync(earlier)) renameSync(earlier, binaries);
    throw new Error(`Nothing was changed: ${causeOf(error)}.${otherWay()}`, { cause: error });
  }
}
