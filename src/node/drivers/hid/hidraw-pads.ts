import { constants, existsSync } from 'node:fs';
import { hex4 } from '../../../portable/checks/text.js';
import { findModel } from '../../../portable/hid/models.js';
import { connectionOf } from '../../../portable/vocabulary/evdev-codes.js';
import type { DescriptorSet } from '../../linux/descriptor-set.js';
import { type EvdevNode, mayAccess } from '../../linux/device-info.js';
import { hidrawIn, type HidrawNode, hidrawOf } from '../../linux/hidraw.js';
import { type DriverClient, OpenRefusal } from '../driver.js';
import { PERMISSION_TIME } from '../evdev/permissions.js';
import { CodecPad, identifyModel } from './codec-pad.js';
import { type FoundDevice, HidDevices } from './hid-devices.js';
import { HidrawLink } from './hidraw.js';

/** hid-generic may have a pad only until its own driver's module has loaded. */
const BINDING_TIME = 250;

const mayOpen = ({ path }: HidrawNode): boolean => mayAccess(path, constants.R_OK | constants.W_OK);

function refusal({ vendorId }: HidrawNode): OpenRefusal {
  const rule = `KERNEL=="hidraw*", KERNELS=="*:${hex4(vendorId).toUpperCase()}:*", MODE="0660", GROUP="input"`;
  return new OpenRefusal(
    'this kernel has no driver for it and its hidraw node may not be used, so it lacks rumble and may lack controls',
    `Put '${rule}' in /etc/udev/rules.d/60-gamepad.rules, and plug it in again.`,
    'NO_PERMISSION',
  );
}

/** Pads that have a codec, and on this Linux only hid-generic. */
export class HidrawPads {
  readonly devices: HidDevices;
  readonly #wakers: () => DescriptorSet;
  /** When each was first seen. */
  #since = new Map<string, number>();
  /** The hidraw nodes that are ours, or may yet be. */
  #claimed: string[] = [];

  constructor(clients: ReadonlySet<DriverClient>, wakers: () => DescriptorSet) {
    this.devices = new HidDevices(clients);
    this.#wakers = wakers;
  }

  /** Takes the devices by their folders in sysfs. Returns when to look again. */
  follow(folders: readonly string[], isFirst: boolean): number {
    const now = performance.now();
    const present = new Map<string, () => FoundDevice>();
    let due = Infinity;
    this.#since = new Map(folders.map((folder) => [folder, this.#since.get(folder) ?? (isFirst ? -Infinity : now)]));
    this.#claimed = [];
    for (const [folder, since] of this.#since) {
      const node = hidrawIn(folder);
      const waitsUntil = since + (node && mayOpen(node) ? BINDING_TIME : PERMISSION_TIME);
      if (now < waitsUntil) due = Math.min(due, waitsUntil);
      if (!node || !findModel(node)) continue;
      if (now < waitsUntil || mayOpen(node)) this.#claimed.push(node.path);
      // A container may have been given the event node alone.
      if (now >= waitsUntil && existsSync(node.path)) present.set(folder, () => this.#identify(node));
    }
    this.devices.follow(present);
    return due;
  }

  /** Whether an event node is of one of these pads. */
  claims(node: EvdevNode): boolean {
    return this.#claimed.length > 0 && this.#claimed.includes(hidrawOf(node)?.path ?? '');
  }

  #identify(node: HidrawNode): FoundDevice {
    const [model, info] = [findModel(node)!, { ...node, version: 0, connection: connectionOf(node.bus) }];
    const identity = identifyModel(model, info);
    const openLink = (): HidrawLink => {
      if (!mayOpen(node)) throw refusal(node);
      return new HidrawLink(node.path, this.#wakers());
    };
    return { identity, openLink, create: (link, warn) => new CodecPad(identity, model, info, link, warn) };
  }
}
