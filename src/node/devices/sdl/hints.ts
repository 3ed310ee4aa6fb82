import { readFileSync } from 'node:fs';
import { tryTo } from '../../../portable/util/debug.js';
import { openLibrary } from '../../ffi/koffi.js';
import { exists } from '../../system/permissions.js';
import { type Sdl, Subsystem } from './library.js';

/** The lowest priority: a value in the environment, or one that the program set, wins. */
const DEFAULT_PRIORITY = 0;
export const OVERRIDE_PRIORITY = 2;

const HINTS = {
  // Nintendo pads would follow their printed labels.
  SDL_GAMECONTROLLER_USE_BUTTON_LABELS: '0',
  // Input would stop while an SDL window lacks focus.
  SDL_JOYSTICK_ALLOW_BACKGROUND_EVENTS: '1',
  // On Windows, an Xbox pad stays silent in a process without a message pump.
  SDL_JOYSTICK_THREAD: '1',
  // On Windows, raw input refuses rumble until the first press, and Chromium takes its registration away in Electron.
  SDL_JOYSTICK_RAWINPUT: '0',
  // Since 2.30, SDL hides the pad that Steam Input makes from programs that Steam did not start.
  SDL_GAMECONTROLLER_ALLOW_STEAM_VIRTUAL_GAMEPAD: '1',
  // PlayStation pads on Bluetooth would have no rumble, touchpad or sensors.
  SDL_JOYSTICK_HIDAPI_PS4_RUMBLE: '1',
  SDL_JOYSTICK_HIDAPI_PS5_RUMBLE: '1',
  // We pair Joy-Cons ourselves, since each manager has its own option for that.
  SDL_JOYSTICK_HIDAPI_COMBINE_JOY_CONS: '0',
  // SDL would turn Ctrl-C into an event that nobody reads.
  SDL_NO_SIGNAL_HANDLERS: '1',
};

const DISABLE_UDEV = 'SDL_JOYSTICK_DISABLE_UDEV';

/** Libraries whose joysticks started before the udev hint was set, and so never hear of a new device. */
export const deafToHotplug = new WeakSet<Sdl>();

const UDEV_SOCKET = '/run/udev/control';

/** A container may have the host's /run/udev, but udevd's events reach only its own network namespace, whose sockets these are. */
function hearsUdev(): boolean {
  const listSockets = (): string => readFileSync('/proc/net/unix', 'latin1');
  return exists(UDEV_SOCKET) && (tryTo("look for udevd's socket", listSockets) ?? '').includes(UDEV_SOCKET);
}

export function setHints(sdl: Sdl): void {
  for (const [name, value] of Object.entries(HINTS)) sdl.SetHintWithPriority(name, value, DEFAULT_PRIORITY);
  // SDL 2 leaves the first Steam Controller alone unless it is asked. On Linux the kernel serves that.
  if (process.platform !== 'linux') sdl.SetHintWithPriority('SDL_JOYSTICK_HIDAPI_STEAM', '1', DEFAULT_PRIORITY);

  // Containers have libudev but no udevd, and SDL would wait for it in silence.
  if (process.platform === 'linux' && sdl.GetHint(DISABLE_UDEV) === null && !hearsUdev()) {
    sdl.SetHintWithPriority(DISABLE_UDEV, '1', DEFAULT_PRIORITY);
    if (sdl.WasInit(Subsystem.JOYSTICK)) deafToHotplug.add(sdl);
  }
}

const USER_MAPPING_HINTS = ['SDL_GAMECONTROLLERCONFIG', 'SDL_GAMECONTROLLERCONFIG_FILE'];

/** HIDAPI has a switch of its own, which it reads from the environment alone. */
const HIDAPI_DISABLE_UDEV = 'SDL_HIDAPI_JOYSTICK_DISABLE_UDEV';

/**
 * Runs something that starts SDL's controllers, and leaves the environment as it was. SDL would read the user's mappings
 * there, with no limit and its own idea of a good line. We read them instead.
 */
export function whileStarting<Result>(sdl: Sdl, start: () => Result): Result {
  const hidden = USER_MAPPING_HINTS.filter((name) => process.env[name]);
  const lacksUdev =
    process.platform === 'linux' && sdl.GetHint(DISABLE_UDEV) === '1' && sdl.GetHint(HIDAPI_DISABLE_UDEV) === null;
  for (const name of hidden) sdl.SetHintWithPriority(name, '', OVERRIDE_PRIORITY);
  if (lacksUdev) sdl.setenv(HIDAPI_DISABLE_UDEV, '1', 0);
  try {
    return start();
  } finally {
    for (const name of hidden) sdl.SetHintWithPriority(name, process.env[name]!, OVERRIDE_PRIORITY);
    // Not through `process.env`, which in a worker is only a copy.
    if (lacksUdev) openLibrary(null).func('unsetenv', 'int', ['str'])(HIDAPI_DISABLE_UDEV);
  }
}
