import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { causeOf } from '../../../portable/util/text.js';
import { download } from '../../files/download.js';
import { addCommand, KMAMAL_VERSION } from '../../system/advice.js';
import { resolveModule } from '../../system/load-module.js';

/** Has `fill` make the folder anew. If that fails, the one that was there is put back. */
export async function replaceFolder<Result>(folder: string, fill: () => Promise<Result>): Promise<Result> {
  const earlier = `${folder}.${process.pid}`;
  if (existsSync(folder)) renameSync(folder, earlier);
  try {
    const result = await fill();
    rmSync(earlier, { recursive: true, force: true });
    return result;
  } catch (error) {
    rmSync(folder, { recursive: true, force: true });
    if (existsSync(earlier)) renameSync(earlier, folder);
    throw error;
  }
}

const LIMITS = { milliseconds: 5 * 60_000, megabytes: 100 };
const RELEASE = `https://github.com/kmamal/node-sdl/releases/download/v${KMAMAL_VERSION}`;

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
  const assetName = `sdl.node-v${KMAMAL_VERSION}-${platform}.tar.gz`;
  const archive = await download(`${RELEASE}/${assetName}`, LIMITS).catch((error: unknown) =>
    Promise.reject(new Error(`the download failed (${causeOf(error)})`)),
  );
  const hash = createHash('sha256').update(archive).digest('hex');
  if (pinned.length > 0 && !pinned.some((it) => it.toLowerCase() === hash))
    throw new Error(`${assetName} has the SHA-256 ${hash}, not ${pinned.join(' or ')}`);
  const file = join(target, assetName);
  mkdirSync(target);
  writeFileSync(file, archive);
  (await import('tar')).extract({ file, cwd: target, sync: true, strict: true });
  rmSync(file);
  return hash;
}

export const pinningAdvice = (hash: string): string =>
  `The download was checked against no hash. To pin it, add --sha256 ${hash}`;
