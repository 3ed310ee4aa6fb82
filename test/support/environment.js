import { existsSync, mkdtempSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

export const hasKmamal = existsSync(join(root, 'node_modules/@kmamal/sdl/dist/sdl.node'));

/** The extended suite runs the SDL tests again with this set to `kmamal`. */
export const SDL_DRIVER = process.env.TEST_SDL_DRIVER ?? 'direct';

/** Holds real-devices and reported-devices, which are not ours to commit. */
export const sharedFolder = join(root, '../shared');

export const corpusFolder = process.env.GAMEPAD_NODE_DB_SOURCES || join(root, '.cache/mapping-sources');
export const hasCorpus = existsSync(join(corpusFolder, 'gamecontrollerdb.txt'));

export const chromiumPath = process.env.PATH.split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
  .find((path) => existsSync(path));

export const scratchFolder = () => mkdtempSync(join(process.env.TEST_SCRATCH, 'case-'));
