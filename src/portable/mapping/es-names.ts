import type { Binding, Half } from './types.js';

type Target = readonly [control: Binding['control'], half: Half];

function named(control: Binding['control'], half: Half, ...names: string[]): [string, Target][] {
  return names.map((name) => [name, [control, half]]);
}

/** The names of Batocera and of RetroPie, old and new. Face buttons go by their place on a SNES pad. */
export const ES_CONTROLS: ReadonlyMap<string, Target> = new Map([
  ...named('south', 0, 'b'),
  ...named('east', 0, 'a'),
  ...named('west', 0, 'y'),
  ...named('north', 0, 'x'),
  ...named('leftShoulder', 0, 'pageup', 'l1', 'leftshoulder', 'leftbottom'),
  ...named('rightShoulder', 0, 'pagedown', 'r1', 'rightshoulder', 'rightbottom'),
  ...named('leftTrigger', 0, 'l2', 'lefttrigger', 'lefttop'),
  ...named('rightTrigger', 0, 'r2', 'righttrigger', 'righttop'),
  ...named('select', 0, 'select'),
  ...named('start', 0, 'start'),
  ...named('leftStick', 0, 'l3', 'leftthumb'),
  ...named('rightStick', 0, 'r3', 'rightthumb'),
  ...named('dpadUp', 0, 'up'),
  ...named('dpadDown', 0, 'down'),
  ...named('dpadLeft', 0, 'left'),
  ...named('dpadRight', 0, 'right'),
  ...named('home', 0, 'hotkey', 'hotkeyenable'),
  ...named('leftX', -1, 'joystick1left', 'leftanalogleft'),
  ...named('leftX', 1, 'joystick1right', 'leftanalogright'),
  ...named('leftY', -1, 'joystick1up', 'leftanalogup'),
  ...named('leftY', 1, 'joystick1down', 'leftanalogdown'),
  ...named('rightX', -1, 'joystick2left', 'rightanalogleft'),
  ...named('rightX', 1, 'joystick2right', 'rightanalogright'),
  ...named('rightY', -1, 'joystick2up', 'rightanalogup'),
  ...named('rightY', 1, 'joystick2down', 'rightanalogdown'),
]);
