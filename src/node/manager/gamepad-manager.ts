import { Combination, type CombinedGamepad, type CombineOptions } from '../../portable/combine/combination.js';
import { describePad, type GamepadDescription } from '../../portable/core/describe.js';
import { EmitterEvents } from '../../portable/core/emitter-events.js';
import { type GamepadManagerEvents, PAD_EVENTS } from '../../portable/core/events.js';
import { Hub } from '../../portable/core/hub.js';
import type { Pad } from '../../portable/core/pad.js';
import { SilenceWatch } from '../../portable/core/silence.js';
import { registerHub } from '../../portable/globals/installation.js';
import type { EsMapping, Sourced } from '../../portable/mapping/types.js';
import { aBoolean, anInteger, aNumber, aString, checkOptions, invalid, listOf } from '../../portable/util/arguments.js';
import type { Closable } from '../../portable/util/closable.js';
import { debug } from '../../portable/util/debug.js';
import { type ListenerOf, type NameOf, SafeEmitter } from '../../portable/util/safe-emitter.js';
import { causeOf } from '../../portable/util/text.js';
import { aDeviceFilter, type DeviceFilter } from '../../portable/vocabulary/device-filter.js';
import type { GamepadHardware } from '../../portable/vocabulary/hardware.js';
import { createWarning, printWarning, type Warn, type WarningCode } from '../../portable/vocabulary/warning.js';
import type { NarrowableGamepad } from '../../portable/web/gamepad.js';
import type { Calibration } from '../calibration/calibration.js';
import { type Measurement, Measuring } from '../calibration/measurement.js';
import { listCalibrations, removeCalibration } from '../calibration/store.js';
import { Catalog, type MappingReport } from '../database/catalog.js';
import { holdShippedDatabases } from '../database/reader.js';
import { findUserSettings, settingsPaths } from '../database/user-settings.js';
import type { DeviceIdentity, Driver, DriverName } from '../devices/driver.js';
import { calibrationFolder, dataFolder } from '../files/folders.js';
import { hasPermissionModel, isDenied } from '../system/permissions.js';
import { type DriverFailure, openDriver } from './choose-driver.js';
import { JoyCons } from './joy-cons.js';
import { LocalDevices } from './local-devices.js';
import type { MappedDevice } from './mapped-device.js';
import {
  calibrationFromEnvironment,
  driverFromEnvironment,
  type GamepadManagerOptions,
  MANAGER_OPTIONS,
} from './options.js';
import { PollSchedule } from './poll-schedule.js';
import { linesForSdl } from './sdl-lines.js';

/** Under Node's permission model: says what the manager goes without, since to the rest of it those files are just missing. */
function warnOfDeniedPaths(warn: Warn): void {
  if (!hasPermissionModel()) return;
  const wanted = {
    pads: process.platform === 'linux' ? ['/dev/input', '/sys/class/input'] : [],
    "the user's mappings": settingsPaths(),
    calibrations: [calibrationFolder()],
    'a downloaded database': [dataFolder()],
  };
  const denied = Object.entries(wanted).flatMap(([what, paths]) =>
    paths.some(isDenied) ? `${what} (${paths.filter(isDenied).join(', ')})` : [],
  );
  if (denied.length > 0)
    warn(
      'NO_PERMISSION',
      `Node's permission model keeps these from being read: ${denied.join('; ')}. --allow-fs-read allows a path.`,
    );
}

/** By the path of each file that was loaded, the latest last. Every manager obeys them. */
export const additionalEntries = new Map<string, readonly Sourced<EsMapping>[]>();

/** The managers that read hardware and are open. */
export const openManagers = new Set<GamepadManager>();

type Name = NameOf<GamepadManagerEvents>;
type Listener<Event extends Name> = ListenerOf<GamepadManagerEvents, Event>;

function recalibrateAll(): void {
  for (const manager of openManagers) manager.recalibrate();
}

/**
 * Finds controllers and reports them as standard gamepads. It touches no global.
 *
 * @example
 * const manager = new GamepadManager();
 * manager.on('buttondown', ({ name }) => console.log(name));
 */
export class GamepadManager extends SafeEmitter<GamepadManagerEvents> implements Closable {
  readonly #hub: Hub;
  readonly #schedule: PollSchedule;
  readonly #devices: LocalDevices;
  readonly #joyCons: JoyCons | null;
  readonly #driver: Driver;
  readonly #failures: readonly DriverFailure[];
  readonly #events: EmitterEvents;
  readonly #silence: SilenceWatch;
  readonly #signal: AbortSignal | undefined;
  readonly #warnedOf = new Set<Name>();
  #maxListeners = 0;

  constructor(options?: GamepadManagerOptions) {
    super([...PAD_EVENTS, 'warning', 'close']);
    const checked = checkOptions('GamepadManager', options, MANAGER_OPTIONS);
    const { driver = driverFromEnvironment(), allow = [], ignore = [], pollInterval, mappings, silenceLimit } = checked;
    const { calibration = calibrationFromEnvironment(), signal } = checked;
    const warn = this.warn.bind(this);
    this.#signal = signal;

    this.#schedule = new PollSchedule(() => this.#hub.update(), pollInterval);
    this.#hub = new Hub({
      poll: () => {
        this.#driver.poll();
        this.#devices.connecting.polled();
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
    this.#devices = new LocalDevices(this.#hub, new Catalog(warn, additionalEntries), { allow, ignore, calibration });
    if (driver !== 'none') {
      warnOfDeniedPaths(warn);
      holdShippedDatabases();
      for (const setting of findUserSettings()) this.#devices.catalog.load(setting);
    }
    if (mappings !== undefined) this.#addToCatalog('GamepadManager: option mappings', 'the mappings option', mappings);

    this.#joyCons = checked.joyCons === 'apart' ? null : new JoyCons(this.#devices);
    const client = this.#joyCons ?? this.#devices;
    ({ driver: this.#driver, failures: this.#failures } = openDriver(driver, client, checked.sdl));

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
    const pad = this.#padAt(index, 'describe: index');
    return pad && describePad(pad);
  }

  /**
   * The pad's lights, motion sensors, triggers and forces. Null for an empty slot.
   *
   * @example
   * manager.getHardware(0)?.setLed?.(255, 80, 0);
   */
  getHardware(index: number): GamepadHardware | null {
    return this.#padAt(index, 'getHardware: index')?.hardware ?? null;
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

  /**
   * Starts to measure where the pad's sticks, triggers and pedals rest, and how far they reach.
   *
   * @example
   * const measuring = manager.calibrate(0);
   * manager.once('buttondown', () => measuring.save());
   */
  calibrate(index: number): Measurement {
    const pad = this.#connected(index, 'calibrate: index');
    const mapped = this.#devices.mappedAs(pad.device);
    if (!mapped)
      throw new Error(
        `calibrate: pad ${index} is virtual, combined or received. Calibrate the hardware that it stands for.`,
      );
    if (mapped.layout.controls.length === 0)
      throw new Error(`calibrate: pad ${index} has no stick, trigger or other axis`);
    return new Measuring(this.#hub, pad, mapped, recalibrateAll);
  }

  /** This user's saved calibrations, also those of pads that are not connected. */
  listCalibrations(): Calibration[] {
    return listCalibrations(this.#hub.warn);
  }

  /** Deletes a saved calibration, and says whether there was one. The pad reads as it did before at once. */
  removeCalibration(deviceId: string): boolean {
    const wasThere = removeCalibration(deviceId);
    recalibrateAll();
    return wasThere;
  }

  /**
   * Lists one pad in place of several. The first keeps its controls' places, and the others' follow as extras. A member is an
   * index, or else a filter or a `deviceId` of a device that need not be there yet.
   *
   * @example
   * const cockpit = manager.combine(['044f:b10a', /pedals/i]);
   * console.log(cockpit.nameOf(1, 'leftY'));
   */
  combine(members: readonly number[], options?: CombineOptions): CombinedGamepad;
  combine(members: readonly (number | DeviceFilter)[], options?: CombineOptions): CombinedGamepad<number | null>;
  combine(members: readonly (number | DeviceFilter)[], options?: CombineOptions): CombinedGamepad<number | null> {
    const checked = checkOptions('combine', options, { overlap: aBoolean });
    const aMember = (member: unknown, subject: string): Pad | DeviceFilter =>
      typeof member === 'number' ? this.#connected(member, subject) : aDeviceFilter(member, subject);
    this.#hub.poll();
    const wanted = listOf(aMember)(members, 'combine: members');
    if (wanted.length < 2 || members.some((it, at) => typeof it === 'number' && members.indexOf(it) < at))
      throw invalid('combine: members', 'two or more different pads', members);
    return new Combination(this.#hub, wanted, checked);
  }

  /**
   * An SDL line for each local pad, as it is mapped here, for a program that reads pads through SDL 2.
   *
   * @example
   * spawn('emulator', { env: { ...process.env, SDL_GAMECONTROLLERCONFIG: manager.getMappings() } });
   */
  getMappings(): string {
    this.#hub.poll();
    return [...new Set(this.#devices.all.flatMap(linesForSdl))].join('\n');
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
    this.#joyCons?.release();
    this.#driver.close();
    this.#signal?.removeEventListener('abort', this.#abort);
    queueMicrotask(() => this.emit('close'));
  }

  [Symbol.dispose](): void {
    this.close();
  }

  // For programs that were written for the npm package `gamepad-node`.

  /** The same as `close()`. */
  destroy(): void {
    this.close();
  }

  /** Reads the devices and delivers the events that are due, as `getGamepads()` does. */
  poll(): void {
    this.getGamepads();
  }

  /** Changes nothing: the manager reads the devices whenever it is asked, and by itself while there is a listener. */
  startPolling(rate?: number): void {
    debug(`startPolling(${rate ?? ''}) changes nothing; the option pollInterval sets a rate`);
  }

  /** Changes nothing: pads stay readable. */
  stopPolling(): void {
    debug('stopPolling() changes nothing; pause() stops input');
  }

  /** Warns, as Node does, once an event has more listeners than this. With 0, the default, there is no limit. */
  setMaxListeners(limit: number): this {
    this.#maxListeners = aNumber(0, Infinity)(limit, 'setMaxListeners: limit');
    return this;
  }

  getMaxListeners(): number {
    return this.#maxListeners;
  }

  prependListener<Event extends Name>(event: Event, listener: Listener<Event>): this {
    return this.addGuarded('prependListener', event, listener);
  }

  prependOnceListener<Event extends Name>(event: Event, listener: Listener<Event>): this {
    return this.addGuarded('prependOnceListener', event, listener);
  }

  /** As `listeners()`, but one that was added for a single call comes in a wrapper that has it as `listener`. */
  rawListeners<Event extends Name>(event: Event): Listener<Event>[] {
    return this.guardsOf(event).map((guard) => (guard.isOnce ? guard : guard.listener) as Listener<Event>);
  }

  /** @internal Reads each pad's calibration again. */
  recalibrate(): void {
    this.#hub.poll();
    this.#devices.recalibrate();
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

  /** @internal For the commands that ask for each control. */
  mappedAt(index: number): MappedDevice | undefined {
    return this.#devices.mappedAs(this.#hub.slots[index]?.device);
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
    const limit = this.#maxListeners || Infinity;
    for (const event of this.eventNames()) {
      if (this.listenerCount(event) <= limit || this.#warnedOf.has(event)) continue;
      this.#warnedOf.add(event);
      process.emitWarning(`A GamepadManager has more than ${limit} ${event} listeners.`, 'MaxListenersExceededWarning');
    }
    this.#events.listenersChanged();
  }

  readonly #abort = (): void => this.close();

  #connected(index: number, subject: string): Pad {
    const pad = this.#padAt(index, subject);
    if (!pad) throw new RangeError(`${subject} is ${index}, where no pad is connected`);
    return pad;
  }

  #padAt(index: number, subject: string): Pad | null {
    anInteger(0)(index, subject);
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
