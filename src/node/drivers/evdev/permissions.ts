import { nameAndId } from '../../../portable/checks/text.js';
import type { EvdevNode } from '../../linux/device-info.js';
import type { DriverClient } from '../driver.js';

/** udev grants access a moment after the node appears. */
export const PERMISSION_TIME = 1000;

export function permissionFix(path: string): string {
  return `To get read and write access to ${path}, run "sudo usermod -aG input $USER" and log in again.`;
}

export function warnOfPermission(client: DriverClient, node: EvdevNode): void {
  if (!client.wants(node)) return;
  client.warn('NO_PERMISSION', `No permission to read ${nameAndId(node)}. ${permissionFix(node.path)}`);
}
