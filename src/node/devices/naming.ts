/** What SDL would say of a device, for backends that have only its ids and the name that the system gives it. */
import { findModel } from '../../portable/models.js';
import { usbId } from '../../portable/util/text.js';
import type { Connection, Family } from '../../portable/vocabulary/hardware.js';
import type { Found } from './backend.js';
import type { OpenDevice } from './open-device.js';

/** Each system spells a Bluetooth address in its own way. */
export const plainSerial = (serial: string): string => serial.toLowerCase().replace(/[\s:-]/g, '');

/** Whether a pad on Bluetooth is also among these, on its cable. It then sends its input there. */
export function isOnCableToo({ identity, address = '' }: Found, opened: readonly OpenDevice[]): boolean {
  const isTwin = (device: OpenDevice): boolean =>
    device.connection === 'usb' &&
    device.identity !== identity &&
    usbId(device.identity) === usbId(identity) &&
    plainSerial(device.origin().serial) === plainSerial(address);
  return /[1-9a-f]/i.test(address) && opened.some(isTwin);
}

export interface Named {
  readonly name: string;
  readonly vendorId: number;
  readonly productId: number;
}

export function familyOf(device: Named): Family | null {
  const name = device.name.toLowerCase();
  const has = (part: string): boolean => name.includes(part);
  if (has('xbox') || has('x-box')) return 'xbox';
  if (has('playstation') || has('play station') || (has('ps') && /\bps[345]\b/.test(name))) return 'playstation';
  return findModel(device)?.family ?? (name.endsWith('nintendo switch') ? 'nintendo' : null);
}

/** Linux joins the maker's name and the product's, which often starts with the maker's again. */
function tidy(name: string): string {
  return name
    .trim()
    .replace(/ +/g, ' ')
    .replace(/^Unknown /i, '')
    .replace(/^(.+) (?=\1[ -])/i, '');
}

export function displayName(device: Named): string {
  const model = findModel(device);
  return model && !model.keepsSystemName ? model.name : tidy(device.name) || 'Unknown controller';
}

/** Windows names a device after its bus: by Bluetooth's HID service, classic or low energy, or by its USB ids. */
export function connectionOfPath(path: string): Connection | null {
  if (/\{0000(1124|1812)-0000-1000-8000-00805f9b34fb\}/i.test(path)) return 'bluetooth';
  return /hid#vid_/i.test(path) ? 'usb' : null;
}

/** What makers write where they have no number, such as the 000000000001 of every Switch Pro pad on USB. */
export const isPlaceholderSerial = (serial: string): boolean =>
  /^(0*1?|f+|0?12345\d*(abcdef)?)$/.test(plainSerial(serial));
