/** What sysfs says of hidraw nodes. */
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { findModel } from '../../../../portable/models.js';
import { tryTo } from '../../../../portable/util/debug.js';
import { Bus } from '../../../../portable/vocabulary/evdev-codes.js';
import { type EvdevNode, namesIn } from '../sys/sysfs.js';

export interface HidrawNode {
  readonly path: string;
  /** In sysfs. */
  readonly folder: string;
  readonly bus: number;
  readonly vendorId: number;
  readonly productId: number;
  readonly serial: string;
  readonly port: string;
}

/** Takes a HID device's ids as the kernel writes them, such as `0005:054C:0CE6`. */
function parseIds(text: string): Pick<HidrawNode, 'bus' | 'vendorId' | 'productId'> {
  const [bus = 0, vendorId = 0, productId = 0] = text.split(':').map((id) => parseInt(id, 16));
  return { bus, vendorId, productId };
}

/** Null if the path is no such node, or the device is gone. */
export function readHidraw(path: string): HidrawNode | null {
  const folder = `/sys/class/hidraw/${basename(path)}`;
  const text = tryTo(`identify ${path}`, () => readFileSync(`${folder}/device/uevent`, 'utf8'));
  if (text === null) return null;
  const field = (name: string): string => new RegExp(`^HID_${name}=(.*)$`, 'm').exec(text)?.[1] ?? '';
  return { path, folder, ...parseIds(field('ID')), serial: field('UNIQ'), port: field('PHYS') };
}

/** `folder` is a HID device's in sysfs. */
export function hidrawIn(folder: string): HidrawNode | null {
  const [name] = namesIn(`${folder}/hidraw`);
  return name ? readHidraw(`/dev/${name}`) : null;
}

export const hidrawOf = (node: EvdevNode): HidrawNode | null => hidrawIn(`${node.folder}/device`);

/** The folders of the pads that have a codec, and no driver but hid-generic. */
export function listDriverlessPads(): string[] {
  const hasCodec = (name: string): boolean => {
    const { bus, ...ids } = parseIds(name);
    const protocol = findModel(ids)?.protocol;
    return protocol !== undefined && (bus === Bus.BLUETOOTH || (bus === Bus.USB && protocol !== 'xboxBluetooth'));
  };
  return namesIn('/sys/bus/hid/drivers/hid-generic')
    .filter(hasCodec)
    .map((name) => `/sys/bus/hid/devices/${name}`);
}

export function listAdapters(): string[] {
  return namesIn('/sys/bus/hid/devices')
    .filter((name) => findModel(parseIds(name))?.isAdapter)
    .map((name) => `/sys/bus/hid/devices/${name}`);
}
