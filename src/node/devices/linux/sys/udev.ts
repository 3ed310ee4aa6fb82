import { hex4, nameAndId, usbId } from '../../../../portable/util/text.js';
import { OpenRefusal } from '../../driver.js';
import type { EvdevNode } from './sysfs.js';

interface Ids {
  readonly vendorId: number;
  readonly productId: number;
}

/** Opens one model's event nodes. The `input` group would open every keyboard too. */
const evdevRule = ({ vendorId, productId }: Ids): string =>
  `KERNEL=="event*", ATTRS{id/vendor}=="${hex4(vendorId)}", ATTRS{id/product}=="${hex4(productId)}", ` +
  'ENV{ID_INPUT_KEYBOARD}!="1", MODE="0660", GROUP="gamepad"';

/** Opens one model's hidraw node. Its maker's id alone would open that maker's keyboards too, and so might no ids at all. */
export const hidrawRule = (ids: Ids): string =>
  `KERNEL=="hidraw*", KERNELS=="*:${usbId(ids).toUpperCase()}.*", ` +
  `${ids.vendorId ? '' : 'IMPORT{parent}="HID_NAME", ENV{HID_NAME}=="*Pro Controller|*Wireless Gamepad", '}MODE="0660", GROUP="gamepad"`;

/** Opens both the hidraw node and the USB device that libusb uses. */
export const usbRule = ({ vendorId, productId }: Ids): string =>
  `SUBSYSTEM=="usb|hidraw", ATTRS{idVendor}=="${hex4(vendorId)}", ATTRS{idProduct}=="${hex4(productId)}", ` +
  'MODE="0660", GROUP="gamepad"';

export function accessAdvice(path: string, rule: string): string {
  return (
    `To get read and write access to ${path}, put '${rule}' in /etc/udev/rules.d/70-gamepad.rules, ` +
    'run "sudo groupadd -rf gamepad && sudo usermod -aG gamepad $USER", plug the pad in again and log in again.'
  );
}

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
