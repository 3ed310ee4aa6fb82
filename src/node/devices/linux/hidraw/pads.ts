import { constants } from 'node:fs';
import { findCodecModel } from '../../../../portable/hid/protocols.js';
import { connectionOf } from '../../../../portable/vocabulary/evdev-codes.js';
import { exists } from '../../../system/permissions.js';
import { type Found, type Host, SETTLING_TIME } from '../../backend.js';
import { OpenRefusal } from '../../driver.js';
import { unlessIgnored } from '../../environment.js';
import { foundWithCodec } from '../../hid/codec-pad.js';
import type { Epoll } from '../sys/epoll.js';
import { type EvdevNode, mayAccess } from '../sys/sysfs.js';
import { accessAdvice, hidrawRule } from '../sys/udev.js';
import { HidrawLink } from './link.js';
import { hidrawIn, type HidrawNode, hidrawOf, type KnownDevice, unservedAmong } from './nodes.js';

/** hid-generic may have a pad only until its own driver's module has loaded. */
const BINDING_TIME = 250;

const mayOpen = ({ path }: HidrawNode): boolean => mayAccess(path, constants.R_OK | constants.W_OK);

/** The kernel lists Sony's adapter while it has no pad, and keeps its last state, so our codec takes it where it may. */
function isUsableAdapter({ model, folder }: KnownDevice): boolean {
  const node = model.isAdapter && model.protocol === 'dualShock4' ? hidrawIn(folder) : null;
  return node !== null && mayOpen(node);
}

function refusal(node: HidrawNode): OpenRefusal {
  return new OpenRefusal(
    'this kernel has no driver for it and its hidraw node may not be used, so it lacks rumble and may lack controls',
    accessAdvice(node.path, hidrawRule(node)),
    'NO_PERMISSION',
  );
}

/** Lists the pads that have a codec, and on this Linux no driver but hid-generic. */
export class HidrawPads {
  readonly #host: Host;
  readonly #epoll: Epoll;
  /** When each was first seen, by its folder in sysfs. */
  #since = new Map<string, number>();
  /** The hidraw nodes that are ours, or may yet be. */
  #claimed: string[] = [];

  constructor(host: Host, epoll: Epoll) {
    this.#host = host;
    this.#epoll = epoll;
  }

  list(devices: readonly KnownDevice[]): void {
    const folders = new Set([
      ...unservedAmong(devices),
      ...devices.filter(isUsableAdapter).map(({ folder }) => folder),
    ]);
    const now = performance.now();
    const present = new Map<string, () => Found | null>();
    const since = (folder: string): number => this.#since.get(folder) ?? (this.#host.isStarting ? -Infinity : now);
    this.#since = new Map([...folders].map((folder) => [folder, since(folder)]));
    this.#claimed = [];
    for (const [folder, seenAt] of this.#since) {
      const node = hidrawIn(folder);
      const waitsUntil = seenAt + (node && mayOpen(node) ? BINDING_TIME : SETTLING_TIME);
      if (now < waitsUntil) this.#host.rescanAt(waitsUntil);
      if (!node) continue;
      if (now < waitsUntil || mayOpen(node)) this.#claimed.push(node.path);
      // A container may have been given the event node alone.
      if (now >= waitsUntil && exists(node.path)) present.set(folder, () => unlessIgnored(this.#identify(node)));
    }
    this.#host.list('hidraw', present);
  }

  /** Whether an event node is of one of these pads. */
  claims(node: EvdevNode): boolean {
    return this.#claimed.length > 0 && this.#claimed.includes(hidrawOf(node)?.path ?? '');
  }

  #identify(node: HidrawNode): Found {
    const openLink = (): HidrawLink => {
      if (!mayOpen(node)) throw refusal(node);
      return new HidrawLink(node.path, this.#epoll);
    };
    const info = { ...node, version: 0, connection: connectionOf(node.bus) };
    return foundWithCodec(findCodecModel(node)!, info, openLink, this.#host.warn);
  }
}
