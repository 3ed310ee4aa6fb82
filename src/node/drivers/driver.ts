/** What every backend must do. test/node/drivers/contract.js holds them all to it. */
import type { ControlCodes, EvdevInfo } from '../../portable/vocabulary/evdev-codes.js';
import type { Battery } from '../../portable/vocabulary/battery.js';
import type { Connection, DeviceHardware, Family, Kind, Motors, Touch } from '../../portable/vocabulary/hardware.js';
import type { RawKind, RawState } from '../../portable/vocabulary/raw-state.js';
import type { Warn, WarningCode } from '../../portable/vocabulary/warning.js';

export type DriverName = 'direct' | 'kmamal' | 'native' | 'none';

/** In the notation of mapping lines, such as `a2` to `a3`. */
export type Renumbering = Readonly<Partial<Record<string, string>>>;

/** A device that is there, and not to be had. */
export class OpenRefusal extends Error {
  readonly fix: string | undefined;
  readonly warning: WarningCode;

  constructor(cause: string, fix?: string, warning: WarningCode = 'OPEN_FAILED') {
    super(cause);
    this.fix = fix;
    this.warning = warning;
  }

  static held(): OpenRefusal {
    return new OpenRefusal('another program holds it', 'Close that program, or turn off its exclusive mode.');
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
  /** On Windows: the controls whose numbers have changed since earlier releases read it through WinMM. */
  readonly sinceWinmm?: Renumbering;
  readonly evdev: EvdevInfo | null;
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
  /** The last call. The device's outputs do nothing from here on. */
  removed(): void;
}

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
  readonly battery: Battery;
  readonly connection: Connection | null;
  /** Null without a touchpad. */
  readonly touches: readonly Touch[] | null;
  readonly hardware: DeviceHardware;
  /** Whether `hardware.motion` has samples without pause for as long as it runs and the device is in reach. */
  readonly isContinuous: boolean;
  /** Must never be shown but as a hash. */
  origin(): Origin;
  release(observer: RawObserver): void;
}

export interface DriverClient {
  /** Called once for each device, present or plugged in later. `open` works only during the call, and may throw. */
  found(identity: DeviceIdentity, open: (observer: RawObserver) => RawDevice): void;
  /** Such a pad is likely to be found soon, and the time until then is free. */
  expect(identity: DeviceIdentity): void;
  /** A device that was found is gone, opened or not. */
  lost(identity: DeviceIdentity): void;
  /** Whether it would take the device for a pad, as far as can be told without a driver's word. */
  wants(device: EvdevInfo): boolean;
  /** Whether it may want a device that is plainly no pad. If no client does, a backend need not identify those. */
  readonly allowsOthers: boolean;
  readonly warn: Warn;
}

/** When a driver must be polled. It may change whenever a device is opened or lost. */
export interface Wakeups {
  /** Readable when a device may have come or gone. */
  readonly onConnection?: number;
  /** Readable then, and when there is input. */
  readonly onInput?: number;
  /** Call before the poll that follows either. */
  readonly woken?: () => void;
  /** Whether some input shows on no descriptor. */
  readonly pollsInput: boolean;
  /** Milliseconds between polls for all else that shows on no descriptor, or Infinity. */
  readonly checkInterval: number;
}

/** Soon enough for a pad that is plugged in, and rare enough to cost nothing. */
export const HOTPLUG_INTERVAL = 250;

export interface Backend {
  /** Reports everything since the last poll, with no press lost. */
  poll(): void;
  wakeups(): Wakeups;
  /** Devices are released first. */
  close(): void;
}

export interface Driver extends Backend {
  readonly name: DriverName;
  /** The library that it runs on, if any. */
  readonly library: { readonly version: string; readonly path: string } | null;
}
