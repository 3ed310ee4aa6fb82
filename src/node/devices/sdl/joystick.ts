import { findModel } from '../../../portable/models.js';
import { debugFailure, tryTo } from '../../../portable/util/debug.js';
import { BATTERY_LEVELS, batteryAt, UNKNOWN_BATTERY } from '../../../portable/vocabulary/battery.js';
import { connectionOf } from '../../../portable/vocabulary/evdev-codes.js';
import { parseGuid } from '../../../portable/vocabulary/guid.js';
import type { Motors } from '../../../portable/vocabulary/hardware.js';
import { heartbeatOfMotion } from '../../../portable/vocabulary/motion.js';
import { createRawState, type RawState, UNREPORTED } from '../../../portable/vocabulary/raw-state.js';
import type { Warn } from '../../../portable/vocabulary/warning.js';
import type { DeviceIdentity, Origin } from '../driver.js';
import { FULL_REPORT_LENGTH, type HidLink } from '../hid/link.js';
import type { LinuxBackend } from '../linux/backend.js';
import { guardianOf } from '../linux/hidraw/guardian.js';
import { readHidraw } from '../linux/hidraw/nodes.js';
import { SysfsBattery } from '../linux/sys/battery.js';
import { connectionOfPath } from '../naming.js';
import { OpenDevice } from '../open-device.js';
import { warnOfFirstRefusal } from '../stop-on-exit.js';
import { ControllerFeatures } from './controller-features.js';
import { type EventBatch, EventType } from './events.js';
import { controllerType } from './identity.js';
import type { Pointer, Sdl } from './library.js';
import { SdlOutputs } from './outputs.js';

/** By SDL_GameControllerType: Xbox 360, PS3, PS4 and PS5. All of the Switch's pads have them too. */
const TYPES_WITH_PLAYER_LIGHTS = [1, 3, 4, 7];

const initialAxisValue = new Int16Array(1);
const discarded = new Uint8Array(FULL_REPORT_LENGTH);

interface JoystickHost {
  /** Updates SDL and reads its events. */
  readonly poll: () => void;
  readonly warn: Warn;
  /** Null on every other system. */
  readonly evdev: LinuxBackend | null;
}

/** One open SDL joystick, kept up to date from its events. */
export class Joystick extends OpenDevice {
  readonly state: RawState;
  readonly motors: Motors | null;

  readonly #sdl: Sdl;
  readonly #features: ControllerFeatures | null;
  readonly #outputs: SdlOutputs;
  readonly #origin: Origin;
  /** SDL 2 tells only a level. The kernel's driver, where it has the pad too, tells the rest. */
  readonly #sysfsBattery: SysfsBattery | null;
  /** SDL gives no file descriptor to sleep on, so its pad's hidraw node is opened again for that. */
  readonly #alarm: HidLink | null;
  #fullReports = 0;
  #kernelsBattery = UNKNOWN_BATTERY;
  #handle: Pointer | null;
  /**
   * Axes that SDL may change without an event. It does so for an axis's first report, and for one that began at an end
   * and jumps to the middle, as a stick does that was held while the pad connected. Its virtual joysticks always send one.
   */
  #silentAxes: readonly number[] = [];

  constructor(sdl: Sdl, deviceIndex: number, identity: DeviceIdentity, { poll, warn, evdev }: JoystickHost) {
    super(identity);
    const handle = sdl.JoystickOpen(deviceIndex);
    if (!handle) throw new Error(sdl.takeError());
    this.#sdl = sdl;
    this.#handle = handle;
    const count = (ask: Sdl['JoystickNumAxes']): number => Math.max(0, ask(handle));
    this.state = createRawState(count(sdl.JoystickNumButtons), count(sdl.JoystickNumAxes), count(sdl.JoystickNumHats));
    // Opening a controller resets what SDL takes for triggers, and only a device that keeps reporting recovers from that.
    const { driver } = parseGuid(identity.guid);
    this.#features = driver === '' || driver === 'v' ? null : ControllerFeatures.open(sdl, deviceIndex);
    this.touches = this.#features?.touches ?? null;

    const refused = warnOfFirstRefusal(identity.name, warn);
    // SDL's driver runs the N64 pad's motor and says that it has none. In 2.26 it says so of a Joy-Con too.
    const hasUndeclaredMotors = driver === 'h' && /JoyCon|n64/.test(findModel(identity)?.protocol ?? '');
    const outputs = (this.#outputs = new SdlOutputs(this.scheduler, sdl, handle, {
      poll,
      refused,
      hasUndeclaredMotors,
    }));
    this.motors = outputs.hasMain || outputs.hasTriggers ? outputs : null;

    const hasPlayerLights =
      driver === 'h' &&
      (identity.family === 'nintendo' || TYPES_WITH_PLAYER_LIGHTS.includes(controllerType(sdl, deviceIndex, identity)));
    this.hardware = {
      ...(driver === 'h' && findModel(identity)?.protocol === 'dualSense' && { setTrigger: outputs.setTrigger }),
      ...(sdl.JoystickHasLED(handle) !== 0 && { setLed: this.#setLed }),
      ...(hasPlayerLights && { setPlayer: this.#setPlayer }),
      ...(this.#features?.hasMotion && { motion: this.#features.motion }),
    };

    const path = sdl.JoystickPathForIndex(deviceIndex) ?? '';
    const hidraw = evdev && path.startsWith('/dev/hidraw') ? readHidraw(path) : null;
    outputs.guardian = hidraw ? guardianOf(hidraw) : undefined;
    this.#alarm = hidraw && tryTo(`open ${path} to sleep on`, () => evdev!.wakeOn(path));
    this.wakesHost = this.#alarm !== null;
    if (driver === 'h' && this.#features?.isContinuous)
      this.heartbeat = this.#alarm ? { count: this.#countReports } : heartbeatOfMotion(this.#features.motion, false);
    this.#origin = { serial: hidraw?.serial || (sdl.JoystickGetSerial(handle) ?? ''), port: hidraw?.port ?? path };
    this.connection = driver === 'v' ? 'virtual' : hidraw ? connectionOf(hidraw.bus) : connectionOfPath(path);
    this.#sysfsBattery =
      hidraw &&
      new SysfsBattery(hidraw, (battery) => {
        this.#kernelsBattery = battery;
        this.#readBattery();
      });

    this.readEverything();
    const mayBeSilent = (value: number): boolean => value === UNREPORTED || Math.abs(value) >= 32767;
    if (driver !== 'v')
      this.#silentAxes = [...this.state.axis.keys()].filter((axis) => mayBeSilent(this.state.axis[axis]!));
    sdl.ClearError();
  }

  origin(): Origin {
    return this.#origin;
  }

  apply(batch: EventBatch, event: number): void {
    const control = batch.control(event);
    switch (batch.type(event)) {
      case EventType.AXIS:
        if (this.#silentAxes.includes(control)) this.#silentAxes = this.#silentAxes.filter((axis) => axis !== control);
        return this.set('axis', this.state.axis, control, batch.axisValue(event));
      case EventType.HAT:
        return this.set('hat', this.state.hat, control, batch.hatValue(event));
      case EventType.BUTTON_DOWN:
        return this.set('button', this.state.button, control, 1);
      case EventType.BUTTON_UP:
        return this.set('button', this.state.button, control, 0);
      case EventType.BATTERY:
        return this.#readBattery();
      case EventType.SENSOR:
        return this.#features?.applySensor(batch, event);
      case EventType.TOUCH_DOWN:
      case EventType.TOUCH_MOVE:
      case EventType.TOUCH_UP:
        if (!this.#features) return;
        this.#features.applyTouch(batch, event);
        this.setTouches(this.#features.touches!);
    }
  }

  /** Call this before SDL's update, or a report that comes between the two would wake nobody. */
  clearAlarm(): void {
    for (let length; this.#handle && this.#alarm && (length = this.#alarm.read(discarded)) > 0;)
      if (length === FULL_REPORT_LENGTH) this.#fullReports++;
  }

  readonly #countReports = (): number => {
    this.clearAlarm();
    return this.#fullReports;
  };

  /** Catches up on what no event announces. */
  poll(): boolean {
    if (!this.#handle) return true;
    this.#sysfsBattery?.refreshSoon();
    const axes = this.#silentAxes;
    for (let at = 0; at < axes.length; at++) {
      const axis = axes[at]!;
      if (this.#sdl.JoystickGetAxis(this.#handle, axis) !== this.state.axis[axis]) this.#readAxis(axis);
    }
    if (axes.length > 0) this.commit();
    return true;
  }

  readEverything(): void {
    const { button, axis, hat } = this.state;
    const handle = this.#handle;
    if (!handle) return;
    for (const index of button.keys()) this.set('button', button, index, this.#sdl.JoystickGetButton(handle, index));
    for (const index of hat.keys()) this.set('hat', hat, index, this.#sdl.JoystickGetHat(handle, index));
    for (const index of axis.keys()) this.#readAxis(index);
    this.commit();
    this.#readBattery();
  }

  /** The value that SDL first saw, and moves the axis back to when the device is unplugged. */
  initialValueOf(axis: number): number {
    const reported = this.#handle && this.#sdl.JoystickGetAxisInitialState(this.#handle, axis, initialAxisValue);
    return reported ? initialAxisValue[0]! : UNREPORTED;
  }

  readonly #setLed = (red: number, green: number, blue: number): void => {
    if (this.#handle && this.#sdl.JoystickSetLED(this.#handle, red, green, blue) !== 0)
      debugFailure('set the light', this.#sdl.takeError());
  };

  readonly #setPlayer = (player: number | null): void => {
    // SDL gives no two pads one index, and a pair's halves show one player. Their four lights start over at the fifth.
    const first = findModel(this.identity)?.side === 'right' ? 4 : 0;
    if (this.#handle) this.#sdl.JoystickSetPlayerIndex(this.#handle, player === null ? -1 : first + player - 1);
  };

  #readAxis(axis: number): void {
    const value = this.#sdl.JoystickGetAxis(this.#handle, axis);
    const isUnreported = value === 0 && this.initialValueOf(axis) === UNREPORTED;
    this.set('axis', this.state.axis, axis, isUnreported ? UNREPORTED : value);
  }

  #readBattery(): void {
    const own = batteryAt(BATTERY_LEVELS[this.#sdl.JoystickCurrentPowerLevel(this.#handle)] ?? null);
    const { level, percent, isCharging } = this.#kernelsBattery;
    this.setBattery({ level: own.level ?? level, percent, isCharging: isCharging ?? own.isCharging });
  }

  protected dispose(isGone: boolean): void {
    this.#outputs.close(isGone);
    this.#features?.close();
    this.#alarm?.close();
    this.#sysfsBattery?.close();
    this.#sdl.JoystickClose(this.#handle);
    this.#sdl.ClearError();
    this.#handle = null;
  }
}
