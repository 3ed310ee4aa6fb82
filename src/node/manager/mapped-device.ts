import type * as Crypto from 'node:crypto';
import { Device, type DeviceDetails, NO_VALUE } from '../../portable/core/device.js';
import type { Cause } from '../../portable/core/report.js';
import { apply, applyChange, type BindingTable, compile, type Output } from '../../portable/mapping/binding-table.js';
import { type Choice, chooseMapping } from '../../portable/mapping/choose.js';
import { renumbered } from '../../portable/mapping/renumber.js';
import type { DeviceProfile, MappingField, MappingSources } from '../../portable/mapping/types.js';
import { debug } from '../../portable/util/debug.js';
import { nameAndId, usbId } from '../../portable/util/text.js';
import { AXES, type ExtraAxisName, STANDARD_BUTTONS } from '../../portable/vocabulary/controls.js';
import { parseGuid } from '../../portable/vocabulary/guid.js';
import { type RawKind, type RawState, UNREPORTED } from '../../portable/vocabulary/raw-state.js';
import type { Warn } from '../../portable/vocabulary/warning.js';
import {
  type AnalogControl,
  analogControls,
  type AxisLayout,
  CalibratedAxes,
  isOneWay,
  locateAll,
  type Travel,
} from '../calibration/calibration.js';
import type { Measurable } from '../calibration/measurement.js';
import type { Expectation } from '../calibration/range-recorder.js';
import { RestCheck } from '../calibration/rest-check.js';
import type { PadIdentity, SavedPad } from '../calibration/store.js';
import type { RawDevice, RawObserver } from '../devices/driver.js';
import { isPlaceholderSerial, plainSerial } from '../devices/naming.js';
import { loadModule } from '../system/load-module.js';

/** A device's id, and the one that it takes beside a clone with the same serial number. */
function deviceIdsOf(device: RawDevice): [string, string?] {
  const { createHash } = loadModule('node:crypto') as typeof Crypto;
  const hash = (...parts: string[]): string =>
    createHash('sha256')
      .update(JSON.stringify([usbId(device.identity), ...parts]))
      .digest('hex')
      .slice(0, 16);
  const { serial: spelt, port } = device.origin();
  const serial = plainSerial(spelt);
  if (!isPlaceholderSerial(serial)) return [hash(serial), hash(serial, port)];
  return [hash('', port || (device.identity.evdev ?? device.identity).name)];
}

export interface Surroundings {
  /** Whose mapping lines count. */
  readonly platform: string;
  readonly sources: MappingSources;
  readonly warn: Warn;
  /** The device's ids have changed. */
  readonly identified: (mapped: MappedDevice) => void;
}

/** Joins a driver's device to a standard one, through the mapping that suits it. */
export class MappedDevice implements RawObserver, Measurable {
  readonly device: Device;
  readonly reportListeners: (() => void)[] = [];
  readonly raw: RawDevice;
  readonly #profile: DeviceProfile;
  readonly #surroundings: Surroundings;
  #awaitsAxes: boolean;
  #wasHeard: boolean;
  #choice!: Choice;
  #table!: BindingTable;
  #saved: SavedPad | undefined;
  /** The saved calibration, by the number of each axis. */
  #travels: ReadonlyMap<number, Travel> = new Map();
  #restCheck: RestCheck | null = null;
  #hasWarnedOfRests = false;
  #calibrated: CalibratedAxes | null = null;
  /** What the mapping reads: the raw state, or that with its axes calibrated. */
  #state!: RawState;
  /** All that the device was last laid out by, as text. */
  #shown = '';

  constructor(open: (observer: RawObserver) => RawDevice, surroundings: Surroundings) {
    this.#surroundings = surroundings;
    const raw = (this.raw = open(this));
    const { evdev, kernelFamily, ...identity } = raw.identity;
    this.#profile = {
      ...identity,
      family: evdev ? kernelFamily : identity.family,
      platform: surroundings.platform,
      kernelName: evdev?.name ?? null,
      feedback: evdev?.feedback,
      hasRumble: raw.motors?.hasMain ?? false,
      state: { ...raw.state, axis: raw.state.axis.slice() },
      codes: raw.codes,
    };
    this.#awaitsAxes = raw.state.axis.includes(UNREPORTED);
    this.#wasHeard = raw.isHeard;
    try {
      const parts = {
        scheduler: raw.scheduler,
        hardware: raw.hardware,
        raw: raw.state,
        ids: () => deviceIdsOf(raw),
        controls: () => this.bindings.map(({ control }) => control),
      };
      this.#choose();
      this.device = new Device(this.#details(), parts);
    } catch (error) {
      this.release();
      throw error;
    }
    this.device.heartbeat = raw.heartbeat;
    this.batteryChanged();
    this.touchesChanged();
    this.#show('connect');
  }

  get bindings(): MappingField[] {
    return this.#table.outputs.flatMap(({ bindings }) => bindings);
  }

  /** As it would be mapped without the user's own mappings. */
  get usualBindings(): readonly MappingField[] {
    return this.#chooseFrom([]).bindings;
  }

  get layout(): AxisLayout {
    const { codes, identity, state } = this.raw;
    const controls = analogControls(this.#table);
    let usual = this.#choice.tier === 'user' ? undefined : controls;
    return {
      numbering: codes
        ? `codes ${codes.axis.join()}`
        : `driver ${parseGuid(identity.guid).driver} ${state.axis.length}`,
      controls,
      usualControls: () => (usual ??= analogControls(compile(this.usualBindings, state))),
    };
  }

  get padIdentity(): PadIdentity {
    const { identity, connection, codes } = this.raw;
    const reader = identity.evdev ? 'evdev' : codes ? 'descriptor' : `driver ${parseGuid(identity.guid).driver}`;
    const [, portId] = deviceIdsOf(this.raw);
    return {
      name: identity.name,
      systemName: (identity.evdev ?? identity).name,
      link: `${reader} ${connection}`,
      portId,
    };
  }

  get isCalibrationWithheld(): boolean {
    return this.#restCheck?.fits === false;
  }

  expectationOf({ control, kind }: AnalogControl): Expectation {
    const { extraRests, restSources, tier } = this.#choice;
    const extra = this.#table.extraAxes.indexOf(control as ExtraAxisName);
    if (extra !== -1)
      return { rest: extraRests[extra]!, trust: restSources[extra] === 'position' ? 'guess' : 'likely' };
    // A guessed or a hand-written mapping may have a trigger backwards.
    const mayBeBackwards = kind === 'trigger' && (tier === 'generic' || tier === 'user');
    return {
      rest: kind === 'trigger' ? -1 : 0,
      trust: this.#choice.kind === 'gamepad' && !mayBeBackwards ? 'sure' : 'likely',
    };
  }

  calibrate(saved: SavedPad | undefined): void {
    if (JSON.stringify(saved) === JSON.stringify(this.#saved)) return;
    this.#saved = saved;
    this.#locateCalibration();
    this.#show('remap');
  }

  remap(): void {
    this.#choose();
    this.#show('remap');
  }

  release(): void {
    this.#restCheck?.stop();
    this.raw.release(this);
  }

  input(kind: RawKind, index: number): void {
    if (this.#calibrated !== null && kind === 'axis') this.#calibrated.follow(index);
    applyChange(this.#table, kind, index, this.#state, this.device);
  }

  reported(): void {
    const { device } = this;
    device.time = this.raw.time;
    const hasFirstValues = this.#awaitsAxes && this.#noteFirstValues();
    if (hasFirstValues) this.#choose();
    // What a pad's first report shows may have been held since before it connected.
    const cause = hasFirstValues || !this.#wasHeard ? 'connect' : 'input';
    this.#wasHeard = this.raw.isHeard;
    if (this.#restCheck?.follow() || hasFirstValues) this.#show('connect');
    device.commit(cause);
    device.time = 0;
    for (let at = 0; at < this.reportListeners.length; at++) this.reportListeners[at]!();
  }

  batteryChanged(): void {
    this.device.setBattery(this.raw.battery);
  }

  touchesChanged(): void {
    this.device.time = this.raw.time;
    this.device.setTouches(this.raw.touches ?? []);
    this.device.time = 0;
  }

  featuresChanged(): void {
    this.device.hardware = this.raw.hardware;
    this.device.heartbeat = this.raw.heartbeat;
    this.#shown = '';
    this.remap();
  }

  originChanged(): void {
    this.#surroundings.identified(this);
  }

  removed(): void {
    this.#restCheck?.stop();
    this.device.unplug();
  }

  /** Where the axes stand tells triggers and levers from sticks, so the mapping is chosen again before they show. */
  #noteFirstValues(): boolean {
    const [first, now] = [this.#profile.state.axis, this.raw.state.axis];
    let hasNews = false;
    for (let at = 0; at < first.length; at++)
      if (first[at] === UNREPORTED && now[at] !== UNREPORTED) [first[at], hasNews] = [now[at]!, true];
    this.#awaitsAxes = first.includes(UNREPORTED);
    return hasNews;
  }

  #chooseFrom(user: MappingSources['user']): Choice {
    const state = { ...this.raw.state, axis: this.#profile.state.axis };
    const profile = { ...this.#profile, state, codes: this.raw.codes };
    const [{ renumberingFor }, all] = [this.raw.identity, this.#surroundings.sources];
    const sources = { user, hints: all.hints, sdlLines: all.sdlLines.bind(all), esEntries: all.esEntries.bind(all) };
    return chooseMapping(profile, renumberingFor ? renumbered(sources, profile.guid, renumberingFor) : sources);
  }

  #choose(): void {
    const { sources, warn } = this.#surroundings;
    const choice = this.#chooseFrom(sources.user);
    for (const warning of choice.warnings) if (!this.#choice?.warnings.includes(warning)) warn('BAD_MAPPING', warning);
    debug(`mapped ${nameAndId(this.raw.identity)} in tier ${choice.tier}, from ${choice.source}. ${choice.reason}`);
    this.#choice = choice;
    this.#table = compile(choice.bindings, this.raw.state);
    this.#locateCalibration();
  }

  #locateCalibration(): void {
    const travels = this.#saved ? locateAll(this.#saved.axes, this.layout) : new Map<number, Travel>();
    if (JSON.stringify([...travels]) === JSON.stringify([...this.#travels])) return;
    this.#travels = travels;
    this.#restCheck?.stop();
    this.#restCheck = travels.size > 0 ? new RestCheck(this.raw.state.axis, travels, () => this.#show('remap')) : null;
  }

  /** Brings the device up to date with the mapping and the calibration. */
  #show(cause: Cause): void {
    const [{ device }, { outputs }, { state }] = [this, this.#table, this.raw];
    if (this.isCalibrationWithheld) this.#warnOfRests();
    this.#calibrated = this.#restCheck?.fits ? new CalibratedAxes(state, this.#travels, this.layout.controls) : null;
    this.#state = this.#calibrated?.state ?? state;
    const details = this.#details();
    const shown = JSON.stringify([this.bindings, details, this.#calibrated && [...this.#travels]]);
    // Controls that the new mapping leaves out must not stay where the old one had them.
    const isBound = (isStick: boolean, at: number): boolean =>
      outputs.some(({ kind, index }) => (kind === 'stick') === isStick && index === at);
    const isUnreported = ({ input }: MappingField): boolean =>
      input.kind === 'axis' && state.axis[input.index] === UNREPORTED;
    const settle = (wanted: readonly Output[]): void => {
      for (const index of device.buttons.keys()) if (!isBound(false, index)) device.setButton(index, 0);
      for (const index of AXES.keys()) if (!isBound(true, index)) device.setAxis(index, 0);
      apply(wanted, this.#state, device);
      for (const { kind, index, bindings } of wanted)
        if (kind === 'stick' && bindings.every(isUnreported)) device.setAxis(index, NO_VALUE);
      device.commit(cause);
    };
    if (shown !== this.#shown) {
      // New details end the report under way, which must not show the standard controls as the old mapping had them.
      settle(outputs.filter(({ kind, index }) => index < (kind === 'stick' ? AXES : STANDARD_BUTTONS).length));
      device.setDetails(details);
    }
    this.#shown = shown;
    settle(outputs);
  }

  #warnOfRests(): void {
    if (this.#hasWarnedOfRests) return;
    this.#hasWarnedOfRests = true;
    this.#surroundings.warn(
      'BAD_CALIBRATION',
      `${nameAndId(this.raw.identity)} does not rest where its saved calibration says, so it is taken for another pad and ` +
        'left as it is. Calibrate it again, or remove that calibration.',
    );
  }

  #details(): DeviceDetails {
    const { identity, touches, connection, heartbeat } = this.raw;
    const { name, guid, vendorId, productId, family } = identity;
    const { tier, source, reason, kind, formerNames, extraRests, restSources } = this.#choice;
    const { extraButtons, extraAxes } = this.#table;
    const controls = this.#calibrated ? this.layout.controls : [];
    const measured = extraAxes.map((axis) =>
      this.#travels.get(controls.find((it) => it.control === axis)?.index ?? -1),
    );
    return {
      ...{ name, guid, vendorId, productId, family, tier, source, reason, kind, formerNames, extraButtons, extraAxes },
      extraRests: measured.map((travel, at) => (travel ? (isOneWay(travel) ? -1 : 0) : (extraRests[at] ?? 0))),
      restSources: measured.map((travel, at) => (travel ? 'calibration' : (restSources[at] ?? 'unknown'))),
      isCalibrated: this.#calibrated !== null,
      hasTouchpad: touches !== null,
      connection,
      isContinuous: heartbeat !== null,
    };
  }
}
