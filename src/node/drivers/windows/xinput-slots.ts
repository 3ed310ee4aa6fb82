import { clearInterval, setInterval } from 'node:timers';
import type { Warn } from '../../../portable/vocabulary/warning.js';
import { DeviceTable } from '../device-table.js';
import type { DriverClient } from '../driver.js';
import { isIgnoredByEnvironment } from '../known-pads.js';
import { warnAll } from '../share.js';
import { identifySlot, STATE_SIZE, type XInput, type XInputDevice } from './xinput.js';

const SLOTS = [0, 1, 2, 3];

/** XInput tells only the present state. One tick of Windows' timers is shorter than any tap. */
const SAMPLE_INTERVAL = 10;

/** XInput's four pads. */
export class XInputSlots {
  readonly table: DeviceTable<number, XInputDevice>;
  readonly #xinput: XInput;
  readonly #warn: Warn;
  #sampler: NodeJS.Timeout | undefined;
  #isClosed = false;

  constructor(xinput: XInput, clients: ReadonlySet<DriverClient>) {
    this.table = new DeviceTable(clients);
    this.#xinput = xinput;
    this.#warn = warnAll(clients);
    for (const slot of SLOTS) if (xinput.getState(slot, new Uint8Array(STATE_SIZE)) === 0) this.#add(slot);
  }

  poll(): void {
    const { opened } = this.table;
    for (let at = 0; at < opened.length; at++)
      if (opened[at]!.isOpen && !opened[at]!.read()) this.table.removeDevice(opened[at]!);
  }

  /** Whether to read between polls too, so that no tap is lost. */
  setSampling(isWanted: boolean): void {
    if (isWanted && this.table.opened.length > 0) {
      this.#sampler ??= setInterval(
        () => this.table.opened.forEach((device) => device.isOpen && device.read()),
        SAMPLE_INTERVAL,
      ).unref();
    } else {
      clearInterval(this.#sampler);
      this.#sampler = undefined;
    }
  }

  /** Asks about the slots that no poll reads, on another thread: an empty one can take milliseconds to answer. */
  async probe(): Promise<void> {
    for (const device of this.table.opened) if (device.isOpen) device.readBattery();
    for (const slot of SLOTS) {
      if (this.#isClosed || this.table.deviceOf(slot)) continue;
      const isFilled = (await this.#xinput.getState.later(slot, new Uint8Array(STATE_SIZE))) === 0;
      if (!isFilled) this.table.remove(slot);
      else if (!this.#isClosed && !this.table.identityOf(slot)) this.#add(slot);
    }
  }

  close(): void {
    this.#isClosed = true;
    this.setSampling(false);
    this.table.closeAll();
  }

  #add(slot: number): void {
    const found = identifySlot(this.#xinput, slot);
    if (found && !isIgnoredByEnvironment(found.identity))
      this.table.add(slot, found.identity, () => found.open(this.#warn));
  }
}
