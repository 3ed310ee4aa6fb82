import type * as Crypto from 'node:crypto';
import { usbId } from '../../portable/checks/text.js';
import type { RawDevice } from '../devices/driver.js';
import { plainSerial } from '../devices/twins.js';
import { loadModule } from '../system/load-module.js';

/** What makers write where they have no number, such as the 000000000001 of every Switch Pro pad on USB. */
const PLACEHOLDER = /^(0*1?|f+|0?12345\d*(abcdef)?)$/;

/** A device's id, and the one that it takes beside a clone with the same serial number. */
export function deviceIdsOf(device: RawDevice): [string, string?] {
  const { createHash } = loadModule('node:crypto') as typeof Crypto;
  const hash = (...parts: string[]): string =>
    createHash('sha256')
      .update(JSON.stringify([usbId(device.identity), ...parts]))
      .digest('hex')
      .slice(0, 16);
  const { serial: spelt, port } = device.origin();
  const serial = plainSerial(spelt);
  if (!PLACEHOLDER.test(serial)) return [hash(serial), hash(serial, port)];
  return [hash('', port || (device.identity.evdev ?? device.identity).name)];
}
