/** Parsing is most of our start-up, so each of these is a file of its own, which tsconfig.json lists. */
/* eslint-disable @typescript-eslint/no-require-imports -- only `require` is both lazy and synchronous */
import type * as Features from '#features';
import type * as Mapping from '#mapping';
import type * as MappingFiles from '#mapping-files';
import type * as NodeHid from '#node-hid';
import type * as Sdl from '#sdl';
import type * as Silence from '#silence';
import type * as Windows from '#windows';

export const sdlDrivers = (): typeof Sdl => require('#sdl') as typeof Sdl;
export const windowsDriver = (): typeof Windows => require('#windows') as typeof Windows;
export const nodeHidDriver = (): typeof NodeHid => require('#node-hid') as typeof NodeHid;
export const silence = (): typeof Silence => require('#silence') as typeof Silence;
export const mapping = (): typeof Mapping => require('#mapping') as typeof Mapping;
export const mappingFiles = (): typeof MappingFiles => require('#mapping-files') as typeof MappingFiles;
export const features = (): typeof Features => require('#features') as typeof Features;
