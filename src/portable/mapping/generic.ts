/** Layouts for devices that nothing describes and whose codes mean nothing, in SDL's notation. */
import { ZERO_GUID } from '../vocabulary/guid.js';
import type { Kind } from '../vocabulary/hardware.js';
import { normalizeAxis } from '../vocabulary/raw-state.js';
import { exists } from './binding-table.js';
import { type Identified, realAxesOf, skippingSpareAxes } from './identify.js';
import { parseSdlLine } from './sdl-format.js';
import type { MappingField } from './types.js';

const LEFT_STICK_AND_HAT = 'leftx:a0,lefty:a1,dpup:h0.1,dpright:h0.2,dpdown:h0.4,dpleft:h0.8';
const [FACE_IN_ORDER, HID_FACE] = ['a:b0,b:b1,x:b2,y:b3', 'x:b0,a:b1,b:b2,y:b3'];
const XBOX_BUTTONS = `${FACE_IN_ORDER},leftshoulder:b4,rightshoulder:b5,back:b6,start:b7`;
const XBOX = `lefttrigger:a2,rightx:a3,righty:a4,righttrigger:a5,${XBOX_BUTTONS}`;

/** The button order of most USB pads that speak plain HID, whichever symbols they print. */
const HID_BUTTONS = `${HID_FACE},leftshoulder:b4,rightshoulder:b5,back:b8,start:b9,leftstick:b10,rightstick:b11,guide:b12`;

const LAYOUTS = {
  'Xbox 360 style': `${XBOX},guide:b8,leftstick:b9,rightstick:b10`,
  'Xbox One style': `${XBOX},leftstick:b8,rightstick:b9,guide:b10`,
  'PlayStation style': `rightx:a2,lefttrigger:a3,righttrigger:a4,righty:a5,${HID_BUTTONS},touchpad:b13`,
  'Android style': `rightx:a2,righty:a3,righttrigger:a4,lefttrigger:a5,${HID_BUTTONS}`,
  'DirectInput style': `rightx:a2,righty:a3,lefttrigger:b6,righttrigger:b7,${HID_BUTTONS}`,
  'plain joystick': `rightx:a2,righty:a3,${XBOX_BUTTONS}`,
} as const;

function pickLayout({ state: { axis, button }, family, ids, codes }: Identified, kind: Kind): keyof typeof LAYOUTS {
  if (axis.length < 6) return button.length < 10 ? 'plain joystick' : 'DirectInput style';
  if (codes && family === 'xbox' && ids.vendorId === 0x045e) return 'Xbox One style';
  if (family === 'playstation' && button.length >= 14) return 'PlayStation style';
  // An axis at its low end is a trigger, but only on a gamepad. On other devices the number of buttons decides.
  const restsLow = (index: number): boolean => kind === 'gamepad' && normalizeAxis(axis[index]!) < -0.9;
  if (kind === 'radio' || (restsLow(2) && restsLow(5))) return 'Xbox 360 style';
  if (restsLow(3) && restsLow(4)) return 'PlayStation style';
  if (restsLow(4) && restsLow(5)) return 'Android style';
  return button.length < 12 ? 'Xbox 360 style' : button.length === 14 ? 'PlayStation style' : 'DirectInput style';
}

/** A pad with two axes, no d-pad and no stick to click has its d-pad on those axes, unless one stands part of the way out. */
function withDpadOnAxes(bindings: readonly MappingField[], { state }: Identified, kind: Kind): readonly MappingField[] {
  if (!['gamepad', 'arcade stick', 'dance mat', 'unknown'].includes(kind)) return bindings;
  const has = (pattern: RegExp): boolean => bindings.some(({ control }) => pattern.test(control));
  const isPartWay = (value: number): boolean => Math.abs(Math.abs(normalizeAxis(value)) - 0.55) < 0.35;
  if (state.axis.length !== 2 || state.axis.some(isPartWay) || has(/^dpad/) || !has(/^leftX/)) return bindings;
  return [...bindings, ...parse('dpleft:-a0,dpright:+a0,dpup:-a1,dpdown:+a1')];
}

const parse = (fields: string): readonly MappingField[] => parseSdlLine(`${ZERO_GUID},,${fields}`).bindings;

export function genericMapping(device: Identified, kind: Kind): { source: string; bindings: readonly MappingField[] } {
  const { coded, state } = device;
  const hasRealStick = coded.some(({ control }) => control.endsWith('Stick'));
  if (coded.length > 0)
    return { source: 'evdev codes', bindings: hasRealStick ? coded : withDpadOnAxes(coded, device, kind) };
  const plain = { ...device, state: { ...state, axis: Int32Array.from(realAxesOf(device), (at) => state.axis[at]!) } };
  const source = pickLayout(plain, kind);
  // A flight stick's first button is its trigger.
  const fields = kind === 'flight stick' ? LAYOUTS[source].replace(HID_FACE, FACE_IN_ORDER) : LAYOUTS[source];
  const bindings = parse(`${LEFT_STICK_AND_HAT},${fields}`).filter(({ input }) => exists(input, plain.state));
  return { source, bindings: skippingSpareAxes(withDpadOnAxes(bindings, plain, kind), device) };
}
