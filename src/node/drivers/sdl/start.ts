import { isMainThread } from '../../system/load-module.js';
import { whileStarting } from './hints.js';
import { type Pointer, type Sdl, Subsystem } from './library.js';

/**
 * Windows and macOS tie devices to the thread that found them. A worker that is terminated could unload the library under
 * the other thread. And whoever has started a part of SDL may watch its events from JavaScript, which would deadlock.
 */
const mayUseThread = (sdl: Sdl): boolean => process.platform === 'linux' && isMainThread() && sdl.WasInit(0) === 0;

/**
 * Returns once SDL's controllers run. Where it is safe, another thread starts them, and only then does this one run
 * `meanwhile`, which must neither call SDL nor change the environment.
 */
export function startControllers(sdl: Sdl, meanwhile: () => void): void {
  // A failure is tried again here, since SDL keeps an error's text in the thread that met it.
  const start = (): boolean =>
    (mayUseThread(sdl) && startInThread(sdl, meanwhile)) || sdl.InitSubSystem(Subsystem.GAMECONTROLLER) === 0;
  if (!whileStarting(sdl, start)) throw new Error(`SDL's joysticks did not start (${sdl.takeError()})`);
}

/** SDL_InitSubSystem has the shape of a thread's function, with its flags in place of the pointer. */
function startInThread(sdl: Sdl, meanwhile: () => void): boolean {
  const initSubSystem = sdl.library.symbol('SDL_InitSubSystem') as Pointer;
  const thread = sdl.CreateThread(initSubSystem, 'gamepad-node', BigInt(Subsystem.GAMECONTROLLER));
  if (!thread) return false;
  const result = new Int32Array(1);
  try {
    meanwhile();
  } finally {
    sdl.WaitThread(thread, result);
  }
  return result[0] === 0;
}
