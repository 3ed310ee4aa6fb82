import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { causeOf, quote } from '../../../portable/util/text.js';
import { canDownloadSdl, sdlAdvice, systemSdlCommand } from '../../system/advice.js';
import { packageFolder, sdlFileName, THIS_PLATFORM } from '../../system/load-module.js';
import { readVariable } from '../../system/variables.js';
import { print } from '../output.js';
import { downloadSdl, kmamalFolder, pinningAdvice, replaceFolder } from '../setup/download-sdl.js';
import { gatherBinaries } from '../setup/gather-binaries.js';

interface SetupFlags {
  sha256?: string[];
  force?: boolean;
  platform?: string[];
  sdl: boolean;
}

/** In a process of its own, since a library that has loaded cannot be replaced. Null if there is none. */
function findWorkingSdl(only?: string): { version: string; path: string } | null {
  const command = [join(packageFolder(), 'bin/gamepad-node.cjs'), 'doctor', '--json', '--driver', 'direct'];
  const env = { ...process.env, ...(only && { GAMEPAD_NODE_SDL: only }) };
  const { stdout, status } = spawnSync(process.execPath, command, { encoding: 'utf8', env });
  return status === 0 ? (JSON.parse(stdout) as { sdl: { version: string; path: string } | null }).sdl : null;
}

async function installSdl(pinned: readonly string[]): Promise<void> {
  const binaries = join(kmamalFolder(), 'dist');
  await replaceFolder(binaries, async () => {
    const hash = await downloadSdl(THIS_PLATFORM, binaries, pinned);
    const sdl = findWorkingSdl(join(binaries, sdlFileName(process.platform)));
    if (!sdl) throw new Error('the library that was downloaded does not load here');
    print(`Downloaded SDL ${sdl.version} into ${binaries}, and it loads.`, 'Programs use it when they next start.');
    if (pinned.length === 0) print(pinningAdvice(hash));
  });
}

export async function setup({ sha256 = [], force, platform, sdl }: SetupFlags): Promise<void> {
  if (platform) return gatherBinaries(platform, sdl, sha256);
  const present = !force && findWorkingSdl();
  if (present)
    return print(
      `SDL ${present.version} already loads, from ${present.path}. Nothing was changed; --force gets it anyway.`,
    );
  const chosen = readVariable('GAMEPAD_NODE_SDL');
  if (chosen && !force)
    throw new Error(`GAMEPAD_NODE_SDL names ${quote(chosen)}, which does not load. Correct or unset it.`);
  if (!canDownloadSdl()) throw new Error(`@kmamal/sdl has no download for this system. ${sdlAdvice()}`);

  try {
    await installSdl(sha256);
  } catch (error) {
    const command = !force && systemSdlCommand();
    const otherWay = command ? ` The system's own SDL2 serves too: ${command}.` : '';
    throw new Error(`Nothing was changed: ${causeOf(error)}.${otherWay}`, { cause: error });
  }
}
