import { setTimeout } from 'node:timers';
import { type Driver, type DriverClient, HOTPLUG_INTERVAL, type Wakeups } from '../driver.js';
import { HidDevices } from '../hid/hid-devices.js';
import { shareBackend, type SharedBackend } from '../share.js';
import { HidList } from './hid-list.js';
import { XInputSlots } from './xinput-slots.js';
import { loadXInput } from './xinput.js';

const PROBE_INTERVAL = 1000;

/** XInput for the pads that it serves, and HID for every other controller. */
class WindowsBackend implements SharedBackend {
  readonly #xinput: XInputSlots | null;
  readonly #list = new HidList();
  readonly #hid: HidDevices;
  #isProbePending = false;
  #isClosed = false;

  constructor(clients: ReadonlySet<DriverClient>) {
    const xinput = loadXInput('xinput1_4.dll') ?? loadXInput('xinput1_3.dll');
    this.#xinput = xinput && new XInputSlots(xinput, clients);
    this.#hid = new HidDevices(clients);
    this.#listHid();
  }

  poll(): void {
    if (this.#isClosed) return;
    this.#xinput?.poll();
    this.#hid.poll();
    if (this.#isProbePending) return;
    this.#isProbePending = true;
    this.#xinput?.setSampling(true);
    // Off the frame, and without holding the process.
    setTimeout(() => void this.#probe(), PROBE_INTERVAL).unref();
  }

  wakeups(): Wakeups {
    return { pollsInput: this.#hid.isReading || !!this.#xinput?.table.opened.length, checkInterval: HOTPLUG_INTERVAL };
  }

  offerAll(newcomer: DriverClient): void {
    this.#xinput?.table.offerAll(newcomer);
    this.#hid.table.offerAll(newcomer);
  }

  close(): void {
    this.#isClosed = true;
    this.#xinput?.close();
    this.#hid.table.closeAll();
  }

  async #probe(): Promise<void> {
    if (this.#isClosed) return;
    this.#listHid();
    await this.#xinput?.probe();
    this.#isProbePending = false;
    // A program that has stopped polling is no longer woken for it.
    setTimeout(() => this.#isProbePending || this.#xinput?.setSampling(false), PROBE_INTERVAL - 1).unref();
  }

  #listHid(): void {
    this.#hid.follow(this.#list.controllers(this.#xinput !== null));
  }
}

export function openWindowsDriver(client: DriverClient): Driver {
  return {
    name: 'native',
    library: null,
    ...shareBackend(WindowsBackend, client, (clients) => new WindowsBackend(clients)),
  };
}
