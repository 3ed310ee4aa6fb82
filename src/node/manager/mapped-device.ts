import { debug } from '../../portable/checks/debug.js';
import { nameAndId } from '../../portable/checks/text.js';
import { Device, type DeviceDetails } from '../../portable/core/device.js';
import { EffectPlayer } from '../../portable/core/effect-player.js';
import { type Cause } from '../../portable/core/report.js';
import { apply, applyChange, type BindingTable, compile, type Output } from '../../portable/mapping/binding-table.js';
import { chooseMapping } from '../../portable/mapping/choose.js';
import { renumbered } from '../../portable/mapping/renumber.js';
import type { Binding, DeviceProfile, Knowledge } from '../../portable/mapping/types.js';
import { AXES, STANDARD_BUTTONS } from '../../portable/vocabulary/controls.js';
import type { Motors } from '../../portable/vocabulary/hardware.js';
import { type RawKind, UNREPORTED, type RawState } from '../../portable/vocabulary/raw-state.js';
import type { Warn } from '../../portable/vocabulary/warning.js';
import { type AnalogControl, analogControls, CalibratedAxes } from '../calibration/axes.js';
import { calibrated, type Calibration } from '../calibration/calibration.js';
import { type Measurable } from '../calibration/measurement.js';
import type { RawDevice, RawObserver } from '../devices/driver.js';
import { deviceIdsOf } from './device-id.js';

/** Managers that share a device share its player, so that one's effect preempts the other's. */
const players = new WeakMap<Motors, EffectPlayer>();

function playerFor(motors: Motors): EffectPlayer {
  if (!players.has(motors)) players.set(motors, new EffectPlayer(motors));
  return players.get(motors)!;
}

/** Joins a driver's device to a standard one, through the mapping that suits it. */
export class MappedDevice implements RawObserver, Measurable {
  readonly device: Device;
  readonly reportListeners: (() => void)[] = [];
  readonly #raw: RawDevice;
  readonly #profile: DeviceProfile;
  readonly #knowledge: Knowledge;
  readonly #warn: Warn;
  #awaitsAxes: boolean;
  #warnings: readonly string[] = [];
  #table!: BindingTable;
  #calibration: Calibration | null = null;
  #calibrated: CalibratedAxes | null = null;
  /** What the mapping reads: the raw state, or that with its axes calibrated. */
  #state!: RawState;

  constructor(open: (observer: RawObserver) => RawDevice, knowledge: Knowledge, warn: Warn) {
    this.#warn = warn;
    this.#knowledge = knowledge;
    const raw = (this.#raw = open(this));
    const { evdev, kernelFamily, ...identity } = raw.identity;
    this.#profile = {
      ...identity,
      family: evdev ? kernelFamily : identity.family,
      platform: process.platform,
      kernelName: evdev?.name ?? null,
      feedback: evdev?.feedback,
      hasRumble: raw.motors?.hasMain ?? false,
      state: { ...raw.state, axis: raw.state.axis.slice() },
      codes: raw.codes,
    };
    this.#awaitsAxes = raw.state.axis.includes(UNREPORTED);
    try {
      const parts = {
        haptics: raw.motors && playerFor(raw.motors),
        hardware: raw.hardware,
        raw: raw.state,
        ids: () => deviceIdsOf(raw),
        controls: () => this.bindings.map(({ control }) => control),
      };
      this.device = new Device(this.#choose(), parts);
    } catch (error) {
      this.release();
      throw error;
    }
    this.batteryChanged();
    this.touchesChanged();
    apply(this.#table.outputs, raw.state, this.device);
    this.device.commit();
  }

  get bindings(): Binding[] {
    return this.#table.outputs.flatMap(({ bindings }) => bindings);
  }

  get analogControls(): AnalogControl[] {
    return analogControls(this.#table);
  }

  calibrate(calibration: Calibration | null): void {
    if (!calibration && !this.#calibration) return;
    this.#calibration = calibration;
    this.remap();
  }

  remap(): void {
    this.#changeTo(this.#choose());
  }

  release(): void {
    this.#raw.release(this);
  }

  input(kind: RawKind, index: number): void {
    if (this.#calibrated !== null && kind === 'axis') this.#calibrated.follow(index);
    applyChange(this.#table, kind, index, this.#state, this.device);
  }

  reported(): void {
    const { device } = this;
    device.time = this.#raw.time;
    // What a pad's first report shows may have been held since before it connected.
    device.commit(this.#awaitsAxes && this.#noteFirstValues() ? 'connect' : 'input');
    device.time = 0;
    for (let at = 0; at < this.reportListeners.length; at++) this.reportListeners[at]!();
  }

  batteryChanged(): void {
    this.device.setBattery(this.#raw.battery);
  }

  touchesChanged(): void {
    this.device.time = this.#raw.time;
    this.device.setTouches(this.#raw.touches ?? []);
    this.device.time = 0;
  }

  featuresChanged(): void {
    this.device.hardware = this.#raw.hardware;
    this.remap();
  }

  removed(): void {
    this.device.unplug();
  }

  /** Where the axes stand tells triggers and levers from sticks, so the mapping is chosen again before they show. */
  #noteFirstValues(): boolean {
    const [first, now] = [this.#profile.state.axis, this.#raw.state.axis];
    let hasNews = false;
    for (let at = 0; at < first.length; at++)
      if (first[at] === UNREPORTED && now[at] !== UNREPORTED) [first[at], hasNews] = [now[at]!, true];
    if (!hasNews) return false;
    this.#awaitsAxes = first.includes(UNREPORTED);
    const shape = (details: DeviceDetails): string => JSON.stringify([this.bindings, details]);
    const before = shape(this.device.details);
    const details = this.#choose();
    if (shape(details) !== before) this.#changeTo(details, 'connect');
    return true;
  }

  #changeTo(details: DeviceDetails, cause?: Cause): void {
    const { device } = this;
    const { outputs } = this.#table;
    // Controls that the new mapping leaves out must not stay where the old one had them.
    const isBound = (isStick: boolean, at: number): boolean =>
      outputs.some(({ kind, index }) => (kind === 'stick') === isStick && index === at);
    const settle = (isWanted: (output: Output) => boolean): void => {
      for (const index of device.buttons.keys()) if (!isBound(false, index)) device.setButton(index, 0);
      for (const index of device.axes.keys()) if (!isBound(true, index)) device.setAxis(index, 0);
      apply(outputs.filter(isWanted), this.#state, device);
      device.commit(cause);
    };
    // New details end the report under way, which must not show the standard controls as the old mapping had them.
    settle(({ kind, index }) => index < (kind === 'stick' ? AXES : STANDARD_BUTTONS).length);
    device.setDetails(details);
    settle(() => true);
  }

  #choose(): DeviceDetails {
    const state = { ...this.#raw.state, axis: this.#profile.state.axis };
    const profile = { ...this.#profile, state, codes: this.#raw.codes };
    const { renumberingFor } = this.#raw.identity;
    const knowledge = renumberingFor ? renumbered(this.#knowledge, profile.guid, renumberingFor) : this.#knowledge;
    const { bindings, warnings, ...choice } = chooseMapping(profile, knowledge);
    for (const warning of warnings) if (!this.#warnings.includes(warning)) this.#warn('BAD_MAPPING', warning);
    this.#warnings = warnings;
    debug(`mapped ${nameAndId(this.#raw.identity)} in tier ${choice.tier}, from ${choice.source}. ${choice.reason}`);
    const { name, guid, vendorId, productId, family } = this.#raw.identity;
    this.#table = compile(bindings, this.#raw.state);
    this.#calibrated = this.#calibration && new CalibratedAxes(this.#raw.state, this.#table, this.#calibration);
    this.#state = (this.#calibrated ?? this.#raw).state;
    const restOf = (name: string, at: number): number => {
      const travel = this.#calibration?.controls[name];
      return travel ? calibrated(travel.rest, travel) + 0 : (choice.extraRests[at] ?? 0);
    };
    return {
      name,
      guid,
      vendorId,
      productId,
      family,
      ...choice,
      extraButtons: this.#table.extraButtons,
      extraAxes: this.#table.extraAxes,
      extraRests: this.#table.extraAxes.map(restOf),
      hasTouchpad: this.#raw.touches !== null,
      connection: this.#raw.connection,
      isContinuous: this.#raw.isContinuous,
    };
  }
}
