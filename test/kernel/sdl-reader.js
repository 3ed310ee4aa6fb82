// Another program, on SDL's controller API with SDL's default hints. Each message asks for the state of every control.
import { rawSdl } from '../support/sdl-pads.js';

const BUTTONS = [
  ...[
    'south',
    'east',
    'west',
    'north',
    'select',
    'home',
    'start',
    'leftStick',
    'rightStick',
    'leftShoulder',
    'rightShoulder',
  ],
  ...['dpadUp', 'dpadDown', 'dpadLeft', 'dpadRight', 'share', 'paddle1', 'paddle2', 'paddle3', 'paddle4', 'touchpad'],
];
const AXES = ['leftX', 'leftY', 'rightX', 'rightY', 'leftTrigger', 'rightTrigger'];
const [JOYSTICK, GAMECONTROLLER] = [0x200, 0x2000];

const sdl = rawSdl();
const setenv = sdl.koffi.load(null).func('int setenv(str, str, int)');
sdl.QuitSubSystem(JOYSTICK);
let controller = null;

/** A Node process takes seconds to start here, so SDL alone starts afresh for each device. It reads the variable then. */
function restart(lines, mayUseHidraw) {
  if (controller) sdl.GameControllerClose(controller);
  sdl.QuitSubSystem(GAMECONTROLLER);
  setenv('SDL_GAMECONTROLLERCONFIG', lines, 1);
  setenv('SDL_JOYSTICK_HIDAPI', String(Number(mayUseHidraw)), 1);
  sdl.InitSubSystem(GAMECONTROLLER);
  controller = sdl.NumJoysticks() > 0 ? sdl.GameControllerOpen(0) : null;
}

process.on('message', ({ lines, mayUseHidraw }) => {
  if (lines !== undefined) restart(lines, mayUseHidraw);
  sdl.JoystickUpdate();
  sdl.FlushEvents(0, 0xffff);
  const state = controller && [
    ...BUTTONS.map((name, at) => [name, sdl.GameControllerGetButton(controller, at)]),
    ...AXES.map((name, at) => [name, sdl.GameControllerGetAxis(controller, at) / 32767]),
  ];
  process.send({ joysticks: sdl.NumJoysticks(), state: state && Object.fromEntries(state) });
});
