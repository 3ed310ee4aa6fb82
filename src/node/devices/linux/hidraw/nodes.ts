/** What sysfs says of hidraw nodes. */
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { findModel, type Model, modelsWithIds } from '../../../../portable/models.js';
import { tryTo } from '../../../../portable/util/debug.js';
import { Bus, Key } from '../../../../portable/vocabulary/evdev-codes.js';
import { type EvdevNode, namesIn, parseBitmap } from '../sys/sysfs.js';

export interface HidrawNode {
  readonly path: string;
  /** In sysfs. */
  readonly folder: string;
  readonly name: string;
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
  return { path, folder, name: field('NAME'), ...parseIds(field('ID')), serial: field('UNIQ'), port: field('PHYS') };
}

/** `folder` is a HID device's in sysfs. */
export function hidrawIn(folder: string): HidrawNode | null {
  const [name] = namesIn(`${folder}/hidraw`);
  return name ? readHidraw(`/dev/${name}`) : null;
}

export const hidrawOf = (node: EvdevNode): HidrawNode | null => hidrawIn(`${node.folder}/device`);

const DEVICES = '/sys/bus/hid/devices';

export interface KnownDevice {
  /** In sysfs. */
  readonly folder: string;
  readonly model: Model;
  readonly ids: ReturnType<typeof parseIds>;
}

/** The HID devices that have a row. A name is read only where the ids do not settle the model. */
export function listKnownDevices(): KnownDevice[] {
  return namesIn(DEVICES).flatMap((entry) => {
    const [folder, ids] = [`${DEVICES}/${entry}`, parseIds(entry)];
    const name = modelsWithIds(ids).some(({ names }) => names) ? hidrawIn(folder)?.name : '';
    const model = findModel({ ...ids, name });
    return model ? { folder, model, ids } : [];
  });
}

export function boundTo(driver: 'hid-generic' | 'nintendo', devices: readonly KnownDevice[]): KnownDevice[] {
  const entries = devices.length > 0 ? namesIn(`/sys/bus/hid/drivers/${driver}`) : [];
  return devices.filter(({ folder }) => entries.includes(basename(folder)));
}

/** Before Linux 6.8, hid-nintendo takes an NES pad for a Joy-Con, and gives it no buttons but those of the rail. */
function lacksFaceButtons(folder: string): boolean {
  const keysOf = (input: string): string | null =>
    tryTo(`read the keys of ${input}`, () => readFileSync(`${folder}/input/${input}/capabilities/key`, 'utf8'));
  const inputs = namesIn(`${folder}/input`);
  return inputs.length > 0 && !inputs.some((input) => parseBitmap(keysOf(input) ?? '').includes(Key.SOUTH));
}

/** The folders of the pads that have a codec, and no driver that serves them. */
export function unservedAmong(devices: readonly KnownDevice[]): string[] {
  const hasCodec = ({ model: { protocol }, ids: { bus } }: KnownDevice): boolean =>
    protocol !== undefined && (bus === Bus.BLUETOOTH || (bus === Bus.USB && protocol !== 'xboxBluetooth'));
  const nes = devices.filter(({ model }) => model.protocol === 'nes');
  const misread = boundTo('nintendo', nes).filter(({ folder }) => lacksFaceButtons(folder));
  return [...boundTo('hid-generic', devices.filter(hasCodec)), ...misread].map(({ folder }) => folder);
}
