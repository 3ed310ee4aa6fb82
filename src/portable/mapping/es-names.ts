import type { Target } from './types.js';

/** By the names of Batocera and of RetroPie, old and new. Face buttons go by their place on a SNES pad. */
// prettier-ignore
export const ES_TARGETS: Readonly<Record<string, Target>> = {
  b: 'south', a: 'east', y: 'west', x: 'north', select: 'select', start: 'start', hotkey: 'home', hotkeyenable: 'home',
  pageup: 'leftShoulder', l1: 'leftShoulder', leftshoulder: 'leftShoulder', leftbottom: 'leftShoulder',
  pagedown: 'rightShoulder', r1: 'rightShoulder', rightshoulder: 'rightShoulder', rightbottom: 'rightShoulder',
  l2: 'leftTrigger', lefttrigger: 'leftTrigger', lefttop: 'leftTrigger',
  r2: 'rightTrigger', righttrigger: 'rightTrigger', righttop: 'rightTrigger',
  l3: 'leftStick', leftthumb: 'leftStick', r3: 'rightStick', rightthumb: 'rightStick',
  up: 'dpadUp', down: 'dpadDown', left: 'dpadLeft', right: 'dpadRight',
  joystick1left: '-leftX', leftanalogleft: '-leftX', joystick1right: '+leftX', leftanalogright: '+leftX',
  joystick1up: '-leftY', leftanalogup: '-leftY', joystick1down: '+leftY', leftanalogdown: '+leftY',
  joystick2left: '-rightX', rightanalogleft: '-rightX', joystick2right: '+rightX', rightanalogright: '+rightX',
  joystick2up: '-rightY', rightanalogup: '-rightY', joystick2down: '+rightY', rightanalogdown: '+rightY',
};
