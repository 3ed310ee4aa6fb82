import { setTimeout } from 'node:timers';
import { usbId } from '../../../portable/checks/text.js';
import { parseGuid } from '../../../portable/vocabulary/guid.js';
import type { Warn } from '../../../portable/vocabulary/warning.js';
import { DeviceTable } from '../device-table.js';
import { type DeviceIdentity, type Driver, type DriverClient, HOTPLUG_INTERVAL, type Wakeups } from '../driver.js';
import { isIgnoredByEnvironment } from '../known-pads.js';
import { shareBackend, type SharedBackend, warnAll } from '../share.js';
import { HidDevices } from './hid-devices.js';
import type { PolledDevice, Slots } from './library.js';
import { winmmSlots } from './winmm.js';
import { xinputSlots } from './xinput.js';

const PROBE_INTERVAL = 1000;

/** How many probes it can take for a plug or an unplug to show in every library. */
const UNSETTLED_PROBES = 4;

interface Slot {
  readonly family: Slots;
  readonly number: number;
}

/** XInput, and WinMM for everything else. Neither has events, so a tap between two polls is lost. */
class WindowsBackend implements SharedBackend {
  readonly #warn: Warn;
  readonly #table: DeviceTable<Slot, PolledDevice>;
  readonly #hid = new HidDevices();
  readonly #families: readonly Slots[];
  readonly #slots: readonly Slot[];
  #hidHandles = this.#hid.handles().join();
  #isProbePending = false;
  #unsettledProbes = UNSETTLED_PROBES;
  #isClosed = false;

  constructor(clients: ReadonlySet<DriverClient>) {
    this.#warn = warnAll(clients);
    this.#table = new DeviceTable(clients);
    const families = [xinputSlots(), winmmSlots((identity) => this.#isXInput(identity))].filter(
      (slots) => slots !== null,
    );
    this.#families = families;
    if (families.length === 0) throw new Error('neither XInput nor WinMM loaded');
    this.#slots = families.flatMap((family) =>
      Array.from({ length: family.count }, (_, number) => ({ family, number })),
    );
    for (const slot of this.#slots) if (slot.family.ask(...slot.family.question(slot.number)) === 0) this.#add(slot);
  }

  poll(): void {
    if (this.#isClosed) return;
    const { opened } = this.#table;
    for (let at = 0; at < opened.length; at++) {
      const device = opened[at]!;
      if (device.isOpen && !device.read())
        this.#table.remove(this.#slots.find((slot) => this.#table.deviceOf(slot) === device)!);
    }
    if (this.#isProbePending) return;
    this.#isProbePending = true;
    // Off the frame, and without holding the process.
    setTimeout(() => void this.#probe().then(() => (this.#isProbePending = false)), PROBE_INTERVAL).unref();
  }

  wakeups(): Wakeups {
    return { pollsInput: this.#table.opened.length > 0, checkInterval: HOTPLUG_INTERVAL };
  }

  offerAll(newcomer: DriverClient): void {
    this.#table.offerAll(newcomer);
  }

  close(): void {
    this.#isClosed = true;
    this.#table.closeAll();
  }

  /** Asks about the slots that no poll reads, on another thread: an empty one can take milliseconds to answer. */
  async #probe(): Promise<void> {
    if (this.#isClosed) return;
    for (const device of this.#table.opened) device.readBattery();
    const handles = this.#hid.handles().join();
    const hasChanged = handles !== this.#hidHandles;
    this.#hidHandles = handles;
    this.#unsettledProbes = hasChanged ? UNSETTLED_PROBES : this.#unsettledProbes - 1;
    for (const family of this.#families) if (this.#unsettledProbes > 0) await family.refresh?.(hasChanged);
    for (const slot of this.#slots) {
      if (this.#isClosed) return;
      // Looking for new devices can move one to another slot.
      const known = this.#unsettledProbes > 0 && this.#table.identityOf(slot);
      if (known && slot.family.identify(slot.number)?.identity.guid !== known.guid) this.#table.remove(slot);
      if (this.#table.deviceOf(slot)) continue;
      const isFilled = (await slot.family.ask.later(...slot.family.question(slot.number))) === 0;
      if (!isFilled) this.#table.remove(slot);
      else if (!this.#isClosed && !this.#table.identityOf(slot)) this.#add(slot);
    }
  }

  #add(slot: Slot): void {
    const found = slot.family.identify(slot.number);
    if (found && !isIgnoredByEnvironment(found.identity))
      this.#table.add(slot, found.identity, () => found.open(this.#warn));
  }

  /** XInput has four slots, so a fifth such pad is left out too. */
  #isXInput(identity: DeviceIdentity): boolean {
    const isListed = (other: DeviceIdentity | undefined): boolean =>
      other !== undefined && parseGuid(other.guid).driver === 'x' && usbId(other) === usbId(identity);
    return this.#table.keys().some((slot) => isListed(this.#table.identityOf(slot))) || this.#hid.isXInput(identity);
  }
}

export function openWindowsDriver(client: DriverClient): Driver {
  return {
    name: 'native',
    library: null,
    ...shareBackend(WindowsBackend, client, (clients) => new WindowsBackend(clients)),
  };
}
