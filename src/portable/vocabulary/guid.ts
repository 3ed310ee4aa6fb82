/** SDL's 16-byte device GUID, as 32 lower-case hex digits: bus, name CRC, vendor, 0, product, 0, version, driver. */
export interface GuidParts {
  readonly bus: number;
  readonly crc: number;
  /** Zero, as is `productId`, where the GUID holds the start of a name instead. */
  readonly vendorId: number;
  readonly productId: number;
  readonly version: number;
  /** `h` HIDAPI, `v` virtual, `x` XInput and so on; empty for the system's own driver, which on Linux is evdev. */
  readonly driver: string;
}

/** Linux's drivers for Sony's and Nintendo's pads set this bit of the version, and lay a pad out unlike hid-generic. */
export const OWN_DRIVER = 0x8000;

export const ZERO_GUID = '0'.repeat(32);

export function isGuid(text: string): boolean {
  return /^[0-9a-f]{32}$/.test(text);
}

function word(guid: string, index: number): number {
  const at = index * 4;
  return parseInt(guid.slice(at + 2, at + 4) + guid.slice(at, at + 2), 16);
}

export function parseGuid(guid: string): GuidParts {
  const hasIds = word(guid, 3) === 0 && word(guid, 5) === 0;
  const signature = word(guid, 7) & 0xff;
  // Without ids a name can run through the signature's byte, but not in a virtual device's GUID.
  const hasSignature = signature !== 0 && (hasIds || word(guid, 0) === 0xff);
  return {
    bus: word(guid, 0),
    crc: word(guid, 1),
    vendorId: hasIds ? word(guid, 2) : 0,
    productId: hasIds ? word(guid, 4) : 0,
    version: hasIds ? word(guid, 6) : 0,
    driver: hasSignature ? String.fromCharCode(signature) : '',
  };
}

export function withoutCrc(guid: string): string {
  return `${guid.slice(0, 4)}0000${guid.slice(8)}`;
}

export function withoutCrcAndVersion(guid: string): string {
  return `${withoutCrc(guid).slice(0, 24)}0000${guid.slice(28)}`;
}

/** CRC-16/ARC. */
function crc16(bytes: Uint8Array): number {
  let crc = 0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ (crc & 1 ? 0xa001 : 0);
  }
  return crc;
}

interface GuidSource {
  readonly bus: number;
  readonly vendorId: number;
  readonly productId: number;
  readonly version: number;
}

/** The GUID that SDL gives the same device. `tail` is a driver's signature and, above it, a byte of the driver's own. */
export function createGuid(
  { bus, vendorId, productId, version }: GuidSource,
  name: Uint8Array,
  tail: number = 0,
): string {
  const words = [bus, crc16(name), ...(vendorId ? [vendorId, 0, productId, 0, version, tail] : [])];
  const bytes = [...words.flatMap((value) => [value & 0xff, value >> 8]), ...(vendorId ? [] : name.subarray(0, 11))];
  return bytes
    .map((byte) => byte.toString(16).padStart(2, '0'))
    .join('')
    .padEnd(ZERO_GUID.length, '0');
}
