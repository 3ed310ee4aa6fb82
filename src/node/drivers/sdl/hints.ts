import { existsSync } from 'node:fs';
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
  // PlayStation pads on Bluetooth would have no rumble, touchpad or sensors.
  SDL_JOYSTICK_HIDAPI_PS4_RUMBLE: '1',
  SDL_JOYSTICK_HIDAPI_PS5_RUMBLE: '1',
  // SDL would turn Ctrl-C into an event that nobody reads.
  SDL_NO_SIGNAL_HANDLERS: '1',
};

const DISABLE_UDEV = 'SDL_JOYSTICK_DISABLE_UDEV';

/** Libraries whose joysticks started before the udev hint was set, and so never hear of a new device. */
export const deafToHotplug = new WeakSet<Sdl>();

export function setHints(sdl: Sdl): void {
  for (const [name, value] of Object.entries(HINTS)) sdl.SetHintWithPriority(name, value, DEFAULT_PRIORITY);

  // Containers have libudev but no udevd, and SDL would wait for it in silence.
  if (process.platform === 'linux' && sdl.GetHint(DISABLE_UDEV) === null && !existsSync('/run/udev/control')) {
    sdl.SetHintWithPriority(DISABLE_UDEV, '1', DEFAULT_PRIORITY);
    // SDL's HIDAPI drivers have a switch of their own, which they read from the environment alone.
    sdl.setenv('SDL_HIDAPI_JOYSTICK_DISABLE_UDEV', '1', 0);
    if (sdl.WasInit(Subsystem.JOYSTICK)) deafToHotplug.add(sdl);
  }
}
