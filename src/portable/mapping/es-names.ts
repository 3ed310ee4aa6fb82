import { splitTarget } from './sdl-format.js';

/** The names of Batocera and of RetroPie, old and new. Face buttons go by their place on a SNES pad. */
// prettier-ignore
const NAMES = {
  south: 'b', east: 'a', west: 'y', north: 'x', select: 'select', start: 'start', home: 'hotkey hotkeyenable',
  leftShoulder: 'pageup l1 leftshoulder leftbottom', rightShoulder: 'pagedown r1 rightshoulder rightbottom',
  leftTrigger: 'l2 lefttrigger lefttop', rightTrigger: 'r2 righttrigger righttop',
  leftStick: 'l3 leftthumb', rightStick: 'r3 rightthumb',
  dpadUp: 'up', dpadDown: 'down', dpadLeft: 'left', dpadRight: 'right',
  '-leftX': 'joystick1left leftanalogleft', '+leftX': 'joystick1right leftanalogright',
  '-leftY': 'joystick1up leftanalogup', '+leftY': 'joystick1down leftanalogdown',
  '-rightX': 'joystick2left rightanalogleft', '+rightX': 'joystick2right rightanalogright',
  '-rightY': 'joystick2up rightanalogup', '+rightY': 'joystick2down rightanalogdown',
};

export const ES_CONTROLS = new Map(
  Object.entries(NAMES).flatMap(([target, names]) => names.split(' ').map((name) => [name, splitTarget(target)])),
);
