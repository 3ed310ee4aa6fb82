import { constants } from 'node:fs';
import { describedLineOf, findCodecModel } from '../../../../portable/hid/protocols.js';
import { usbId } from '../../../../portable/util/text.js';
import { classifyEvdev, type EvdevClass } from '../../../../portable/vocabulary/evdev-class.js';
import { Abs, Bus, type EvdevInfo, Key } from '../../../../portable/vocabulary/evdev-codes.js';
import { createGuid } from '../../../../portable/vocabulary/guid.js';
import { MICROSOFT, NINTENDO, SONY } from '../../../../portable/vocabulary/hardware.js';
import type { DeviceIdentity } from '../../driver.js';
import { displayName, familyOf } from '../../naming.js';
import { EventKind, heldKeys } from '../sys/input.js';
import { driverOf, type EvdevNode, mayAccess, nameBytes, parentOf } from '../sys/sysfs.js';
import type { EventSink } from './stream.js';

const MENU_KEYS: readonly number[] = [Key.MENU, Key.BACK, Key.RECORD, Key.HOMEPAGE];

/** A node with this many keys declares HID's whole Consumer page, though the pad sends only its home button. */
const WHOLE_PAGE = 16;

/** The keys on a further node of a pad's that stand for buttons of the pad. A keyboard is never read. */
export function menuKeysOf({ keys, name }: EvdevInfo): number[] {
  if (keys.includes(Key.A) || !/ (Consumer|System) Control$/.test(name)) return [];
  return keys.filter((code) => (keys.length < WHOLE_PAGE ? MENU_KEYS.includes(code) : code === Key.HOMEPAGE));
}

/** Passes those keys on to the pad, and nothing else that the node sends. */
export class BorrowedKeys implements EventSink {
  readonly #fd: number;
  readonly #keys: readonly number[];
  readonly #pad: EventSink;

  constructor(fd: number, keys: readonly number[], pad: EventSink) {
    this.#fd = fd;
    this.#keys = keys;
    this.#pad = pad;
  }

  begin(time: number): void {
    this.#pad.begin(time);
  }

  apply(kind: number, code: number, value: number): void {
    if (kind === EventKind.SYN || (kind === EventKind.KEY && this.#keys.includes(code)))
      this.#pad.apply(kind, code, value);
  }

  readState(): void {
    const held = heldKeys(this.#fd);
    for (const code of this.#keys) this.apply(EventKind.KEY, code, Number(held.includes(code)));
    this.apply(EventKind.SYN, 0, 0);
  }
}

const FIRST_ELITE_2_FIRMWARE = 0x0903;
const ATARI_VCS = ['3250:1001', '3250:1002'];

/** SDL changes the version of two kinds of pad before it builds their GUID, so their lines expect that. */
function versionInGuid(node: EvdevNode): number {
  const id = usbId(node);
  if (ATARI_VCS.includes(id)) return 0;
  const repeatsInputs = id === '045e:0b05' && node.version === FIRST_ELITE_2_FIRMWARE && node.keys.includes(Key.HAPPY1);
  return repeatsInputs ? node.version - 1 : node.version;
}

/** Without the address, which holds a serial number. */
function publicInfo(node: EvdevNode): EvdevInfo {
  const { name, bus, vendorId, productId, version, keys, axes, relativeAxes, properties, feedback } = node;
  return { name, bus, vendorId, productId, version, keys, axes, relativeAxes, properties, feedback };
}

/** The database's lines for these GUIDs were made under several drivers. hid-generic gives a Switch pad 16 codes in a row. */
function lineUnderHidGeneric(node: EvdevNode): string | null {
  const hasRow = node.bus === Bus.BLUETOOTH && node.keys[node.keys.indexOf(Key.SOUTH) + 15] === Key.SOUTH + 15;
  const model = hasRow ? findCodecModel(node) : undefined;
  return model?.family === 'nintendo' ? describedLineOf(model) : null;
}

export function identifyNode(node: EvdevNode, kernelDriver: string = driverOf(node)): DeviceIdentity {
  const { vendorId, productId } = node;
  const family = familyOf(node) ?? (/xpad|xone/.test(kernelDriver) ? 'xbox' : null);
  return {
    name: displayName(node),
    guid: createGuid({ ...node, version: versionInGuid(node) }, nameBytes(node)),
    vendorId,
    productId,
    family,
    kernelFamily: family,
    kernelDriver,
    builtInMapping: lineUnderHidGeneric(node),
    evdev: publicInfo(node),
  };
}

export interface Siblings {
  readonly touchpad: EvdevNode | undefined;
  readonly motion: EvdevNode | undefined;
  readonly media: readonly EvdevNode[];
}

function belongTogether(pad: EvdevNode, other: EvdevNode): boolean {
  if (usbId(pad) !== usbId(other) || pad.address !== other.address) return false;
  const parent = parentOf(pad);
  return parent === parentOf(other) && (parent !== null || other.name.startsWith(pad.name));
}

/** The nodes beside a pad's that are its touchpad, its sensors and its media keys, where they may be read. */
export function siblingsOf(pad: EvdevNode, nodes: readonly EvdevNode[]): Siblings {
  const find = (kind: EvdevClass, axis: number): EvdevNode | undefined => {
    const found = nodes.filter(
      (node) => node !== pad && node.axes.includes(axis) && belongTogether(pad, node) && classifyEvdev(node) === kind,
    );
    // Programs can make identical pads with nothing to tell their parts apart.
    return found.length === 1 && mayAccess(found[0]!.path, constants.R_OK) ? found[0] : undefined;
  };
  const media = nodes.filter(
    (node) =>
      node !== pad && menuKeysOf(node).length > 0 && belongTogether(pad, node) && mayAccess(node.path, constants.R_OK),
  );
  return { touchpad: find('touchpad', Abs.MT_SLOT), motion: find('motion sensor', Abs.X), media };
}

/** These pads get their other nodes, their lights and their battery a moment after their first node. */
export function comesInParts(node: EvdevNode): boolean {
  const isXboxOnHid = node.vendorId === MICROSOFT && node.bus === Bus.BLUETOOTH;
  return (isXboxOnHid || [SONY, NINTENDO].includes(node.vendorId)) && parentOf(node) !== null;
}
