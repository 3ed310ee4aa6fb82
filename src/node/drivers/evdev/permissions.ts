import { accessSync, constants, existsSync, type FSWatcher, statSync, watch } from 'node:fs';
import { quote, usbId } from '../../../portable/checks/text.js';
import { type EvdevInfo, isPadKey } from '../../../portable/vocabulary/evdev-codes.js';
import { INPUT_FOLDER, listEvdevPaths, readEvdev } from '../../linux/sysfs.js';
import type { DriverClient } from '../driver.js';

/** udev grants access a moment after the node appears. */
const SETTLE_TIME = 1000;

export function permissionFix(path: string): string {
  return `To get read and write access to ${path}, run "sudo usermod -aG input $USER" and log in again.`;
}

function isDenied(path: string): boolean {
  try {
    accessSync(path, constants.R_OK);
    return false;
  } catch (error) {
    return ['EACCES', 'EPERM'].includes((error as NodeJS.ErrnoException).code ?? '');
  }
}

/** SDL passes over these in silence. */
export function findUnreadablePads(): (EvdevInfo & { path: string })[] {
  return listEvdevPaths().flatMap((path) => {
    const evdev = isDenied(path) ? readEvdev(path) : null;
    return evdev?.keys.some(isPadKey) ? { ...evdev, path } : [];
  });
}

/** Warns once for each pad that may not be read, now or when it is plugged in. Returns a function that stops. */
export function watchPermissions(client: DriverClient): () => void {
  if (process.platform !== 'linux' || !existsSync(INPUT_FOLDER)) return () => {};
  let reported = new Set<string>();
  let timer: NodeJS.Timeout | undefined;
  let watcher: FSWatcher | undefined;

  const check = (): void => {
    const before = reported;
    reported = new Set();
    for (const pad of findUnreadablePads()) {
      // A pad that comes back under the same path has a new node.
      const node = `${pad.path} ${statSync(pad.path, { throwIfNoEntry: false })?.ino}`;
      reported.add(node);
      if (before.has(node) || !client.wants(pad)) continue;
      client.warn(
        'NO_PERMISSION',
        `No permission to read ${quote(pad.name)} (${usbId(pad)}). ${permissionFix(pad.path)}`,
      );
    }
  };

  check();
  try {
    watcher = watch(INPUT_FOLDER, { persistent: false }, () => {
      clearTimeout(timer);
      timer = setTimeout(check, SETTLE_TIME).unref();
    }).on('error', () => watcher?.close());
  } catch {
    // The user has run out of inotify watches; the check above still ran.
  }
  return () => {
    clearTimeout(timer);
    watcher?.close();
  };
}
