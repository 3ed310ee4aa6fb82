/** What Windows' raw input says of its HID devices. Asking registers for nothing, so Chromium's own use is not disturbed. */
import { hex4 } from '../../../portable/checks/text.js';
import { bindWindows, wideText } from './library.js';

const POINTER_SIZE = process.arch === 'ia32' ? 4 : 8;

/** A RAWINPUTDEVICELIST is a handle and a padded type. */
const ENTRY_SIZE = POINTER_SIZE * 2;
const MAX_DEVICES = 512;
const DEVICE_NAME = 0x20000007;

export class HidDevices {
  readonly #getList = bindWindows('user32.dll', 'GetRawInputDeviceList', ['void *', 'void *', 'uint32']);
  readonly #getInfo = bindWindows('user32.dll', 'GetRawInputDeviceInfoW', ['uintptr_t', 'uint32', 'void *', 'void *']);

  /** They change whenever a device comes or goes. */
  handles(): number[] {
    const list = Buffer.alloc(MAX_DEVICES * ENTRY_SIZE);
    const length = this.#getList?.(list, Uint32Array.of(MAX_DEVICES), ENTRY_SIZE) ?? 0;
    // Only the low 32 bits of a handle count.
    return Array.from({ length: Math.max(0, length) }, (_, at) => list.readUInt32LE(at * ENTRY_SIZE));
  }

  /** Microsoft's documented test: the path of a device that XInput serves has "IG_" in it. */
  isXInput({ vendorId, productId }: { readonly vendorId: number; readonly productId: number }): boolean {
    // Bluetooth paths spell the ids as VID&0002045e_PID&02e0.
    const pattern = new RegExp(`VID.(\\w{4})?${hex4(vendorId)}.PID.${hex4(productId)}.*IG_`, 'i');
    return this.handles().some((handle) => {
      const path = Buffer.alloc(1024);
      this.#getInfo?.(handle, DEVICE_NAME, path, Uint32Array.of(path.length / 2));
      return pattern.test(wideText(path));
    });
  }
}
