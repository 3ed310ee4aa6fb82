/** What a manager sees of a driver and its devices. backend.ts has the other side. */
import type { OutputScheduler } from '../../portable/outputs/scheduler.js';
import { nameAndId } from '../../portable/util/text.js';
import type { Battery } from '../../portable/vocabulary/battery.js';
import type { ControlCodes, EvdevInfo } from '../../portable/vocabulary/evdev-codes.js';
import type { Connection, DeviceHardware, Family, Kind, Motors, Touch } from '../../portable/vocabulary/hardware.js';
import type { Heartbeat } from '../../portable/vocabulary/motion.js';
import type { RawKind, RawState, RenumberingFor } from '../../portable/vocabulary/raw-state.js';
import type { Warn, WarningCode } from '../../portable/vocabulary/warning.js';

export type DriverName = 'direct' | 'kmamal' | 'native' | 'none';

/** A device that is there, and not to be had. */
export class OpenRefusal extends Error {
  readonly fix: string;
  readonly warning: WarningCode;

  constructor(cause: string, fix: string = 'Plug it in again.', warning: WarningCode = 'OPEN_FAILED') {
    super(cause);
    this.fix = fix;
    this.warning = warning;
  }

  static held(): OpenRefusal {
    return new OpenRefusal('another program holds it', 'Close that program, or turn off its exclusive mode.');
  }

  /** The text of the warning. */
  explain(device: DeviceIdentity): string {
    return `${nameAndId(device)} did not open: ${this.message}. ${this.fix}`;
  }
}

/** What is known of a device before it is opened. Never holds a serial number. */
export interface DeviceIdentity {
  readonly name: string;
  /** As SDL builds it, since mapping lines go by it. Identical pads share it. All zeros where it is missing. */
  readonly guid: string;
  readonly vendorId: number;
  readonly productId: number;
  readonly family: Family | null;
  /** Of an evdev device: what the kernel alone tells, which decides its layout on every driver. */
  readonly kernelFamily?: Family | null;
  /** Where the backend itself knows it. */
  readonly kind?: Kind;
  /** A mapping line that the backend itself has for the device. */
  readonly builtInMapping: string | null;
  readonly evdev: EvdevInfo | null;
  /** Of an evdev device: the name of its driver in the kernel, if it has one. */
  readonly kernelDriver?: string;
  /** Of a device that is read by its descriptor: the GUID under which EmulationStation knows it. */
  readonly linuxGuid?: string;
  /** For a device that some mapping lines number in another way. Null for a line that numbers it as we do. */
  readonly renumberingFor?: RenumberingFor | undefined;
}

/** What tells a device from another of its model. Each part is empty where it is not known. */
export interface Origin {
  /** A serial number or a Bluetooth address. */
  readonly serial: string;
  readonly port: string;
}

/**
 * Called in the order that things happened, with the device already updated. A call can come from inside any manager's
 * poll, so it must not throw or run the user's code.
 */
export interface RawObserver {
  input(kind: RawKind, index: number): void;
  /** The inputs since the last call were one report of the device. Nothing shows to the user before this. */
  reported(): void;
  batteryChanged(): void;
  touchesChanged(): void;
  /** It has gained a touchpad, with one more button, or some `hardware`. */
  featuresChanged(): void;
  /** It has told its address. */
  originChanged(): void;
  /** The last call. The device's outputs do nothing from here on. */
  removed(): void;
}

const nothing = (): void => {};

/** An observer that only keeps a device open. */
export const createKeeper = (): RawObserver => ({
  ...{ input: nothing, reported: nothing, batteryChanged: nothing, touchesChanged: nothing },
  ...{ featuresChanged: nothing, originChanged: nothing, removed: nothing },
});

/** An open device. Everyone who opens the same one gets the same object. */
export interface RawDevice {
  readonly identity: DeviceIdentity;
  /** True values, whatever was held when the device was opened, numbered as in mapping lines. */
  readonly state: RawState;
  /** When the change that is being reported happened, on the `performance.now()` clock. 0 if that is not known. */
  readonly time: number;
  readonly codes: ControlCodes | null;
  /** They stop when the device is closed, and however the process ends. */
  readonly motors: Motors | null;
  /** Managers that share the device share this, so that one's effect preempts the other's. */
  readonly scheduler: OutputScheduler;
  readonly battery: Battery;
  readonly connection: Connection | null;
  /** Null without a touchpad. */
  readonly touches: readonly Touch[] | null;
  readonly hardware: DeviceHardware;
  /** Null for a device that reports only changes. */
  readonly heartbeat: Heartbeat | null;
  /** False until its first report, which may show what has been held since before it was opened. */
  readonly isHeard: boolean;
  /** Must never be shown but as a hash. */
  origin(): Origin;
  observe(observer: RawObserver): this;
  /** The device is closed once it has no observer. */
  release(observer: RawObserver): void;
}

export interface DriverClient {
  /**
   * Called for each device, present or plugged in later. `open` works only during the call. If it throws, the client lets
   * that through, and is offered the device again later. With `mayTakeTurns` it need not list the device during the call.
   */
  found(identity: DeviceIdentity, open: (observer: RawObserver) => RawDevice, mayTakeTurns?: boolean): void;
  /** A device that was found is gone, opened or not. */
  lost(identity: DeviceIdentity): void;
  readonly warn: Warn;
}

/** What tells a program that sleeps when to poll. */
export interface Wake {
  /** A file descriptor that is readable when a device may have come or gone. */
  readonly hotplugFd?: number;
  /** One that is readable then, and also when there is input. */
  readonly inputFd?: number;
  /** Where there is no such file descriptor: calls `wake` whenever there is input, and keeps the process alive until stopped. */
  readonly watchInput?: ((wake: () => void) => () => void) | undefined;
  /** Call this before the poll that follows either. */
  readonly woken?: () => void;
  /** Milliseconds between polls for what is not input and shows on neither, such as a battery. */
  readonly pollMs?: number;
}

export interface Wakeups extends Wake {
  /** Whether some open device's input shows on no file descriptor that this thread can watch. */
  readonly pollsInput: boolean;
}

/** Soon enough for a pad that is plugged in, and rare enough to cost nothing. */
export const HOTPLUG_INTERVAL = 250;

export interface Polled {
  /** Reports everything since the last poll, with no press lost. */
  poll(): void;
  /** The answer may change whenever a device is opened or lost. */
  wakeups(): Wakeups;
  /** The client releases its devices first. */
  close(): void;
}

export interface Driver extends Polled {
  readonly name: DriverName;
  /** The library that it runs on, if any. */
  readonly library: { readonly version: string; readonly path: string } | null;
}
