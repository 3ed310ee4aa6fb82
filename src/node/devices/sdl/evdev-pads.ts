import { realpathSync } from 'node:fs';
import { debug } from '../../../portable/util/debug.js';
import { nameAndId, usbId } from '../../../portable/util/text.js';
import { hasStick } from '../../../portable/vocabulary/evdev-class.js';
import { Key } from '../../../portable/vocabulary/evdev-codes.js';
import { parseGuid, withoutCrc } from '../../../portable/vocabulary/guid.js';
import { exists } from '../../system/permissions.js';
import type { DeviceIdentity } from '../driver.js';
import { isIgnoredByEnvironment } from '../environment.js';
import type { EvdevNode } from '../linux/sys/sysfs.js';

interface Listed {
  readonly identity: DeviceIdentity;
  /** Null before SDL 2.24. */
  readonly path: string | null;
}

/** Whether SDL finds it and takes it for a joystick even without udev's word, so that it has a reason if it leaves it out. */
function hasUsualShape(node: EvdevNode): boolean {
  const has = (code: number): boolean => node.keys.includes(code);
  return (
    hasStick(node) &&
    (has(Key.JOYSTICK) || has(Key.SOUTH)) &&
    !has(Key.LEFT) &&
    !has(Key.TOUCH) &&
    /\/event\d+$/.test(node.path)
  );
}

/**
 * On Linux, SDL says what an evdev pad is and the evdev backend reads it. That lets a process sleep until there is input,
 * gives events the kernel's times, survives an overflow, and finds the pedals and mats that SDL leaves out.
 */
export class EvdevPads {
  /** By instance id. */
  readonly #listed = new Map<number, Listed>();
  readonly #ownDevices: () => readonly DeviceIdentity[];

  /** `ownDevices` are those that SDL reads itself. */
  constructor(ownDevices: () => readonly DeviceIdentity[]) {
    this.#ownDevices = ownDevices;
  }

  /** Returns false for a device that is not an evdev node. */
  adopt(instanceId: number, identity: DeviceIdentity, path: string | null): boolean {
    if (parseGuid(identity.guid).driver !== '') return false;
    const node = path !== null && exists(path) ? realpathSync.native(path) : path;
    if (node !== null && !node.startsWith('/dev/input/event')) return false;
    this.#listed.set(instanceId, { identity, path: node });
    return true;
  }

  keepOnly(instanceIds: readonly number[]): void {
    for (const instanceId of this.#listed.keys())
      if (!instanceIds.includes(instanceId)) this.#listed.delete(instanceId);
  }

  readonly identify = (node: EvdevNode, own: DeviceIdentity): DeviceIdentity | null => {
    // By the ids too, since SDL hears from udev later than we do that a path has passed to another device.
    const listed = [...this.#listed.values()].find(
      ({ identity, path }) =>
        (path ?? node.path) === node.path &&
        (identity.vendorId === 0 || usbId(identity) === usbId(node)) &&
        (path !== null || withoutCrc(identity.guid) === withoutCrc(own.guid)),
    )?.identity;
    if (listed) {
      const builtInMapping = own.builtInMapping ?? listed.builtInMapping;
      return { ...own, ...listed, family: listed.family ?? own.family, builtInMapping, evdev: own.evdev };
    }
    const isReadBySdl = this.#ownDevices().some((device) => usbId(device) === usbId(node));
    if (!isReadBySdl && !hasUsualShape(node)) return isIgnoredByEnvironment(node) ? null : own;
    debug(
      `passed over ${node.path}, ${nameAndId(node)}: SDL ${isReadBySdl ? 'reads it another way' : 'does not list it'}`,
    );
    return null;
  };
}
