import {
  AXES,
  type AxisName,
  type ButtonName,
  type ExtraAxisName,
  type ExtraButtonName,
  STANDARD_BUTTONS,
} from '../vocabulary/controls.js';
import { type Battery, UNKNOWN_BATTERY } from '../vocabulary/battery.js';
import type { Connection, DeviceHardware, Family, Kind, Touch } from '../vocabulary/hardware.js';
import type { RawState } from '../vocabulary/raw-state.js';
import type { Tier } from '../vocabulary/tiers.js';
import type { Haptics } from '../web/gamepad-haptic-actuator.js';

/** Plain data, so that it can be recorded or sent. */
export interface DeviceDetails {
  readonly name: string;
  readonly guid: string;
  readonly vendorId: number;
  readonly productId: number;
  readonly family: Family | null;
  readonly kind: Kind;
  readonly tier: Tier;
  readonly source: string;
  readonly reason: string;
  readonly extraButtons: readonly ExtraButtonName[];
  readonly extraAxes: readonly ExtraAxisName[];
  readonly hasTouchpad: boolean;
  readonly connection: Connection | null;
  /** While its sensors run it sends samples without pause, so that its silence means something. */
  readonly isContinuous: boolean;
}

export interface DeviceParts {
  readonly haptics: Haptics | null;
  readonly hardware?: DeviceHardware;
  /** Its `deviceId`, and perhaps a second one for where a clone has the first too. */
  readonly ids?: () => readonly [string, string?];
  readonly raw?: RawState;
  /** The ids of the hubs that a received device has come through. */
  readonly route?: readonly string[];
  /** The slot that it had before, and takes again if that is free. */
  readonly slot?: number;
  /** Called in each poll, for a device that must notice by itself that it has gone silent. */
  readonly refresh?: () => void;
}

export interface DeviceObserver {
  buttonChanged(index: number): void;
  axisChanged(index: number): void;
  /** The battery, the touches or the details. */
  statusChanged(): void;
  unplugged(): void;
}

export function resized(values: Float64Array, length: number): Float64Array {
  return Float64Array.from({ length }, (_, index) => values[index] ?? 0);
}

/** A controller in the standard layout, be it mapped hardware, virtual, replayed or received. Hubs list these. */
export class Device {
  details: DeviceDetails;
  buttonNames: readonly ButtonName[];
  buttons: Float64Array;
  axisNames: readonly AxisName[];
  axes: Float64Array;
  /** When the change that is being made happened, where that is known and is not now. Otherwise 0. */
  time = 0;
  battery: Battery = UNKNOWN_BATTERY;
  touches: readonly Touch[] = [];
  connected = true;
  /** What it has of `parts.hardware`, which can grow. A change shows with the next `setDetails`. */
  hardware: DeviceHardware;
  /** Its state is too old to be believed, so it reads neutral. */
  isSilenced = false;
  /** The changes that are being made bring back what was held before a silence, and are no new presses. */
  isRestoring = false;
  readonly parts: DeviceParts;
  #observers: readonly DeviceObserver[] = [];

  constructor(details: DeviceDetails, parts: DeviceParts) {
    this.details = details;
    this.parts = parts;
    this.hardware = parts.hardware ?? {};
    this.buttonNames = [...STANDARD_BUTTONS, ...details.extraButtons];
    this.buttons = new Float64Array(this.buttonNames.length);
    this.axisNames = [...AXES, ...details.extraAxes];
    this.axes = new Float64Array(this.axisNames.length);
  }

  observe(observer: DeviceObserver): void {
    this.#observers = [...this.#observers, observer];
  }

  unobserve(observer: DeviceObserver): void {
    this.#observers = this.#observers.filter((other) => other !== observer);
  }

  setButton(index: number, value: number): void {
    if (this.buttons[index] === value) return;
    this.buttons[index] = value;
    const observers = this.#observers;
    for (let at = 0; at < observers.length; at++) observers[at]!.buttonChanged(index);
  }

  setAxis(index: number, value: number): void {
    if (this.axes[index] === value) return;
    // Adding zero turns -0 into 0.
    this.axes[index] = value + 0;
    const observers = this.#observers;
    for (let at = 0; at < observers.length; at++) observers[at]!.axisChanged(index);
  }

  setBattery(battery: Battery): void {
    this.battery = battery;
    this.#announceStatus();
  }

  setTouches(touches: readonly Touch[]): void {
    this.touches = touches;
    this.#announceStatus();
  }

  setSilenced(isSilenced: boolean): void {
    if (isSilenced === this.isSilenced) return;
    this.isSilenced = isSilenced;
    this.isRestoring = true;
    for (const observer of this.#observers) {
      for (const index of this.buttons.keys()) observer.buttonChanged(index);
      for (const index of this.axes.keys()) observer.axisChanged(index);
      observer.statusChanged();
    }
    this.isRestoring = false;
  }

  /** Releases the extra controls, whose places may change. */
  setDetails(details: DeviceDetails): void {
    if (details.extraButtons.join() !== this.details.extraButtons.join()) {
      for (let index = STANDARD_BUTTONS.length; index < this.buttons.length; index++) this.setButton(index, 0);
      this.buttonNames = [...STANDARD_BUTTONS, ...details.extraButtons];
      this.buttons = resized(this.buttons, this.buttonNames.length);
    }
    if (details.extraAxes.join() !== this.details.extraAxes.join()) {
      for (let index = AXES.length; index < this.axes.length; index++) this.setAxis(index, 0);
      this.axisNames = [...AXES, ...details.extraAxes];
      this.axes = resized(this.axes, this.axisNames.length);
    }
    this.details = details;
    this.#announceStatus();
  }

  unplug(): void {
    if (!this.connected) return;
    this.connected = false;
    this.parts.haptics?.stop();
    for (const observer of this.#observers) observer.unplugged();
  }

  #announceStatus(): void {
    for (const observer of this.#observers) observer.statusChanged();
  }
}
