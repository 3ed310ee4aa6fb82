import { nameAndId } from '../../../../portable/checks/text.js';
import { OpenRefusal } from '../../driver.js';
import type { EvdevNode } from '../sys/sysfs.js';

export function permissionFix(path: string): string {
  return `To get read and write access to ${path}, run "sudo usermod -aG input $USER" and log in again.`;
}

/** It goes by the kernel's name for the device, which is the one that other tools show. */
export class UnreadableNode extends OpenRefusal {
  constructor(node: EvdevNode) {
    super(`No permission to read ${nameAndId(node)}`, permissionFix(node.path), 'NO_PERMISSION');
  }

  override explain(): string {
    return `${this.message}. ${this.fix}`;
  }
}
