import { OutputScheduler } from '../../portable/outputs/scheduler.js';
import { type Battery, isSameBattery, UNKNOWN_BATTERY } from '../../portable/vocabulary/battery.js';
import type { ControlCodes } from '../../portable/vocabulary/evdev-codes.js';
import type { Connection, DeviceHardware, Motors, Touch } from '../../portable/vocabulary/hardware.js';
import type { Heartbeat } from '../../portable/vocabulary/motion.js';
import type { RawKind, RawState } from '../../portable/vocabulary/raw-state.js';
import type { DeviceIdentity, Origin, RawDevice, RawObserver } from './driver.js';

/** The bookkeeping of an open device: its observers, and telling them of changes. */
export abstract class OpenDevice implements RawDevice {
  readonly identity: DeviceIdentity;
  abstract readonly state: RawState;
  abstract readonly motors: Motors | null;
  readonly scheduler: OutputScheduler = new OutputScheduler(this);
  codes: ControlCodes | null = null;
  hardware: DeviceHardware = {};
  connection: Connection | null = null;
  heartbeat: Heartbeat | null = null;
  isHeard = true;
  time = 0;
  battery = UNKNOWN_BATTERY;
  touches: readonly Touch[] | null = null;
  isOpen = true;
  /** Whether its input makes the backend's `inputFd` readable, so that a program can sleep until then. */
  wakesHost = false;
  /** The milliseconds within which it must be sampled again, polled or not, because the system keeps no more than that. */
  sampleMs = Infinity;
  /** False if that is too often to be worth it while the program has stopped polling. */
  isSampledUnpolled = true;
  /** False while no pad has been heard behind it, as with an adapter whose pad is off. */
  isPresent = true;
  /** The host sets these. The second is for a change of `isPresent` or of the origin. */
  closed: (() => void) | undefined;
  changed: (() => void) | undefined;
  #observers: readonly RawObserver[] = [];

  constructor(identity: DeviceIdentity) {
    this.identity = identity;
  }

  abstract origin(): Origin;

  /** Reads what the backend's own poll does not. Returns false once the device is gone, and true if it has been closed. */
  abstract poll(): boolean;

  /** Called by a timer, as `sampleMs` asks. */
  sample(): void {
    this.poll();
  }

  observe(observer: RawObserver): this {
    this.#observers = [...this.#observers, observer];
    return this;
  }

  release(observer: RawObserver): void {
    this.#observers = this.#observers.filter((other) => other !== observer);
    if (this.#observers.length === 0) this.close(false);
  }

  remove(isGone: boolean): void {
    this.close(isGone);
    for (const observer of this.#observers) observer.removed();
  }

  close(isGone: boolean): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.dispose(isGone);
    this.closed?.();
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

  protected announceOrigin(): void {
    for (const observer of this.#observers) observer.originChanged();
  }

  protected setTouches(touches: readonly Touch[]): void {
    this.touches = touches;
    for (const observer of this.#observers) observer.touchesChanged();
  }
}
