import { usbId } from '../../portable/checks/text.js';
import { classifyEvdev, hasStick } from '../../portable/vocabulary/evdev-class.js';
import { type EvdevInfo, Key } from '../../portable/vocabulary/evdev-codes.js';

/** ASRock's LED controller declares just what a joystick does, so only its id gives it away. */
const NON_PAD_IDS: readonly string[] = ['26ce:01a2'];

/** The extra nodes of keyboards and mice, and the sensor nodes of PlayStation and Switch pads. */
const NON_PAD_NAMES = / (System Control|Consumer Control|Keyboard|Mouse|Motion Sensors|IMU|Touchpad)\)?$|\(IMU\)$/i;

interface Candidate {
  readonly name: string;
  readonly vendorId: number;
  readonly productId: number;
  readonly evdev: EvdevInfo | null;
}

/**
 * Why a device is not a controller, or null if it is one. `hasLine` says whether a mapping line is for it, and is asked
 * only where its capabilities leave that open.
 */
export function whyNotAPad(device: Candidate, hasLine: () => boolean): string | null {
  const { evdev } = device;
  if (NON_PAD_IDS.includes(usbId(device))) return 'it is known not to be a controller';
  const kind = evdev ? classifyEvdev(evdev) : 'controller';
  if (kind !== 'controller' && kind !== 'other') return `it is a ${kind}`;
  // Some real pads call themselves keyboards, but they have a pad's keys.
  const hasGamepadKeys = evdev?.keys.includes(Key.SOUTH) && evdev.keys.includes(Key.EAST);
  if (!hasGamepadKeys && NON_PAD_NAMES.test(evdev?.name ?? device.name))
    return 'its name says that it is part of another device';
  return kind === 'other' && !(hasStick(evdev!) && hasLine()) ? 'none of its keys is a joystick button' : null;
}
