import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { type EvdevInfo, isPadKey } from '../../portable/vocabulary/evdev-codes.js';

export const INPUT_FOLDER = '/dev/input';

const ACCELEROMETER_PROPERTY = 6;

/** The kernel prints a bitmap in the reading process's word size. */
const WORD_BITS = ['arm', 'ia32'].includes(process.arch) ? 32 : 64;

export function sysfsFolderOf(devicePath: string): string {
  return `/sys/class/input/${basename(devicePath)}/device`;
}

export function listEvdevPaths(): string[] {
  try {
    return readdirSync(INPUT_FOLDER)
      .filter((name) => /^event\d+$/.test(name))
      .map((name) => `${INPUT_FOLDER}/${name}`);
  } catch {
    return [];
  }
}

/** Hex words, most significant first. */
function parseBitmap(text: string): number[] {
  return text
    .split(' ')
    .reverse()
    .flatMap((word, position) =>
      [...BigInt(`0x${word}`).toString(2)]
        .reverse()
        .flatMap((bit, at) => (bit === '1' ? position * WORD_BITS + at : [])),
    );
}

/** Works without permission on the device itself. Null where sysfs is missing or the device is gone. */
export function readEvdev(devicePath: string): EvdevInfo | null {
  if (!/event\d+$/.test(devicePath)) return null;
  const read = (file: string): string => readFileSync(`${sysfsFolderOf(devicePath)}/${file}`, 'utf8').trim();
  try {
    return {
      name: read('name'),
      vendorId: parseInt(read('id/vendor'), 16),
      productId: parseInt(read('id/product'), 16),
      keys: parseBitmap(read('capabilities/key')),
      axes: parseBitmap(read('capabilities/abs')),
      isMotionSensor: parseBitmap(read('properties')).includes(ACCELEROMETER_PROPERTY),
    };
  } catch {
    return null;
  }
}

/** For SDL before 2.24, which gives no path. Identical pads may be mixed up, but they have the same controls. */
export function findEvdevPath(device: Pick<EvdevInfo, 'name' | 'vendorId' | 'productId'>): string | null {
  const pads = listEvdevPaths().flatMap((path) => {
    const evdev = readEvdev(path);
    return evdev?.keys.some(isPadKey) ? { path, ...evdev } : [];
  });
  const sameIds = pads.filter(
    ({ vendorId, productId }) => vendorId === device.vendorId && productId === device.productId,
  );
  return (pads.find(({ name }) => name === device.name) ?? sameIds[0])?.path ?? null;
}
