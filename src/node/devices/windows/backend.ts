import type { Backend, Host } from '../backend.js';
import { HOTPLUG_INTERVAL, type Wake } from '../driver.js';
import { HidList } from './hid/list.js';
import { listRawInput } from './hid/raw-input.js';
import { listUnservedOnWindows } from './unserved.js';
import { listSlots, loadXInput } from './xinput.js';

/** XInput for the pads that it serves, and HID for every other controller. */
export class WindowsBackend implements Backend {
  readonly rescanMs = 1000;
  readonly #host: Host;
  readonly #xinput = loadXInput('xinput1_4.dll') ?? loadXInput('xinput1_3.dll');
  readonly #hid: HidList;

  constructor(host: Host) {
    this.#host = host;
    this.#hid = new HidList(host);
  }

  get wake(): Wake {
    const { events } = this.#hid;
    return { pollMs: HOTPLUG_INTERVAL, watchInput: events.inUse > 0 ? events.watch : undefined };
  }

  /** Each device reads itself, and nothing is shared. */
  poll(): void {}

  rescan(): void {
    if (this.#xinput) listSlots(this.#xinput, this.#host);
    const devices = listRawInput();
    this.#host.list('hid', this.#hid.controllers(devices, this.#xinput !== null));
    listUnservedOnWindows(this.#host, null, devices);
  }

  close(): void {
    this.#hid.events.close();
  }
}
