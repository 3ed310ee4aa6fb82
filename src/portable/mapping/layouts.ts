/** Layouts for pads that nothing describes, in SDL's notation. */

const LEFT_STICK_AND_HAT = 'leftx:a0,lefty:a1,dpup:h0.1,dpright:h0.2,dpdown:h0.4,dpleft:h0.8';

/** The button order of most USB pads that speak plain HID, whichever symbols they print. */
const HID_BUTTONS =
  'x:b0,a:b1,b:b2,y:b3,leftshoulder:b4,rightshoulder:b5,back:b8,start:b9,leftstick:b10,rightstick:b11,guide:b12';

export const LAYOUTS = {
  'Xbox 360 style':
    `${LEFT_STICK_AND_HAT},lefttrigger:a2,rightx:a3,righty:a4,righttrigger:a5,` +
    'a:b0,b:b1,x:b2,y:b3,leftshoulder:b4,rightshoulder:b5,back:b6,start:b7,guide:b8,leftstick:b9,rightstick:b10',
  'PlayStation style': `${LEFT_STICK_AND_HAT},rightx:a2,lefttrigger:a3,righttrigger:a4,righty:a5,${HID_BUTTONS},touchpad:b13`,
  'DirectInput style': `${LEFT_STICK_AND_HAT},rightx:a2,righty:a3,lefttrigger:b6,righttrigger:b7,${HID_BUTTONS}`,
  'plain joystick': `${LEFT_STICK_AND_HAT},rightx:a2,righty:a3,a:b0,b:b1,x:b2,y:b3,leftshoulder:b4,rightshoulder:b5,back:b6,start:b7`,
} as const;
