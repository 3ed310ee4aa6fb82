import { constants, statSync } from 'node:fs';
import { debug } from '../../../../portable/util/debug.js';
import { nameAndId, usbId } from '../../../../portable/util/text.js';
import { classifyEvdev } from '../../../../portable/vocabulary/evdev-class.js';
import { Bus, Key } from '../../../../portable/vocabulary/evdev-codes.js';
import type { DeviceKey, Found, Host } from '../../backend.js';
import type { DeviceIdentity } from '../../driver.js';
import { isIgnoredByEnvironment, isSteamPadWanted, STEAM_VIRTUAL_PAD } from '../../environment.js';
import { type EvdevNode, listEvdevPaths, mayAccess, originOf, readEvdev } from '../sys/sysfs.js';
import { UnreadableNode } from '../sys/udev.js';
import { EvdevDevice } from './device.js';
import { comesInParts, identifyNode, siblingsOf } from './identity.js';
import type { EventStreams } from './stream.js';

/** How long a pad that comes in parts gets to make the rest of them. */
const PARTS_TIME = 250;

/** A program that finds a node within this time of its being ready looks in every frame, or was woken by it. */
const FRESH_TIME = 100;

interface Seen {
  readonly node: EvdevNode;
  /** A device that comes back under the same path has a new one. */
  readonly inode: number;
  readonly readyAt: number;
  /** As the kernel alone tells it. */
  readonly identity: DeviceIdentity;
  /** When the node was made or got its permissions, by `Date.now()`. */
  readonly changedAt: number;
}

/** Says what a node is listed as, or null to leave it out for now. */
export type Identify = (node: EvdevNode, own: DeviceIdentity) => DeviceIdentity | null;

const identifyAlone: Identify = (node, own) => (isIgnoredByEnvironment(node) ? null : own);

/** A node gets another key once it may be read, because only then can SDL say what it is. */
const unreadableKey = (path: string): string => `unreadable ${path}`;

/** Lists the nodes of /dev/input. It remembers what sysfs said of each, since a pad's touchpad and sensors are among them. */
export class EvdevNodes {
  readonly #host: Host;
  readonly #streams: EventStreams;
  readonly #identify: Identify;
  readonly #seen = new Map<string, Seen>();

  constructor(host: Host, streams: EventStreams, identify: Identify = identifyAlone) {
    this.#host = host;
    this.#streams = streams;
    this.#identify = identify;
  }

  list(isReadAnotherWay: (node: EvdevNode) => boolean): void {
    this.#findNodes();
    const present = new Map<DeviceKey, () => Found | null>();
    for (const [path, { node, readyAt, identity: own, changedAt }] of this.#seen) {
      if (isReadAnotherWay(node)) continue;
      if (readyAt > 0 && performance.now() < readyAt) {
        this.#host.rescanAt(readyAt);
      } else if (this.#host.identityOf(path) || mayAccess(path, constants.R_OK)) {
        const identity = !this.#isSteamsDouble(node) && this.#identify(node, own);
        if (identity) present.set(path, () => this.#found(identity, node, changedAt));
      } else {
        present.set(unreadableKey(path), () => unreadable(node, own));
      }
    }
    const alreadyOpen = [...this.#seen.values()].filter(({ node }) => this.#deviceAt(node.path));
    this.#host.list('evdev', present);
    for (const { node } of alreadyOpen) this.#deviceAt(node.path)?.adopt(siblingsOf(node, this.#nodes));
  }

  get #nodes(): EvdevNode[] {
    return [...this.#seen.values()].map(({ node }) => node);
  }

  #deviceAt(path: string): EvdevDevice | null {
    return this.#host.deviceOf(path) as EvdevDevice | null;
  }

  #findNodes(): void {
    const files = new Map(listEvdevPaths().map((path) => [path, statSync(path, { throwIfNoEntry: false })]));
    for (const [path, { inode }] of this.#seen) {
      if (files.get(path)?.ino === inode && !this.#deviceAt(path)?.isGone) continue;
      this.#seen.delete(path);
      for (const key of [path, unreadableKey(path)]) this.#host.remove(key);
    }
    for (const [path, file] of files) {
      const node = file && !this.#seen.has(path) && readEvdev(path, file.rdev);
      if (!node || this.#nodes.some(({ folder }) => folder === node.folder)) continue;
      const readyAt = !this.#host.isStarting && comesInParts(node) ? performance.now() + PARTS_TIME : 0;
      this.#seen.set(path, { node, inode: file.ino, readyAt, identity: identifyNode(node), changedAt: file.ctimeMs });
    }
  }

  /** Steam asks for its virtual pad in the games that it starts. Any other program reads the real one, if it can. */
  #isSteamsDouble(node: EvdevNode): boolean {
    if (usbId(node) !== STEAM_VIRTUAL_PAD) return false;
    const isReal = (other: EvdevNode): boolean =>
      usbId(other) !== STEAM_VIRTUAL_PAD &&
      other.keys.includes(Key.SOUTH) &&
      classifyEvdev(other) === 'controller' &&
      !isIgnoredByEnvironment(other) &&
      mayAccess(other.path, constants.R_OK);
    const isDouble = !isSteamPadWanted() && this.#nodes.some(isReal);
    if (isDouble) debug(`passed over ${nameAndId(node)}: it is Steam's copy of a pad that is listed`);
    return isDouble;
  }

  #found(identity: DeviceIdentity, node: EvdevNode, changedAt: number): Found {
    return {
      identity,
      isFresh: Date.now() - changedAt < FRESH_TIME + (comesInParts(node) ? PARTS_TIME : 0),
      address: node.bus === Bus.BLUETOOTH ? originOf(node).serial : undefined,
      open: () => new EvdevDevice(identity, node, siblingsOf(node, this.#nodes), this.#streams, this.#host.warn),
    };
  }
}

function unreadable(node: EvdevNode, own: DeviceIdentity): Found | null {
  const identity = identifyAlone(node, own);
  const open = (): never => {
    throw new UnreadableNode(node);
  };
  return identity && { identity, open };
}
