/**
 * Parsing is most of our start-up, so each of these is a file of its own, which tsconfig.json lists. All that a driver
 * needs is loaded as it opens, because a deploy may move the package's folder away before the first pad comes.
 */
/* eslint-disable @typescript-eslint/no-require-imports -- only `require` is both lazy and synchronous */
import type * as Linux from '#linux';
import type * as Macos from '#macos';
import type * as Mapping from '#mapping';
import type * as Sdl from '#sdl';
import type * as Windows from '#windows';

export const loadSdl = (): typeof Sdl => require('#sdl') as typeof Sdl;
export const loadLinux = (): typeof Linux => require('#linux') as typeof Linux;
export const loadWindows = (): typeof Windows => require('#windows') as typeof Windows;
export const loadMacos = (): typeof Macos => require('#macos') as typeof Macos;
export const loadMapping = (): typeof Mapping => require('#mapping') as typeof Mapping;
