import { type OutputBackend, OutputScheduler } from '../outputs/scheduler.js';
import { type Battery, UNKNOWN_BATTERY } from '../vocabulary/battery.js';
import {
  AXES,
  type AxisName,
  type ButtonName,
  type ExtraAxisName,
  type ExtraButtonName,
  type FormerNames,
  isCertain,
  type RestSource,
  STANDARD_BUTTONS,
  type Tier,
} from '../vocabulary/controls.js';
import { ZERO_GUID } from '../vocabulary/guid.js';
import type { Connection, DeviceHardware, Family, Kind, Touch } from '../vocabulary/hardware.js';
import type { Heartbeat } from '../vocabulary/motion.js';
import type { RawState } from '../vocabulary/raw-state.js';
import type { GamepadIdentity } from '../web/gamepad.js';
import { type Cause, Report, type SilenceCause } from './report.js';

/** What tells one kind of device from another. */
export interface DeviceModel {
  readonly name: string;
  readonly guid: string;
  readonly vendorId: number;
  readonly productId: number;
}

/** One of the devices that a combined pad is made of. */
export interface Member extends DeviceModel {
  readonly deviceId: string;
  /** What the combined pad calls each of this device's controls. */
  readonly places: Readonly<Partial<Record<string, ControlName>>>;
}

/** Plain data, so that it can be recorded or sent. */
export interface DeviceDetails extends DeviceModel {
  readonly family: Family | null;
  readonly kind: Kind;
  readonly tier: Tier;
  readonly source: string;
  readonly reason: string;
  readonly extraButtons: readonly ExtraButtonName[];
  readonly extraAxes: readonly ExtraAxisName[];
  /** What each of `extraAxes` reads when it is let go: 0, or an end for a pedal or a throttle. A missing one is 0. */
  readonly extraRests: readonly number[];
  /** For each of `extraRests`. A missing one is `unknown`. */
  readonly restSources: readonly RestSource[];
  readonly formerNames?: FormerNames;
  /** Of a combined pad, lost ones included. */
  readonly members?: readonly Member[];
  readonly isCalibrated: boolean;
  readonly hasTouchpad: boolean;
  readonly connection: Connection | null;
  /** It reports without pause, so that its silence means something. */
  readonly isContinuous: boolean;
}

/** The details of a device that no mapping was chosen for, since it has the standard layout already. */
export const STANDARD_DETAILS: Omit<DeviceDetails, 'name' | 'source' | 'reason'> = {
  ...{ guid: ZERO_GUID, vendorId: 0, productId: 0, family: null, kind: 'gamepad', tier: 'virtual', connection: null },
  ...{ extraButtons: [], extraAxes: [], extraRests: [], restSources: [] },
  ...{ isCalibrated: false, hasTouchpad: false, isContinuous: false },
};

export type ControlName = ButtonName | AxisName;

export interface DeviceParts {
  readonly motors?: OutputBackend['motors'];
  /** In place of `motors`, for hardware that several managers share. */
  readonly scheduler?: OutputScheduler;
  readonly hardware?: DeviceHardware;
  /** Its `deviceId`, and perhaps a second one for where a clone has the first too. */
  readonly ids?: () => readonly [string, string?];
  readonly raw?: RawState;
  /** Of a browser's own pad: what its `Gamepad` keeps. */
  readonly identity?: Partial<GamepadIdentity>;
  /** The controls that something on it can move, where that is known. */
  readonly controls?: () => readonly ControlName[];
  /** It is a combined pad of this hub's. */
  readonly isCombined?: boolean;
  /** The ids of the hubs that a received device has come through, so that sharing cannot go in a circle. */
  readonly route?: readonly string[];
  /** The slot that it had before, and takes again if that is free. */
  readonly slot?: number;
  /** Called in each poll, for a device that must notice by itself that it has gone silent. */
  readonly refresh?: () => void;
}

export interface DeviceObserver {
  /** The device has all of the report's values by now. A control may be listed twice, or with the value that it had. */
  reported(report: Report): void;
  /** The battery, the touches or the details. */
  statusChanged(): void;
  unplugged(): void;
}

/** The value of an axis whose position is unknown: it has not reported yet, or it is lost or paused. A pad shows its rest. */
export const NO_VALUE = NaN;

/** A healthy stick or trigger comes back to within this of its rest. */
const REST_SLACK = 0.08;

export function resized(values: Float64Array, length: number): Float64Array {
  return Float64Array.from({ length }, (_, index) => values[index] ?? 0);
}

function restsOf({ extraAxes, extraRests }: DeviceDetails): Float64Array {
  return Float64Array.of(...AXES.map(() => 0), ...extraAxes.map((_, at) => extraRests[at] ?? 0));
}

/** A controller in the standard layout, be it mapped hardware, virtual, replayed or received. Hubs list these. */
export class Device {
  details: DeviceDetails;
  buttonNames: readonly ButtonName[];
  buttons: Float64Array;
  axisNames: readonly AxisName[];
  /** Each may be `NO_VALUE`. */
  axes: Float64Array;
  /** What each axis reads when it is let go. */
  rests: Float64Array;
  /** When the change that is being made happened, where that is known and is not now. Otherwise 0. */
  time = 0;
  battery: Battery = UNKNOWN_BATTERY;
  touches: readonly Touch[] = [];
  connected = true;
  /** What it has of `parts.hardware`, which can grow. A change shows with the next `setDetails`. */
  hardware: DeviceHardware;
  heartbeat: Heartbeat | null = null;
  /** Its state is too old to be believed, so its observers show every control at rest. */
  isSilent = false;
  readonly parts: DeviceParts;
  readonly motors: OutputBackend['motors'];
  readonly scheduler: OutputScheduler;
  readonly #silences = new Set<SilenceCause>();
  readonly #report = new Report();
  #observers: readonly DeviceObserver[] = [];

  constructor(details: DeviceDetails, parts: DeviceParts) {
    this.details = details;
    this.parts = parts;
    this.hardware = parts.hardware ?? {};
    this.motors = parts.motors ?? null;
    this.scheduler = parts.scheduler ?? new OutputScheduler(this);
    this.buttonNames = [...STANDARD_BUTTONS, ...details.extraButtons];
    this.buttons = new Float64Array(this.buttonNames.length);
    this.axisNames = [...AXES, ...details.extraAxes];
    this.rests = restsOf(details);
    this.axes = this.rests.map((_, at) => (at < AXES.length ? 0 : NO_VALUE));
  }

  /** Whether no control would stay held if the device fell silent now. An axis whose rest is only guessed counts as held. */
  get isAtRest(): boolean {
    const { buttons, axes, rests, details } = this;
    for (let at = 0; at < buttons.length; at++) if (buttons[at]! > REST_SLACK) return false;
    for (let at = 0; at < axes.length; at++) {
      if (Number.isNaN(axes[at])) continue;
      if (Math.abs(axes[at]! - rests[at]!) > REST_SLACK) return false;
      if (at >= AXES.length && !isCertain(details.restSources[at - AXES.length])) return false;
    }
    return this.touches.length === 0;
  }

  observe(observer: DeviceObserver): void {
    this.#observers = [...this.#observers, observer];
  }

  unobserve(observer: DeviceObserver): void {
    this.#observers = this.#observers.filter((other) => other !== observer);
  }

  /** Observers hear of it at the next `commit`. */
  setButton(index: number, value: number): void {
    if (this.buttons[index] === value) return;
    this.buttons[index] = value;
    this.#report.addButton(index);
  }

  /** Observers hear of it at the next `commit`. */
  setAxis(index: number, value: number): void {
    if (this.axes[index] === value) return;
    // Adding zero turns -0 into 0.
    this.axes[index] = value + 0;
    this.#report.addAxis(index);
  }

  /** Ends a report. Observers get its changes together, and so never see a state that the pad was not in. */
  commit(cause: Cause): void {
    const report = this.#report;
    if (report.length === 0) return;
    report.cause = cause;
    const observers = this.#observers;
    for (let at = 0; at < observers.length; at++) observers[at]!.reported(report);
    report.length = 0;
  }

  setBattery(battery: Battery): void {
    this.battery = battery;
    this.#announceStatus();
  }

  setTouches(touches: readonly Touch[]): void {
    this.touches = touches;
    this.#announceStatus();
  }

  /** It is silent for as long as any cause holds. */
  setSilent(cause: SilenceCause, isSilent: boolean): void {
    if (isSilent) this.#silences.add(cause);
    else this.#silences.delete(cause);
    if (this.isSilent === this.#silences.size > 0) return;
    this.isSilent = !this.isSilent;
    for (const index of this.buttons.keys()) this.#report.addButton(index);
    for (const index of this.axes.keys()) this.#report.addAxis(index);
    this.commit(cause);
    this.#announceStatus();
  }

  /** Its buttons and axes, without those of the standard layout that it is known to lack. */
  get controls(): ControlName[] {
    const known = this.parts.controls?.();
    return [...this.buttonNames, ...this.axisNames].filter((name) => known?.includes(name) ?? true);
  }

  /** Releases the extra controls, if their places change. */
  setDetails(details: DeviceDetails): void {
    const hasOtherButtons = details.extraButtons.join() !== this.details.extraButtons.join();
    const hasOtherAxes = details.extraAxes.join() !== this.details.extraAxes.join();
    for (let at = STANDARD_BUTTONS.length; hasOtherButtons && at < this.buttons.length; at++) this.setButton(at, 0);
    for (let at = AXES.length; hasOtherAxes && at < this.axes.length; at++) this.setAxis(at, NO_VALUE);
    this.commit('remap');
    this.details = details;
    this.rests = restsOf(details);
    if (hasOtherButtons) {
      this.buttonNames = [...STANDARD_BUTTONS, ...details.extraButtons];
      this.buttons = resized(this.buttons, this.buttonNames.length);
    }
    if (hasOtherAxes) {
      this.axisNames = [...AXES, ...details.extraAxes];
      this.axes = this.rests.map((_, at) => (at < AXES.length ? this.axes[at]! : NO_VALUE));
    }
    this.#announceStatus();
  }

  unplug(): void {
    if (!this.connected) return;
    this.connected = false;
    this.scheduler.stop('motors');
    for (const observer of this.#observers) observer.unplugged();
  }

  #announceStatus(): void {
    for (const observer of this.#observers) observer.statusChanged();
  }
}
