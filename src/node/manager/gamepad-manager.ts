import { anInteger, aString, checkOptions } from '../../portable/checks/arguments.js';
import type { Closable } from '../../portable/checks/disposable.js';
import { causeOf } from '../../portable/checks/text.js';
import { describePad, type GamepadDescription } from '../../portable/core/describe.js';
import { EmitterEvents } from '../../portable/core/emitter-events.js';
import { PAD_EVENTS } from '../../portable/core/events.js';
import { Hub } from '../../portable/core/hub.js';
import { hardwareOf } from '../../portable/core/pad-hardware.js';
import type { Pad } from '../../portable/core/pad.js';
import { SilenceWatch } from '../../portable/core/silence.js';
import { registerHub } from '../../portable/globals/installation.js';
import type { Binding } from '../../portable/mapping/types.js';
import type { GamepadHardware } from '../../portable/vocabulary/hardware.js';
import { createWarning, printWarning, type WarningCode } from '../../portable/vocabulary/warning.js';
import type { NarrowableGamepad } from '../../portable/web/gamepad.js';
import type { MappingReport } from '../database/catalog.js';
import { findUserSettings } from '../database/user-settings.js';
import type { DeviceIdentity, Driver, DriverName } from '../devices/driver.js';
import { type DriverFailure, openDriver } from './choose-driver.js';
import { openManagers } from './compatible-manager.js';
import { warnOfDeniedPaths } from './denied-paths.js';
import { FittingManager, type Parts } from './fitting-manager.js';
import { LocalDevices } from './local-devices.js';
import { preloadSoon } from './on-demand.js';
import {
  calibrationFromEnvironment,
  driverFromEnvironment,
  type GamepadManagerOptions,
  MANAGER_OPTIONS,
} from './options.js';
import { PollSchedule } from './poll-schedule.js';

/**
 * Finds controllers and reports them as standard gamepads. It touches no global.
 *
 * @example
 * const manager = new GamepadManager();
 * manager.on('buttondown', ({ name }) => console.log(name));
 */
export class GamepadManager extends FittingManager implements Closable {
  readonly #hub: Hub;
  readonly #schedule: PollSchedule;
  readonly #devices: LocalDevices;
  readonly #driver: Driver;
  readonly #failures: readonly DriverFailure[];
  readonly #events: EmitterEvents;
  readonly #silence: SilenceWatch;
  readonly #signal: AbortSignal | undefined;

  constructor(options?: GamepadManagerOptions) {
    super([...PAD_EVENTS, 'warning', 'close']);
    const checked = checkOptions('GamepadManager', options, MANAGER_OPTIONS);
    const { driver = driverFromEnvironment(), allow = [], ignore = [], pollInterval, mappings, silenceLimit } = checked;
    const { calibration = calibrationFromEnvironment(), signal } = checked;
    const warn = this.warn.bind(this);
    this.#signal = signal;
    const countPoll = driver === 'none' ? undefined : preloadSoon();

    this.#schedule = new PollSchedule(() => this.#hub.update(), pollInterval);
    this.#hub = new Hub({
      poll: () => {
        this.#driver.poll();
        countPoll?.();
      },
      attached: (device) => this.#silence.add(device),
      polled: () => this.#silence.check(),
      schedule: (demand, keepsAlive) => {
        if (demand === 'nothing' || this.#hub.closed) this.#schedule.stop();
        else this.#schedule.follow(this.#driver.wakeups(), demand === 'input', keepsAlive);
      },
    });
    this.#hub.warn = warn;
    this.#silence = new SilenceWatch(this.#hub, silenceLimit);
    this.#devices = new LocalDevices(this.#hub, { allow, ignore, calibration }, warn);
    if (driver !== 'none') warnOfDeniedPaths(warn);
    if (driver !== 'none') for (const setting of findUserSettings()) this.#devices.catalog.load(setting);
    if (mappings !== undefined) this.#addToCatalog('GamepadManager: option mappings', 'the mappings option', mappings);

    ({ driver: this.#driver, failures: this.#failures } = openDriver(driver, this.#devices, checked.sdl));

    this.#events = new EmitterEvents(this.#hub, this);
    registerHub(this, this.#hub);
    if (driver !== 'none') openManagers.add(this);
    if (signal?.aborted) this.close();
    else signal?.addEventListener('abort', this.#abort);
  }

  /** The driver in use. */
  get driver(): DriverName {
    return this.#driver.name;
  }

  /**
   * Reads the devices and returns a new array of frozen snapshots, with null in each freed slot.
   *
   * @example
   * for (const pad of manager.getGamepads()) console.log(pad?.axes);
   */
  getGamepads(): (NarrowableGamepad | null)[] {
    return this.#hub.getGamepads();
  }

  /**
   * What the pad is, how it is mapped and why, and its raw state. Null for an empty slot.
   *
   * @example
   * console.log(manager.describe(0)?.labels.south);
   */
  describe(index: number): GamepadDescription | null {
    const pad = this.#padAt(index, 'describe');
    return pad && describePad(pad);
  }

  /**
   * The pad's lights, motion sensors, triggers and forces. Null for an empty slot.
   *
   * @example
   * manager.getHardware(0)?.setLed?.(255, 80, 0);
   */
  getHardware(index: number): GamepadHardware | null {
    const pad = this.#padAt(index, 'getHardware');
    return pad && hardwareOf(pad);
  }

  /**
   * Takes the text of an SDL or EmulationStation file, and applies it to connected pads at once.
   *
   * @example
   * const { problems } = manager.addMappings(readFileSync('gamecontrollerdb.txt', 'utf8'));
   */
  addMappings(text: string): MappingReport {
    // A waiting report may have its pad's mapping chosen again, and it belongs to the old lines.
    this.#hub.poll();
    const report = this.#addToCatalog('addMappings: text', 'addMappings()', aString(text, 'addMappings: text'));
    this.remap();
    return report;
  }

  /** Releases every control and stops the motors until `resume()`. Pads still connect and disconnect. */
  pause(): void {
    this.#hub.setPaused(true);
  }

  resume(): void {
    this.#hub.setPaused(false);
  }

  /** Stops the motors and lets go of the devices and the process. No event follows but `close`. */
  close(): void {
    if (this.#hub.closed) return;
    openManagers.delete(this);
    this.#hub.close();
    this.#silence.close();
    this.#devices.release();
    this.#driver.close();
    this.#signal?.removeEventListener('abort', this.#abort);
    queueMicrotask(() => this.emit('close'));
  }

  [Symbol.dispose](): void {
    this.close();
  }

  /** @internal Chooses each pad's mapping again. */
  remap(): void {
    this.#hub.poll();
    this.#devices.remap();
  }

  /** @internal For commands that pass input on. Unlike `pollInterval`, it leaves pads that can wake us to do so. */
  pollEveryMillisecond(): this {
    this.#schedule.inputInterval = 1;
    return this;
  }

  /** @internal For `gamepad-node map`. */
  bindingsOf(index: number): Binding[] {
    return this.#devices.mappedAs(this.#hub.slots[index]?.device)?.bindings ?? [];
  }

  /** @internal For `gamepad-node doctor`. */
  diagnose(): {
    sdl: Driver['library'];
    failures: readonly DriverFailure[];
    hidden: ReadonlyMap<DeviceIdentity, string>;
  } {
    return { sdl: this.#driver.library, failures: this.#failures, hidden: this.#devices.hidden };
  }

  /** @internal Asynchronous, so that a listener added just after the constructor hears what went wrong in it. */
  warn(code: WarningCode, message: string): void {
    const warning = createWarning(code, message);
    queueMicrotask(() => {
      if (!this.emit('warning', warning)) printWarning(warning);
    });
  }

  /** @internal */
  protected override listenersChanged(): void {
    super.listenersChanged();
    this.#events.listenersChanged();
  }

  /** @internal */
  protected get parts(): Parts {
    return { hub: this.#hub, devices: this.#devices };
  }

  readonly #abort = (): void => this.close();

  #padAt(index: number, caller: string): Pad | null {
    anInteger(0)(index, `${caller}: index`);
    this.#hub.poll();
    return this.#hub.slots[index] ?? null;
  }

  #addToCatalog(subject: string, source: string, text: string): MappingReport {
    try {
      return this.#devices.catalog.add(source, text);
    } catch (error) {
      throw new TypeError(`${subject} is refused: ${causeOf(error)}`, { cause: error });
    }
  }
}
