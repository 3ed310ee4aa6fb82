import { usbId } from '../checks/text.js';
import { isPadKey, Key } from '../vocabulary/evdev-codes.js';
import { NON_PAD_IDS, NON_PAD_NAMES } from './quirks.js';

interface Candidate {
  readonly name: string;
  readonly vendorId: number;
  readonly productId: number;
  readonly sdlMapping: string | null;
  readonly evdev: { readonly name: string; readonly keys: readonly number[]; readonly isMotionSensor: boolean } | null;
}

/** Why a device that the system calls a joystick is not one, or null if it is. */
export function whyNotAPad(device: Candidate): string | null {
  const { evdev } = device;
  if (NON_PAD_IDS.includes(usbId(device))) return 'it is known not to be a controller';
  if (evdev?.isMotionSensor) return 'it is a motion sensor';
  // Some real pads call themselves keyboards, but they have a pad's keys.
  const hasGamepadKeys = evdev?.keys.includes(Key.SOUTH) && evdev.keys.includes(Key.EAST);
  if (NON_PAD_NAMES.test(evdev?.name ?? device.name) && !hasGamepadKeys)
    return 'its name says that it is part of another device';
  // Pedals have no keys at all.
  if (evdev?.keys.length && !evdev.keys.some(isPadKey) && !device.sdlMapping)
    return 'none of its keys is a joystick button';
  return null;
}
