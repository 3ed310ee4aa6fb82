import { usbId } from '../../portable/checks/text.js';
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
