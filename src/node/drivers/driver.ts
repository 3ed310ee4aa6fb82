import type { ControlCodes, EvdevInfo } from '../../portable/vocabulary/evdev-codes.js';
import type { BatteryLevel, Family, GamepadHardware, Motors, Touch } from '../../portable/vocabulary/hardware.js';
import type { RawKind, RawState } from '../../portable/vocabulary/raw-state.js';
import type { Warn } from '../../portable/vocabulary/warning.js';

export type DriverName = 'kmamal' | 'direct' | 'none';

/** What is known of a device before it is opened. Never holds a serial number. */
export interface DeviceIdentity {
  readonly name: string;
  /** Identical pads share it. All zeros where it is missing. */
  readonly guid: string;
  readonly vendorId: number;
  readonly productId: number;
  readonly path: string | null;
  readonly family: Family | null;
  /** The mapping line that SDL has for the device. */
  readonly sdlMapping: string | null;
  readonly evdev: EvdevInfo | null;
}

/**
 * Called in the order that things happened, with the device already updated. A call can come from inside any poll of
 * the same SDL library, so it must not throw or run the user's code.
 */
export interface RawObserver {
  input(kind: RawKind, index: number): void;
  batteryChanged(): void;
  touchesChanged(): void;
  /** The last call. The device's outputs do nothing from here on. */
  removed(): void;
}

/** An open device. Everyone who opens the same one gets the same object. */
export interface RawDevice {
  readonly identity: DeviceIdentity;
  /** True values, whatever was held when the device was opened. */
  readonly state: RawState;
  readonly codes: ControlCodes | null;
  readonly motors: Motors | null;
  readonly battery: BatteryLevel | null;
  /** Null without a touchpad. */
  readonly touches: readonly Touch[] | null;
  readonly hardware: GamepadHardware;
  release(observer: RawObserver): void;
}

export interface DriverClient {
  /** Called once for each device, present or plugged in later. `open` works only during the call, and may throw. */
  found(identity: DeviceIdentity, open: (observer: RawObserver) => RawDevice): void;
  /** A device that was found is gone, opened or not. */
  lost(identity: DeviceIdentity): void;
  /** Whether a device that cannot be read is worth a warning. */
  wants(device: EvdevInfo): boolean;
  readonly warn: Warn;
}

export interface Driver {
  readonly name: DriverName;
  readonly sdl: { readonly version: string; readonly path: string } | null;
  /** Reports everything since the last poll, with no press lost. Drivers start no timer of their own. */
  poll(): void;
  /** The client releases its devices first. */
  close(): void;
}
