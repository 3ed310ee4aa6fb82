/** What sort of controller a device is. It decides which axes may be levers, which rest anywhere. */
import { usbId } from '../checks/text.js';
import { Abs, Feedback } from '../vocabulary/evdev-codes.js';
import type { Kind } from '../vocabulary/hardware.js';
import type { Identified } from './identify.js';

const BY_NAME: readonly (readonly [Kind, RegExp])[] = [
  ['handbrake', /hand ?brake/i],
  ['wheel', /wheel|driving force|\bmomo\b/i],
  ['pedals', /pedal|rudder/i],
  ['flight stick', /hotas|flight|\byoke\b|extreme 3d|t\.?16000|sidewinder.*(precision|force|joystick)/i],
  ['throttle', /throttle/i],
  ['dance mat', /dance|\bddr\b/i],
  ['guitar', /guitar|stratocaster|jaguar.*rock|rock.*jaguar/i],
  ['drums', /drum|taiko/i],
  ['radio', /\bradio|(open|edge)tx|frsky|taranis|spektrum|flysky|transmitter/i],
  ['arcade stick', /arcade|fight(ing)? ?(stick|edge)|hit ?box/i],
];

/**
 * The last resort, for devices that declare just what a gamepad does and whose names say little: the wheels of Logitech,
 * Thrustmaster and Fanatec, the instruments of Sony's music games, and Hori's arcade sticks.
 */
const BY_ID: readonly (readonly [Kind, RegExp])[] = [
  ['wheel', /^(046d:(c20[2e]|c24f|c26.|c29.|ca0[34])|044f:b6[05679][59a-e]|0eb7:0...)$/],
  ['guitar', /^12ba:0[12]00$/],
  ['drums', /^12ba:0(120|210)$/],
  ['arcade stick', /^(24c6:550[1-3]|0f0d:(011[ce]|0184))$/],
];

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
  const first = (table: typeof BY_NAME, text: string): Kind | undefined =>
    table.find(([, test]) => test.test(text))?.[0];
  const shape = byShape(device);
  const named = first(BY_NAME, `${device.name}\n${knownAs}`);
  if (named) return named;
  if (shape === 'pedals' || shape === 'handbrake') return shape;
  return first(BY_ID, usbId(device.ids)) ?? told ?? (knownAs !== null ? 'gamepad' : shape);
}
