import { quote } from '../../../portable/checks/text.js';
import type { ControlCodes } from '../../../portable/vocabulary/evdev-codes.js';
import { parseGuid } from '../../../portable/vocabulary/guid.js';
import {
  BATTERY_LEVELS,
  type BatteryLevel,
  type GamepadHardware,
  type Touch,
} from '../../../portable/vocabulary/hardware.js';
import { type RawKind, type RawState, UNREPORTED } from '../../../portable/vocabulary/raw-state.js';
import type { Warn } from '../../../portable/vocabulary/warning.js';
import type { DeviceIdentity, RawDevice, RawObserver } from '../driver.js';
import { SysfsBattery } from '../evdev/battery.js';
import { isPatchedSdl, numberControls, stockButtonNumbers } from '../evdev/numbering.js';
import { OverflowGuard } from '../evdev/overflow-guard.js';
import { permissionFix } from '../evdev/permissions.js';
import { ControllerFeatures } from './controller-features.js';
import { controllerType } from './controller-type.js';
import { type EventBatch, EventType } from './events.js';
import { type Pointer, type Sdl, takeError } from './library.js';
import { SdlMotors } from './motors.js';

/** By SDL_GameControllerType: Xbox 360, PS3, PS4, Switch Pro, PS5 and the Joy-Cons. */
const TYPES_WITH_PLAYER_LIGHTS = [1, 3, 4, 5, 7, 11, 12, 13];

const initialAxisValue = new Int16Array(1);

/** One open SDL joystick, kept up to date from its events. */
export class Joystick implements RawDevice {
  readonly identity: DeviceIdentity;
  readonly state: RawState;
  readonly codes: ControlCodes | null;
  readonly motors: SdlMotors | null;
  readonly hardware: GamepadHardware;
  readonly overflowGuard: OverflowGuard | null;
  battery: BatteryLevel | null = null;

  readonly #sdl: Sdl;
  readonly #features: ControllerFeatures | null;
  readonly #sysfsBattery: SysfsBattery | null;
  /** Our number for each of SDL's buttons, where the two differ. */
  readonly #buttonNumbers: readonly number[] | null;
  #handle: Pointer | null;
  #observers: readonly RawObserver[] = [];
  /**
   * Axes that SDL may change without an event. It does so for an axis's first report, and for one that began at an end
   * and jumps to the middle, as a stick does that was held while the pad connected.
   */
  #silentAxes: readonly number[] = [];

  constructor(sdl: Sdl, deviceIndex: number, identity: DeviceIdentity, warn: Warn) {
    const handle = sdl.JoystickOpen(deviceIndex);
    if (!handle) throw new Error(takeError(sdl));
    this.#sdl = sdl;
    this.#handle = handle;
    this.identity = identity;
    this.state = {
      button: new Int32Array(Math.max(0, sdl.JoystickNumButtons(handle))),
      axis: new Int32Array(Math.max(0, sdl.JoystickNumAxes(handle))),
      hat: new Int32Array(Math.max(0, sdl.JoystickNumHats(handle))),
    };
    const { evdev, path, guid, name } = identity;
    this.codes = evdev && numberControls(evdev, this.state);
    this.#buttonNumbers = this.codes && isPatchedSdl(sdl.path) ? stockButtonNumbers(this.codes) : null;
    this.#sysfsBattery = evdev && path ? SysfsBattery.find(path, (level) => this.#setBattery(level)) : null;
    this.overflowGuard =
      this.codes && path
        ? new OverflowGuard(path, this.codes.button, this.state.button, (button, value) =>
            this.#set('button', this.state.button, button, value),
          )
        : null;
    // Opening a controller resets what SDL takes for triggers, and only a device that keeps reporting recovers from that.
    const { driver } = parseGuid(guid);
    this.#features = driver === '' || driver === 'v' ? null : ControllerFeatures.open(sdl, deviceIndex);

    const motors = new SdlMotors(sdl, handle, evdev !== null, (cause) => {
      // An unplugged device refuses too, before we hear that it is gone.
      if (cause.includes('No such device')) return;
      warn(
        'RUMBLE_FAILED',
        `${quote(name)} refused to rumble: ${cause}.${evdev && path ? ` ${permissionFix(path)}` : ''}`,
      );
    });
    this.motors = motors.hasMain || motors.hasTriggers ? motors : null;

    const hasPlayerLights =
      driver === 'h' && TYPES_WITH_PLAYER_LIGHTS.includes(controllerType(sdl, deviceIndex, identity));
    this.hardware = {
      ...(sdl.JoystickHasLED(handle) !== 0 && { setLed: this.#setLed }),
      ...(hasPlayerLights && { setPlayer: this.#setPlayer }),
      ...(this.#features?.hasMotion && { motion: this.#features }),
    };

    this.readEverything();
    const mayBeSilent = (value: number): boolean => value === UNREPORTED || Math.abs(value) >= 32767;
    this.#silentAxes = [...this.state.axis.keys()].filter((axis) => mayBeSilent(this.state.axis[axis]!));
    sdl.ClearError();
  }

  get touches(): readonly Touch[] | null {
    return this.#features?.touches ?? null;
  }

  get isOpen(): boolean {
    return this.#handle !== null;
  }

  observe(observer: RawObserver): void {
    this.#observers = [...this.#observers, observer];
  }

  release(observer: RawObserver): void {
    this.#observers = this.#observers.filter((other) => other !== observer);
    if (this.#observers.length === 0) this.close();
  }

  remove(): void {
    this.close();
    for (const observer of this.#observers) observer.removed();
  }

  apply(batch: EventBatch, event: number): void {
    const control = batch.control(event);
    switch (batch.type(event)) {
      case EventType.AXIS:
        if (this.#silentAxes.includes(control)) this.#silentAxes = this.#silentAxes.filter((axis) => axis !== control);
        return this.#set('axis', this.state.axis, control, batch.axisValue(event));
      case EventType.HAT:
        return this.#set('hat', this.state.hat, control, batch.hatValue(event));
      case EventType.BUTTON_DOWN:
        return this.#setButton(control, 1);
      case EventType.BUTTON_UP:
        return this.#setButton(control, 0);
      case EventType.BATTERY:
        return this.#readBattery();
      case EventType.TOUCH_DOWN:
      case EventType.TOUCH_MOVE:
      case EventType.TOUCH_UP:
        if (!this.#features) return;
        this.#features.applyTouch(batch, event);
        for (const observer of this.#observers) observer.touchesChanged();
    }
  }

  /** Catches up on what no event announces. */
  readSilentChanges(): void {
    if (!this.#handle) return;
    const axes = this.#silentAxes;
    for (let at = 0; at < axes.length; at++) {
      const axis = axes[at]!;
      if (this.#sdl.JoystickGetAxis(this.#handle, axis) !== this.state.axis[axis]) this.#readAxis(axis);
    }
    this.#sysfsBattery?.refreshIfDue();
  }

  readEverything(): void {
    const { button, axis, hat } = this.state;
    const handle = this.#handle;
    if (!handle) return;
    for (const index of button.keys()) this.#setButton(index, this.#sdl.JoystickGetButton(handle, index));
    for (const index of hat.keys()) this.#set('hat', hat, index, this.#sdl.JoystickGetHat(handle, index));
    for (const index of axis.keys()) this.#readAxis(index);
    this.#readBattery();
  }

  /** The value that SDL first saw, and moves the axis back to when the device is unplugged. */
  initialValueOf(axis: number): number {
    const reported = this.#handle && this.#sdl.JoystickGetAxisInitialState(this.#handle, axis, initialAxisValue);
    return reported ? initialAxisValue[0]! : UNREPORTED;
  }

  readonly #setLed = (red: number, green: number, blue: number): void => {
    if (this.#handle && this.#sdl.JoystickSetLED(this.#handle, red, green, blue) !== 0) this.#sdl.ClearError();
  };

  readonly #setPlayer = (player: number | null): void => {
    if (this.#handle) this.#sdl.JoystickSetPlayerIndex(this.#handle, player === null ? -1 : player - 1);
  };

  #readAxis(axis: number): void {
    const value = this.#sdl.JoystickGetAxis(this.#handle, axis);
    const isUnreported = value === 0 && this.initialValueOf(axis) === UNREPORTED;
    this.#set('axis', this.state.axis, axis, isUnreported ? UNREPORTED : value);
  }

  #readBattery(): void {
    this.#setBattery(
      BATTERY_LEVELS[this.#sdl.JoystickCurrentPowerLevel(this.#handle)] ?? this.#sysfsBattery?.level ?? null,
    );
  }

  #setBattery(level: BatteryLevel | null): void {
    if (level === this.battery || !this.#handle) return;
    this.battery = level;
    for (const observer of this.#observers) observer.batteryChanged();
  }

  #setButton(button: number, value: number): void {
    const number = this.#buttonNumbers?.[button] ?? button;
    this.overflowGuard?.noteEvent(number, value);
    this.#set('button', this.state.button, number, value);
  }

  #set(kind: RawKind, values: Int32Array, index: number, value: number): void {
    if (values[index] === value || index >= values.length) return;
    values[index] = value;
    const observers = this.#observers;
    for (let at = 0; at < observers.length; at++) observers[at]!.input(kind, index);
  }

  close(): void {
    if (!this.#handle) return;
    this.motors?.close();
    this.#features?.close();
    this.overflowGuard?.close();
    this.#sdl.JoystickClose(this.#handle);
    this.#sdl.ClearError();
    this.#handle = null;
  }
}
