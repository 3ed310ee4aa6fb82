import { OutputOwner } from '../outputs/owner.js';
import { hex4 } from '../util/text.js';
import { type Battery, isSameBattery } from '../vocabulary/battery.js';
import { AXES, inPairs } from '../vocabulary/controls.js';
import type { GamepadHardware, Touch } from '../vocabulary/hardware.js';
import { buttonSnapshot, createButton, type GamepadButton } from '../web/gamepad-button.js';
import { GamepadHapticActuator } from '../web/gamepad-haptic-actuator.js';
import { createGamepad, createTouch, type Gamepad, type GamepadIdentity, type GamepadTouch } from '../web/gamepad.js';
import { INTERNAL } from '../web/internal.js';
import { type Device, type DeviceDetails, type DeviceObserver, NO_VALUE, resized } from './device.js';
import { exposeHardware } from './pad-hardware.js';
import { type Cause, Report } from './report.js';

interface Followed {
  readonly buttons: Float64Array;
  refresh(): void;
  snapshot(): Gamepad;
}

/** The object that events carry. Programs keep it, or one of its buttons, and expect it to follow the pad by itself. */
function createLiveGamepad(identity: GamepadIdentity, pad: Followed): Gamepad {
  let buttons: readonly GamepadButton[] = [];
  const current = (): Gamepad => {
    pad.refresh();
    return pad.snapshot();
  };
  const liveButton = (index: number): GamepadButton =>
    createButton({
      get value() {
        pad.refresh();
        return pad.buttons[index] ?? 0;
      },
    });

  return createGamepad(identity, {
    get connected() {
      return current().connected;
    },
    get timestamp() {
      return current().timestamp;
    },
    get axes() {
      return current().axes;
    },
    get touches() {
      return current().touches;
    },
    get buttons() {
      if (buttons.length !== pad.buttons.length) {
        buttons = Object.freeze(Array.from(pad.buttons, (_, index) => buttons[index] ?? liveButton(index)));
      }
      return buttons;
    },
  });
}

const NO_TOUCHES: readonly never[] = Object.freeze([]);

export interface PadWatcher {
  /** The pad has all of the report's values by now, and each control is listed once. It is empty if only `positions` changed. */
  reported?(pad: Pad, report: Report): void;
  batteryChanged?(pad: Pad, previous: Battery): void;
  touchesChanged?(pad: Pad): void;
  detailsChanged?(pad: Pad): void;
}

/** All that a pad needs of whatever holds it. */
export interface PadOwner {
  readonly watchers: readonly PadWatcher[];
  /** Those of them that follow buttons and axes. Mostly there is none, and a change then costs no call. */
  readonly controlWatchers: readonly PadWatcher[];
  pollIfStale(): void;
  /** An effect has started or ended. */
  reschedule(): void;
  detach(pad: Pad): void;
  idOf(pad: Pad): string;
}

/** A device in one slot of one hub. It follows the device unless it is muted or that is silent, when every control is at rest. */
export class Pad implements DeviceObserver {
  readonly index: number;
  readonly device: Device;
  readonly live: Gamepad;
  readonly outputs: OutputOwner;
  axes: Float64Array;
  /** As `axes`, but with `NO_VALUE` where that shows a rest for want of a value. */
  positions: Float64Array;
  buttons: Float64Array;
  /** For each button of the report that is being told of, its value before. */
  buttonsBefore: Float64Array;
  touches: readonly Touch[] = NO_TOUCHES;
  battery: Battery;
  connected = true;
  isMuted = true;
  timestamp = performance.now();
  /** The game has called `setPlayer`, so the lights no longer show a seat. */
  hasChosenPlayer = false;
  /** Made when it is first asked for. */
  #hardware: GamepadHardware | undefined;

  readonly #owner: PadOwner;
  readonly #identity: GamepadIdentity;
  #details: DeviceDetails;
  readonly #report = new Report();
  #havePositionsChanged = false;

  // Each part of the snapshot is null from a change until it is next asked for.
  #snapshot: Gamepad | null = null;
  #frozenAxes: readonly number[] | null = null;
  #frozenButtons: readonly GamepadButton[] | null = null;
  #frozenTouches: readonly GamepadTouch[] | null = NO_TOUCHES;

  /** Starts muted, so that what is already held can be reported after the connection. */
  constructor(owner: PadOwner, index: number, device: Device) {
    this.#owner = owner;
    this.index = index;
    this.device = device;
    this.#details = device.details;
    this.buttons = new Float64Array(device.buttons.length);
    this.buttonsBefore = this.buttons.slice();
    this.axes = device.rests.slice();
    this.positions = this.axes.map(() => NO_VALUE);
    this.battery = device.battery;
    this.outputs = new OutputOwner(device.scheduler, () => owner.reschedule());

    const { name, guid, vendorId, productId } = device.details;
    const vibrationActuator =
      this.outputs.effects.length > 0 ? new GamepadHapticActuator(INTERNAL, this.outputs) : null;
    this.#identity = {
      id: `${name} (STANDARD GAMEPAD Vendor: ${hex4(vendorId)} Product: ${hex4(productId)})`,
      guid,
      index,
      mapping: 'standard',
      vibrationActuator,
      hapticActuators: Object.freeze(vibrationActuator ? [vibrationActuator] : []),
      ...device.parts.identity,
    };
    this.live = createLiveGamepad(this.#identity, this);
    device.observe(this);
  }

  get deviceId(): string {
    return this.#owner.idOf(this);
  }

  get hardware(): GamepadHardware {
    return (this.#hardware ??= Object.freeze(exposeHardware(this)));
  }

  snapshot(): Gamepad {
    return this.#snapshot ?? this.#takeSnapshot();
  }

  refresh(): void {
    if (this.connected) this.#owner.pollIfStale();
  }

  setMuted(muted: boolean, cause: Cause): void {
    this.isMuted = muted;
    this.#follow(cause);
    this.statusChanged();
    this.outputs.setEnabled(!muted);
  }

  disconnect(): void {
    this.device.unobserve(this);
    this.setMuted(true, 'connect');
    this.#hardware?.motion?.stop();
    this.connected = false;
    this.#changed();
  }

  reported(report: Report): void {
    for (let at = 0; at < report.length; at++) {
      if (report.isAxis(at)) this.#followAxis(report.index(at));
      else this.#followButton(report.index(at));
    }
    this.#commit(report.cause);
  }

  statusChanged(): void {
    const { details, battery, buttons, axes } = this.device;
    if (buttons.length !== this.buttons.length || axes.length !== this.axes.length) {
      this.buttons = resized(this.buttons, buttons.length);
      this.buttonsBefore = this.buttons.slice();
      this.axes = this.device.rests.map((rest, at) => this.axes[at] ?? rest);
      this.positions = this.axes.map((_, at) => this.positions[at] ?? NO_VALUE);
      this.#frozenButtons = this.#frozenAxes = null;
      this.#changed();
    }
    if (details !== this.#details) {
      this.#details = details;
      this.#hardware &&= Object.freeze({ ...exposeHardware(this), ...this.#hardware });
      for (const watcher of this.#owner.watchers) watcher.detailsChanged?.(this);
      // An axis may have another rest now.
      this.#follow('remap');
    }
    const previous = this.battery;
    if (!isSameBattery(battery, previous)) {
      this.battery = battery;
      for (const watcher of this.#owner.watchers) watcher.batteryChanged?.(this, previous);
    }
    const touches = this.isNeutral || this.device.touches.length === 0 ? NO_TOUCHES : this.device.touches;
    if (touches !== this.touches) {
      this.touches = touches;
      this.#frozenTouches = null;
      this.#changed();
      for (const watcher of this.#owner.watchers) watcher.touchesChanged?.(this);
    }
  }

  unplugged(): void {
    this.#owner.detach(this);
  }

  get isNeutral(): boolean {
    return this.isMuted || this.device.isSilent;
  }

  #follow(cause: Cause): void {
    for (const index of this.buttons.keys()) this.#followButton(index);
    for (const index of this.axes.keys()) this.#followAxis(index);
    this.#commit(cause);
  }

  #followButton(index: number): void {
    const value = this.isNeutral ? 0 : this.device.buttons[index]!;
    if (value === this.buttons[index]) return;
    this.buttonsBefore[index] = this.buttons[index]!;
    this.buttons[index] = value;
    this.#frozenButtons = null;
    this.#report.addButton(index);
  }

  #followAxis(index: number): void {
    const position = this.isNeutral ? NO_VALUE : this.device.axes[index]!;
    this.#havePositionsChanged ||= !Object.is(position, this.positions[index]);
    this.positions[index] = position;
    const value = Number.isNaN(position) ? this.device.rests[index]! : position;
    if (value === this.axes[index]) return;
    this.axes[index] = value;
    this.#frozenAxes = null;
    this.#report.addAxis(index);
  }

  #commit(cause: Cause): void {
    const report = this.#report;
    if (report.length > 0) this.#changed();
    else if (!this.#havePositionsChanged) return;
    this.#havePositionsChanged = false;
    report.cause = cause;
    const watchers = this.#owner.controlWatchers;
    for (let at = 0; at < watchers.length; at++) watchers[at]!.reported?.(this, report);
    report.length = 0;
  }

  #changed(): void {
    this.#snapshot = null;
    const time = this.device.time || performance.now();
    if (time > this.timestamp) this.timestamp = time;
  }

  #takeSnapshot(): Gamepad {
    const { axes } = this;
    return (this.#snapshot = createGamepad(this.#identity, {
      connected: this.connected,
      timestamp: this.timestamp,
      axes: (this.#frozenAxes ??= Object.freeze(
        axes.length === AXES.length ? [axes[0]!, axes[1]!, axes[2]!, axes[3]!] : inPairs([...axes], () => 0),
      )),
      buttons: (this.#frozenButtons ??= Object.freeze(Array.from(this.buttons, buttonSnapshot))),
      touches: (this.#frozenTouches ??= Object.freeze(this.touches.map(createTouch))),
    }));
  }
}
