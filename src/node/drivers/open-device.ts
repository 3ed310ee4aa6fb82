import type { ControlCodes } from '../../portable/vocabulary/evdev-codes.js';
import { type Battery, isSameBattery, UNKNOWN_BATTERY } from '../../portable/vocabulary/battery.js';
import type { Connection, DeviceHardware, Motors, Touch } from '../../portable/vocabulary/hardware.js';
import type { RawKind, RawState } from '../../portable/vocabulary/raw-state.js';
import type { DeviceIdentity, Origin, RawDevice, RawObserver } from './driver.js';

/** The bookkeeping of an open device: its observers, and telling them of changes. */
export abstract class OpenDevice implements RawDevice {
  readonly identity: DeviceIdentity;
  abstract readonly state: RawState;
  abstract readonly motors: Motors | null;
  codes: ControlCodes | null = null;
  hardware: DeviceHardware = {};
  connection: Connection | null = null;
  isContinuous = false;
  time = 0;
  battery = UNKNOWN_BATTERY;
  touches: readonly Touch[] | null = null;
  isOpen = true;
  #observers: readonly RawObserver[] = [];

  constructor(identity: DeviceIdentity) {
    this.identity = identity;
  }

  abstract origin(): Origin;

  observe(observer: RawObserver): void {
    this.#observers = [...this.#observers, observer];
  }

  release(observer: RawObserver): void {
    this.#observers = this.#observers.filter((other) => other !== observer);
    if (this.#observers.length === 0) this.close(false);
  }

  remove(): void {
    this.close(true);
    for (const observer of this.#observers) observer.removed();
  }

  close(isGone: boolean): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.dispose(isGone);
  }

  /** Stops the motors and lets go of the device. Called once. */
  protected abstract dispose(isGone: boolean): void;

  protected set(kind: RawKind, values: Int32Array, index: number, value: number): void {
    if (values[index] === value || index >= values.length) return;
    values[index] = value;
    const observers = this.#observers;
    for (let at = 0; at < observers.length; at++) observers[at]!.input(kind, index);
  }

  /** Call at the end of each of the device's reports. */
  commit(): void {
    const observers = this.#observers;
    for (let at = 0; at < observers.length; at++) observers[at]!.reported();
  }

  protected setBattery(battery: Battery): void {
    if (isSameBattery(battery, this.battery) || !this.isOpen) return;
    this.battery = battery;
    for (const observer of this.#observers) observer.batteryChanged();
  }

  protected announceFeatures(): void {
    for (const observer of this.#observers) observer.featuresChanged();
  }

  protected setTouches(touches: readonly Touch[]): void {
    this.touches = touches;
    for (const observer of this.#observers) observer.touchesChanged();
  }
}
