import { createHash } from 'node:crypto';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { Module } from 'node:module';
import { join } from 'node:path';
import { causeOf } from '../../../portable/checks/text.js';
import { addCommand, KMAMAL_VERSION } from '../../system/advice.js';
import { resolveModule } from '../../system/load-module.js';

const DOWNLOAD_TIME_LIMIT = 5 * 60_000;

/** The parts of @kmamal/sdl's install script that are used. It would unpack unchecked, and compile SDL where that fails. */
interface Installer {
  './scripts/util/common.js': { owner: string; repo: string; version: string };
  './scripts/util/fetch.js': { fetch(url: string, options: object): Promise<{ buffer(): Promise<Buffer> }> };
  tar: { extract(options: { file: string; cwd: string; sync: true; strict: true }): void };
}

export function kmamalFolder(): string {
  try {
    return join(resolveModule('@kmamal/sdl'), '../../..');
  } catch (error) {
    const command = addCommand(`@kmamal/sdl@${KMAMAL_VERSION}`);
    throw new Error(`@kmamal/sdl is not installed. Run ${command} and try again`, { cause: error });
  }
}

/** Unpacks @kmamal/sdl's binaries for a platform into a new folder, and returns the archive's SHA-256. */
export async function downloadSdl(platform: string, target: string, pinned: readonly string[]): Promise<string> {
  const load = Module.createRequire(join(kmamalFolder(), 'package.json')) as <Name extends keyof Installer>(
    name: Name,
  ) => Installer[Name];
  const { owner, repo, version } = load('./scripts/util/common.js');
  const assetName = `sdl.node-v${version}-${platform}.tar.gz`;
  const archive = await load('./scripts/util/fetch.js')
    .fetch(`https://github.com/${owner}/${repo}/releases/download/v${version}/${assetName}`, {
      signal: AbortSignal.timeout(DOWNLOAD_TIME_LIMIT),
    })
    .then((response) => response.buffer())
    .catch((error: unknown) => Promise.reject(new Error(`the download failed (${causeOf(error)})`)));
  const hash = createHash('sha256').update(archive).digest('hex');
  if (pinned.length > 0 && !pinned.some((it) => it.toLowerCase() === hash))
    throw new Error(`${assetName} has the SHA-256 ${hash}, not ${pinned.join(' or ')}`);
  const file = join(target, assetName);
  mkdirSync(target);
  writeFileSync(file, archive);
  load('tar').extract({ file, cwd: target, sync: true, strict: true });
  rmSync(file);
  return hash;
}

export const pinningAdvice = (hash: string): string =>
  `The download was checked against no hash. To pin it, add --sha256 ${hash}`;
