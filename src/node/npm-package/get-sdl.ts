import { causeOf } from '../../portable/checks/text.js';
import { addCommand, KMAMAL_VERSION, ourCommand } from '../system/advice.js';
import { loadModule } from '../system/load-module.js';
import { givenSdl } from '../manager/options.js';

/**
 * Returns the module that was given as the option `sdl`, or else loads the installed `@kmamal/sdl`.
 *
 * @example
 * const window = getSdl().video.createWindow({ title: 'Game' });
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- its types are in a package that may not be installed
export function getSdl<Sdl = any>(): Sdl {
  try {
    return (givenSdl ?? loadModule('@kmamal/sdl')) as Sdl;
  } catch (error) {
    const fix = `Run ${addCommand(`@kmamal/sdl@${KMAMAL_VERSION}`)} and then ${ourCommand('setup --force')}.`;
    throw new Error(`getSdl: @kmamal/sdl did not load: ${causeOf(error)}. ${fix}`, { cause: error });
  }
}
