/** What sort of controller a device is. It decides which axes may be levers, which rest anywhere. */
import { usbId } from '../util/text.js';
import { Abs, Feedback } from '../vocabulary/evdev-codes.js';
import type { Kind } from '../vocabulary/hardware.js';
import type { Identified } from './identify.js';

const BY_NAME: readonly (readonly [Kind, RegExp])[] = [
  ['handbrake', /hand ?brake/],
  ['wheel', /wheel|driving force|\bmomo\b/],
  ['pedals', /pedal|rudder/],
  ['flight stick', /hotas|flight|\byoke\b|extreme 3d|t\.?16000|sidewinder.*(precision|force|joystick)/],
  ['throttle', /throttle/],
  ['dance mat', /dance|\bddr\b/],
  ['guitar', /guitar|stratocaster|jaguar.*rock|rock.*jaguar/],
  ['drums', /drum|taiko/],
  ['turntable', /turntable|beatmania|iidx|voltex/],
  ['radio', /\bradio|opentx|edgetx|frsky|taranis|spektrum|flysky|transmitter/],
  ['arcade stick', /arcade|fight(ing)? ?(stick|edge)|hit ?box/],
];

/**
 * The last resort, for devices that declare just what a gamepad does and whose names say little: the wheels of Logitech,
 * Thrustmaster and Fanatec, the instruments of Sony's and Konami's music games, and Hori's arcade sticks.
 */
const BY_ID: typeof BY_NAME = [
  ['wheel', /046d:(c20[2e]|c24f|c26.|c29.|ca0[34])|044f:b6[05679][59a-e]|0eb7:0/],
  ['turntable', /1ccf:(101|8048)/],
  ['guitar', /12ba:0[12]00/],
  ['drums', /12ba:(0120|0210)/],
  ['arcade stick', /24c6:550[123]|0f0d:(011c|011e|0184)/],
];

const first = (table: typeof BY_NAME, text: string): Kind | undefined => table.find(([, it]) => it.test(text))?.[0];

function byShape({ state, codes, coded, feedback }: Identified): Kind {
  const [buttons, axes, hats] = [state.button.length, state.axis.length, state.hat.length];
  const hasAxis = (...wanted: number[]): boolean => wanted.some((code) => codes?.axis.includes(code));
  if (buttons <= 2 && axes === 1) return 'handbrake';
  if (buttons === 0 && axes > 0) return 'pedals';
  if (coded.some(({ control }) => control === 'east' || control === 'leftStick') && !hasAxis(Abs.THROTTLE, Abs.WHEEL))
    return 'gamepad';
  if (hasAxis(Abs.THROTTLE, Abs.RUDDER)) return hats > 0 ? 'flight stick' : axes >= 6 ? 'radio' : 'unknown';
  if (hasAxis(Abs.WHEEL) || feedback?.includes(Feedback.SPRING)) return 'wheel';
  if (axes === 2 || (axes === 0 && hats > 0)) return buttons >= 4 && buttons <= 20 ? 'gamepad' : 'unknown';
  if (hats === 0 || buttons > 20 || axes > 6 || axes < 2) return 'unknown';
  return buttons < 10 ? 'flight stick' : axes === 3 ? 'unknown' : 'gamepad';
}

/**
 * `knownAs` is the name in the mapping that describes the device, if one does. The driver's word counts by default only
 * where there are no codes, since an evdev device must have one layout on every driver.
 */
export function kindOf(
  device: Identified,
  knownAs: string | null,
  told: Kind | undefined = device.codes ? undefined : device.kind,
): Kind {
  const shape = byShape(device);
  const named = first(BY_NAME, `${device.name}\n${knownAs}`.toLowerCase());
  if (named) return named;
  if (shape === 'pedals' || shape === 'handbrake') return shape;
  return first(BY_ID, usbId(device.ids)) ?? told ?? (knownAs !== null ? 'gamepad' : shape);
}
