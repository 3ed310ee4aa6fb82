import { NO_VALUE } from '../core/device.js';
import type { Demand, Hub, Watcher } from '../core/hub.js';
import type { Pad } from '../core/pad.js';
import { followsSilence, Report } from '../core/report.js';
import { AXES, isPressed } from '../vocabulary/controls.js';
import type { Touch } from '../vocabulary/hardware.js';
import type { TimedSample } from '../vocabulary/motion.js';
import { type ControlRecord, type Feature, FEATURES, type PadRecord } from './records.js';

const POLL_INTERVAL = 8;

/** Runs the sensors of the pads that it is given, and passes on their samples. */
class MotionSampler {
  readonly #poll: () => void;
  readonly #sampled: (pad: Pad, sample: TimedSample) => void;
  readonly #stoppers = new Map<Pad, () => void>();
  #timer: ReturnType<typeof setInterval> | undefined;

  constructor(poll: () => void, sampled: (pad: Pad, sample: TimedSample) => void) {
    this.#poll = poll;
    this.#sampled = sampled;
  }

  /** By the device's own sensors, which count their users, so the program's `start()` and `stop()` stay its own. */
  set(pad: Pad, isWanted: boolean): void {
    const motion = pad.device.hardware.motion;
    if (!motion || isWanted === this.#stoppers.has(pad)) return;
    if (isWanted) {
      this.#stoppers.set(
        pad,
        motion.listen((sample) => this.#sampled(pad, sample)),
      );
      if (motion.latest.gyroscope ?? motion.latest.accelerometer) this.#sampled(pad, motion.latest);
      this.#timer ??= setInterval(this.#poll, POLL_INTERVAL);
      return;
    }
    this.#stoppers.get(pad)!();
    this.#stoppers.delete(pad);
    if (this.#stoppers.size > 0) return;
    clearInterval(this.#timer);
    this.#timer = undefined;
  }
}

export interface FeedTarget {
  accepts(pad: Pad): boolean;
  /** Whether motion flows from the start, and not only after `setSensing`. */
  readonly sensesAll?: boolean;
  /**
   * Called from inside a poll, with one record, or with those of all the controls that changed in one report. `isMotion`
   * says that later records for the same controls may replace these without losing a press or a touch.
   */
  write(records: readonly PadRecord[], isMotion: boolean): void;
}

/** What the stream has said of one pad so far. */
interface LastSentState {
  readonly id: number;
  readonly buttons: number[];
  /** Each may be `NO_VALUE`. */
  axes: number[];
  axisNames: Pad['device']['axisNames'];
  touches: readonly Touch[];
  isSensing: boolean;
}

const featuresOf = ({ device }: Pad): Feature[] => FEATURES.filter((feature) => feature in device.hardware);

/** As a new `Device` has them. */
const startingAxes = ({ device }: Pad): number[] => device.axisNames.map((_, at) => (at < AXES.length ? 0 : NO_VALUE));

const touchIds = (touches: readonly Touch[]): string => touches.map(({ id }) => id).join();

/** Turns a hub into records: first its whole state, then changes only. */
export class PadFeed implements Watcher {
  readonly keepsAlive = true;
  readonly #hub: Hub;
  readonly #target: FeedTarget;
  readonly #told = new Map<Pad, LastSentState>();
  readonly #sampler = new MotionSampler(
    () => this.#hub.poll(),
    (pad, sample) => this.#target.write([{ type: 'motion', pad: this.#told.get(pad)!.id, sample }], true),
  );
  #nextId = 0;
  #muted: boolean;

  constructor(hub: Hub, target: FeedTarget, muted: boolean = false) {
    this.#hub = hub;
    this.#target = target;
    this.#muted = muted;
    hub.poll();
    for (const pad of hub.pads) this.connected(pad);
    hub.watch(this);
  }

  get demand(): Demand {
    return this.#muted ? 'connections' : 'input';
  }

  padWithId(id: number): Pad | undefined {
    return [...this.#told].find(([, told]) => told.id === id)?.[0];
  }

  /** A muted feed says that every control is at rest. */
  setMuted(muted: boolean): void {
    this.#hub.poll();
    this.#muted = muted;
    for (const pad of this.#told.keys()) this.#tellState(pad);
    this.#hub.reschedule();
  }

  /** Whether the stream's reader may be holding a control that is away from rest. */
  get isAnyHeld(): boolean {
    for (const { device } of this.#told.keys()) if (!device.isAtRest) return !this.#muted;
    return false;
  }

  setSensing(pad: Pad, isWanted: boolean): void {
    const told = this.#told.get(pad);
    if (told) told.isSensing = isWanted;
    this.#sampler.set(pad, isWanted && told !== undefined && !this.#muted);
  }

  stop(): void {
    for (const pad of this.#told.keys()) this.setSensing(pad, false);
    this.#hub.unwatch(this);
  }

  connected(pad: Pad): void {
    if (!this.#target.accepts(pad)) return;
    const id = this.#nextId++;
    const { details, parts, hardware, axisNames } = pad.device;
    const route = [...(parts.route ?? []), this.#hub.id];
    this.#told.set(pad, {
      id,
      buttons: [],
      axes: startingAxes(pad),
      axisNames,
      touches: [],
      isSensing: this.#target.sensesAll ?? false,
    });
    const { level: battery, ...charge } = pad.battery;
    const outputs = {
      effects: pad.outputs.effects,
      features: featuresOf(pad),
      forces: hardware.forces?.types ?? [],
    };
    this.#target.write(
      [{ type: 'connect', pad: id, details, deviceId: pad.deviceId, ...outputs, battery, ...charge, route }],
      false,
    );
    this.#tellState(pad);
  }

  disconnected(pad: Pad): void {
    const told = this.#told.get(pad);
    this.setSensing(pad, false);
    if (told) this.#target.write([{ type: 'disconnect', pad: told.id }], false);
    this.#told.delete(pad);
  }

  reported(pad: Pad, report: Report): void {
    const told = this.#told.get(pad);
    if (!told) return;
    const { cause } = report;
    const records: ControlRecord[] = [];
    const why = cause === 'input' ? {} : followsSilence(cause) ? { after: cause } : { found: true };
    let isMotion = cause === 'input';
    const tellButton = (index: number): void => {
      const [value, previous] = [this.#muted ? 0 : pad.buttons[index]!, told.buttons[index] ?? 0];
      if (value === previous) return;
      told.buttons[index] = value;
      isMotion &&= isPressed(value) === isPressed(previous);
      records.push({ type: 'button', pad: told.id, index, value, ...(value !== 0 && why) });
    };
    const tellAxis = (index: number): void => {
      const [position, rest] = [this.#muted ? NO_VALUE : pad.positions[index]!, pad.device.rests[index]!];
      if (Object.is(position, told.axes[index])) return;
      // Every pad is muted for an instant as it comes and goes, which is not worth a record for each stick.
      const isPassing = pad.isMuted && !this.#hub.paused && !this.#muted && !Number.isNaN(pad.device.axes[index]);
      if (isPassing && told.axes[index] === rest) return;
      told.axes[index] = position;
      const state = Number.isNaN(position) ? { value: rest, absent: true } : { value: position, ...why };
      records.push({ type: 'axis', pad: told.id, index, ...state });
    };
    for (let at = 0; at < report.length; at++) (report.isAxis(at) ? tellAxis : tellButton)(report.index(at));
    // A report does not list an axis that has only lost or gained its value.
    for (const index of pad.positions.keys()) tellAxis(index);
    if (records.length > 0) this.#target.write(records, isMotion);
  }

  touchesChanged(pad: Pad): void {
    const told = this.#told.get(pad);
    const touches = this.#muted ? [] : pad.touches;
    if (!told || touches.length + told.touches.length === 0) return;
    const isMotion = touchIds(touches) === touchIds(told.touches);
    told.touches = touches;
    this.#target.write([{ type: 'touches', pad: told.id, touches }], isMotion);
  }

  batteryChanged(pad: Pad): void {
    const told = this.#told.get(pad);
    if (told) this.#target.write([{ type: 'battery', pad: told.id, ...pad.battery }], false);
  }

  detailsChanged(pad: Pad): void {
    const told = this.#told.get(pad);
    if (!told) return;
    this.#target.write(
      [{ type: 'details', pad: told.id, details: pad.device.details, features: featuresOf(pad) }],
      false,
    );
    if (told.axisNames !== pad.device.axisNames)
      told.axes = [...told.axes.slice(0, AXES.length), ...startingAxes(pad).slice(AXES.length)];
    told.axisNames = pad.device.axisNames;
    this.#tellState(pad);
  }

  #tellState(pad: Pad): void {
    const everything = new Report();
    everything.cause = 'connect';
    for (const index of pad.buttons.keys()) everything.addButton(index);
    this.reported(pad, everything);
    this.touchesChanged(pad);
    this.setSensing(pad, this.#told.get(pad)?.isSensing ?? false);
  }
}
