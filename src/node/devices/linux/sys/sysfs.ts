/** What the kernel says of an input node, without reading its events. */
import {
  accessSync,
  closeSync,
  constants,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  statSync,
} from 'node:fs';
import { basename } from 'node:path';
import { tryTo } from '../../../../portable/util/debug.js';
import type { EvdevInfo } from '../../../../portable/vocabulary/evdev-codes.js';
import { exists } from '../../../system/permissions.js';
import { ask, askCodes, EventKind, EVIOCGBIT, EVIOCGID, EVIOCGNAME, EVIOCGPROP, openNode } from './input.js';
import { IS_32_BIT } from './libc.js';

export const INPUT_FOLDER = '/dev/input';

/** All that may be event nodes, in the order that the kernel numbered them. */
export function listEvdevPaths(): string[] {
  return (
    (tryTo(`list ${INPUT_FOLDER}`, () => readdirSync(INPUT_FOLDER, { withFileTypes: true })) ?? [])
      // udev's links are second names for nodes that are there already.
      .filter((entry) => !entry.isDirectory() && !(entry.isSymbolicLink() && !/^event\d+$/.test(entry.name)))
      .map(({ name }) => name)
      .sort((a, b) => a.length - b.length || (a < b ? -1 : 1))
      .map((name) => `${INPUT_FOLDER}/${name}`)
  );
}

export interface EvdevNode extends EvdevInfo {
  readonly path: string;
  /** Its input device's folder in sysfs. */
  readonly folder: string;
  /** The same for the nodes of one physical device, as far as its driver says. Holds its serial number. */
  readonly address: string;
}

/** The kernel prints a bitmap in the reading process's word size. */
const WORD_BITS = IS_32_BIT ? 32 : 64;

const INPUT_MAJOR = 13;

/** Those before it are the nodes of the older interfaces, `js` and `mouse`, of which later ones can be past 255. */
const FIRST_EVENT_MINOR = 64;

/** By the device's number, since a container may give a node any name, even another node's. Null if it is no event node. */
function sysfsFolderOf(path: string, number: number): string | null {
  const [major, minor] = [(number >> 8) & 0xfff, (number & 0xff) | ((number >>> 12) & 0xfff00)];
  const isOlder = minor < FIRST_EVENT_MINOR || (minor > 255 && /\/(js|mouse)\d+$/.test(path));
  if (major !== INPUT_MAJOR || isOlder) return null;
  return `/sys/dev/char/${major}:${minor}/device`;
}

/** Hex words, most significant first. */
export function parseBitmap(text: string): number[] {
  const codes: number[] = [];
  text
    .split(' ')
    .reverse()
    .forEach((word, position) => {
      for (let digit = 0; digit < word.length; digit++) {
        const bits = parseInt(word[word.length - 1 - digit]!, 16);
        for (let bit = 0; bits >> bit; bit++) if ((bits >> bit) & 1) codes.push(position * WORD_BITS + digit * 4 + bit);
      }
    });
  return codes;
}

function fromSysfs(path: string, folder: string): EvdevNode {
  const text = readFileSync(`${folder}/uevent`, 'utf8');
  // The device chooses its name, line breaks included, so the capabilities are taken from after the last quote.
  const capabilities = text.slice(text.lastIndexOf('"\nPROP='));
  const bitmap = (name: string): number[] => parseBitmap(capabilities.split(`\n${name}=`)[1]?.split('\n', 1)[0] ?? '');
  const [, product = '', name = '', address = ''] =
    /^PRODUCT=([^\n]*)\n(?:NAME="(.*?)"\n)?((?:(?:PHYS|UNIQ)=".*"\n)?)PROP=/s.exec(text) ?? [];
  const [bus = 0, vendorId = 0, productId = 0, version = 0] = product.split('/').map((id) => parseInt(id, 16) || 0);
  return {
    ...{ path, folder, name, address, bus, vendorId, productId, version },
    keys: bitmap('KEY'),
    axes: bitmap('ABS'),
    relativeAxes: bitmap('REL'),
    properties: bitmap('PROP'),
    feedback: bitmap('FF'),
  };
}

function fromDevice(path: string, folder: string): EvdevNode {
  const fd = openNode(path);
  try {
    const [bus = 0, vendorId = 0, productId = 0, version = 0] = ask(fd, EVIOCGID, new Uint16Array(4));
    const [name = ''] = ask(fd, EVIOCGNAME, Buffer.alloc(256)).toString().split('\0');
    const declared = (kind: number): number[] => askCodes(fd, EVIOCGBIT + kind);
    return {
      ...{ path, folder, name, address: '', bus, vendorId, productId, version },
      keys: declared(EventKind.KEY),
      axes: declared(EventKind.ABS),
      relativeAxes: declared(EventKind.REL),
      properties: askCodes(fd, EVIOCGPROP),
      feedback: declared(EventKind.FF),
    };
  } finally {
    closeSync(fd);
  }
}

/** sysfs needs no permission and wakes no device, but a sandbox may lack it. Null if neither way works. */
export function readEvdev(
  path: string,
  number: number = statSync(path, { throwIfNoEntry: false })?.rdev ?? 0,
): EvdevNode | null {
  const folder = sysfsFolderOf(path, number);
  const readBy = (way: typeof fromSysfs): EvdevNode | null => tryTo(`identify ${path}`, () => way(path, folder!));
  return folder === null ? null : (readBy(fromSysfs) ?? readBy(fromDevice));
}

export function listEvdevNodes(): EvdevNode[] {
  return listEvdevPaths().flatMap((path) => readEvdev(path) ?? []);
}

/** Null where the path does not exist, or goes meanwhile with its device. */
function readIfThere<Result>(path: string, read: (path: string) => Result): Result | null {
  return exists(path) ? tryTo(`read ${path}`, () => read(path)) : null;
}

/** The name's bytes, which differ from the text's where they are not UTF-8. */
export function nameBytes({ name, folder }: EvdevNode): Uint8Array {
  const line = name.includes('\uFFFD') ? readIfThere(`${folder}/name`, (path) => readFileSync(path)) : null;
  return line?.subarray(0, -1) ?? Buffer.from(name);
}

/** The folder of the HID or USB device behind a node. Null for one that a program made. */
export function parentOf({ folder }: EvdevNode): string | null {
  return readIfThere(`${folder}/device`, (path) => realpathSync.native(path));
}

/** The name of the kernel's driver for the device behind a node, or nothing. */
export function driverOf({ folder }: EvdevNode): string {
  return readIfThere(`${folder}/device/driver`, (link) => basename(readlinkSync(link))) ?? '';
}

export function namesIn(folder: string): string[] {
  return readIfThere(folder, (path) => readdirSync(path)) ?? [];
}

/** The names in a folder of the device behind a node, such as `leds`, as paths. */
export function partsOf(node: { readonly folder: string }, kind: string): string[] {
  const folder = `${node.folder}/device/${kind}`;
  return namesIn(folder).map((name) => `${folder}/${name}`);
}

/** Drivers such as xpad leave the serial number to the USB device, which is above the interface that they serve. */
export function originOf({ address, folder }: EvdevNode): { serial: string; port: string } {
  const field = (name: string): string => new RegExp(`^${name}="(.*)"$`, 'm').exec(address)?.[1] ?? '';
  const serial = field('UNIQ') || readIfThere(`${folder}/device/../serial`, (path) => readFileSync(path, 'utf8'));
  return { serial: serial ?? '', port: field('PHYS') };
}

export function mayAccess(path: string, mode: number): boolean {
  // Bun's accessSync returns null, which is also how a failure shows.
  const check = (): true => (accessSync(path, mode), true);
  return tryTo(`get ${mode & constants.W_OK ? 'write' : 'read'} access`, check) ?? false;
}
