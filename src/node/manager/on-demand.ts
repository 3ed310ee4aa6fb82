/**
 * The drivers, of which a program needs one. Parsing is most of our start-up, so in the CommonJS build each is a file of
 * its own that loads at its first use; build/code.js lists them. Bundlers follow these calls.
 */
/* eslint-disable @typescript-eslint/no-require-imports -- only `require` is both lazy and synchronous */
import type * as Evdev from '../drivers/evdev/native.js';
import type * as Sdl from '../drivers/sdl/index.js';
import type * as Windows from '../drivers/windows/native.js';

export const sdlDrivers = (): typeof Sdl => require('../drivers/sdl/index.js') as typeof Sdl;
export const evdevDriver = (): typeof Evdev => require('../drivers/evdev/native.js') as typeof Evdev;
export const windowsDriver = (): typeof Windows => require('../drivers/windows/native.js') as typeof Windows;
