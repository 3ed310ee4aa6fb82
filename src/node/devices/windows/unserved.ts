import type { ModelIds } from '../../../portable/models.js';
import { usbId } from '../../../portable/util/text.js';
import { bindWindows } from '../../ffi/windows-library.js';
import type { Host } from '../backend.js';
import { listPadsThatNeedSdl, type RunningSdl } from '../needs-sdl.js';
import { listRawInput } from './hid/raw-input.js';

const [CM_GETIDLIST_FILTER_ENUMERATOR, CM_GETIDLIST_FILTER_PRESENT] = [0x1, 0x100];
const GAMECUBE_ADAPTER = '057e:0337';

/** Raw input lacks a device that Windows' HID driver fails to start, as it does the GameCube adapter. */
function listUsbDevices(): ModelIds[] {
  const list = bindWindows('cfgmgr32.dll', 'CM_Get_Device_ID_ListW', ['str16', 'void *', 'uint32', 'uint32']);
  const ids = Buffer.alloc(64 * 1024);
  list?.('USB', ids, ids.length / 2, CM_GETIDLIST_FILTER_ENUMERATOR | CM_GETIDLIST_FILTER_PRESENT);
  return Array.from(ids.toString('utf16le').matchAll(/VID_(\w{4})&PID_(\w{4})/g), ([, vendor, product]) => ({
    vendorId: parseInt(vendor!, 16),
    productId: parseInt(product!, 16),
  }));
}

const driverAdvice = (device: ModelIds): string =>
  usbId(device) === GAMECUBE_ADAPTER ? 'Give the adapter the WinUSB driver too, as Zadig does.' : '';

/** The USB devices are asked for only at the start, since that takes longer than a frame can spare. */
export function listUnservedOnWindows(
  host: Host,
  sdl: RunningSdl | null,
  hid: readonly ModelIds[] = listRawInput(),
): void {
  listPadsThatNeedSdl(host, host.isStarting ? [...hid, ...listUsbDevices()] : hid, sdl, driverAdvice);
}
