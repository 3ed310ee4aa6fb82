/** Parsing is most of our start-up, so each of these is a file of its own, which tsconfig.json lists. */
/* eslint-disable @typescript-eslint/no-require-imports -- only `require` is both lazy and synchronous */
import { setTimeout } from 'node:timers';
import type * as Linux from '#linux';
import type * as Macos from '#macos';
import type * as Mapping from '#mapping';
import type * as Sdl from '#sdl';
import type * as Windows from '#windows';
import { tryTo } from '../../portable/checks/debug.js';

export const loadSdl = (): typeof Sdl => require('#sdl') as typeof Sdl;
export const loadLinux = (): typeof Linux => require('#linux') as typeof Linux;
export const loadWindows = (): typeof Windows => require('#windows') as typeof Windows;
export const loadMacos = (): typeof Macos => require('#macos') as typeof Macos;
export const loadMapping = (): typeof Mapping => require('#mapping') as typeof Mapping;

const PRELOAD_DELAY = 1000;

/** For a game's loop that lets no timer run. Polls are counted because reading the clock allocates. */
let pollsUntilPreload = 10;

/** Loads all that a first pad will need, because a deploy may move the package's folder away before that pad comes. */
function preload(): void {
  if (pollsUntilPreload < 0) return;
  pollsUntilPreload = -1;
  tryTo("load a pad's code ahead of time", () => {
    loadMapping().holdShippedDatabases();
    if (process.platform === 'linux') loadLinux().loadCodecs();
  });
}

/** Call the function that it returns in every poll. */
export function preloadSoon(): () => void {
  setTimeout(preload, PRELOAD_DELAY).unref();
  return () => void (pollsUntilPreload > 0 && --pollsUntilPreload === 0 && preload());
}
