import { nameAndId } from '../../../../portable/checks/text.js';
import { OpenRefusal } from '../../driver.js';
import type { EvdevNode } from '../sys/sysfs.js';
import { accessAdvice, evdevRule } from '../sys/udev.js';

export const permissionFix = (node: EvdevNode): string => accessAdvice(node.path, evdevRule(node));

/** It goes by the kernel's name for the device, which is the one that other tools show. */
export class UnreadableNode extends OpenRefusal {
  constructor(node: EvdevNode) {
    super(`No permission to read ${nameAndId(node)}`, permissionFix(node), 'NO_PERMISSION');
  }

  override explain(): string {
    return `${this.message}. ${this.fix}`;
  }
}
