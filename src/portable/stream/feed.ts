import type { Hub } from '../core/hub.js';
import type { Pad } from '../core/pad.js';
import { followsSilence, Report } from '../core/report.js';
import type { Demand, Watcher } from '../core/watcher.js';
import { AXES, isPressed } from '../vocabulary/controls.js';
import type { Touch } from '../vocabulary/hardware.js';
import { MotionSampler } from './motion-sampler.js';
import { type ControlRecord, type Feature, FEATURES, type PadRecord } from './records.js';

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
interface Told {
  readonly id: number;
  readonly buttons: number[];
  /** NaN for one that must be told whatever it reads. */
  axes: number[];
  axisNames: Pad['device']['axisNames'];
  touches: readonly Touch[];
  isSensing: boolean;
}

const featuresOf = ({ device }: Pad): Feature[] => FEATURES.filter((feature) => feature in device.hardware);

/** A reader starts each axis at its rest, and one from an earlier release at 0. */
const startingAxes = ({ device }: Pad): number[] => Array.from(device.rests, (rest) => (rest === 0 ? 0 : NaN));

const touchIds = (touches: readonly Touch[]): string => touches.map(({ id }) => id).join();

/** Turns a hub into records: first its whole state, then changes only. */
export class PadFeed implements Watcher {
  readonly keepsAlive = true;
  readonly #hub: Hub;
  readonly #target: FeedTarget;
  readonly #told = new Map<Pad, Told>();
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
      effects: pad.haptics?.effects ?? [],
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
    let isMotion = true;
    for (let at = 0; at < report.length; at++) {
      const [index, isAxis] = [report.index(at), report.isAxis(at)];
      const [values, known] = isAxis ? [pad.axes, told.axes] : [pad.buttons, told.buttons];
      const rest = isAxis ? pad.device.rests[index]! : 0;
      const [value, previous] = [this.#muted ? rest : values[index]!, known[index] ?? 0];
      if (value === previous) continue;
      known[index] = value;
      isMotion &&= isAxis || isPressed(value) === isPressed(previous);
      const why = cause !== 'input' && value !== 0 && (followsSilence(cause) ? { after: cause } : { found: true });
      records.push({ type: isAxis ? 'axis' : 'button', pad: told.id, index, value, ...why });
    }
    if (records.length > 0) this.#target.write(records, isMotion && cause === 'input');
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
    for (const index of pad.axes.keys()) everything.addAxis(index);
    this.reported(pad, everything);
    this.touchesChanged(pad);
    this.setSensing(pad, this.#told.get(pad)?.isSensing ?? false);
  }
}
