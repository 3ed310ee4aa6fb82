import type { Hub } from '../core/hub.js';
import type { Pad } from '../core/pad.js';
import type { Demand, Watcher } from '../core/watcher.js';
import { isPressed } from '../vocabulary/controls.js';
import type { Touch } from '../vocabulary/hardware.js';
import { MotionSampler } from './motion-sampler.js';
import { type Feature, FEATURES, type PadRecord } from './records.js';

export interface FeedTarget {
  accepts(pad: Pad): boolean;
  /** Whether motion flows from the start, and not only after `setSensing`. */
  readonly sensesAll?: boolean;
  /**
   * Called from inside a poll. `isMotion` marks a record that a later one for the same control may replace without
   * losing a press or a touch.
   */
  write(record: PadRecord, isMotion: boolean): void;
}

/** What the stream has said of one pad so far. */
interface Told {
  readonly id: number;
  readonly buttons: number[];
  readonly axes: number[];
  touches: readonly Touch[];
  isSensing: boolean;
}

const featuresOf = ({ device }: Pad): Feature[] => FEATURES.filter((feature) => feature in device.hardware);

const restoring = (pad: Pad, value: number): { isRestoring?: true } =>
  pad.isRestoring && value !== 0 ? { isRestoring: true } : {};

const touchIds = (touches: readonly Touch[]): string => touches.map(({ id }) => id).join();

/** Turns a hub into records: first its whole state, then changes only. */
export class PadFeed implements Watcher {
  readonly keepsAlive = true;
  readonly #hub: Hub;
  readonly #target: FeedTarget;
  readonly #told = new Map<Pad, Told>();
  readonly #sampler = new MotionSampler(
    () => this.#hub.poll(),
    (pad, sample) => this.#target.write({ type: 'motion', pad: this.#told.get(pad)!.id, sample }, true),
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
    const { details, parts, hardware } = pad.device;
    const route = [...(parts.route ?? []), this.#hub.id];
    this.#told.set(pad, { id, buttons: [], axes: [], touches: [], isSensing: this.#target.sensesAll ?? false });
    const { level: battery, ...charge } = pad.battery;
    const outputs = {
      effects: pad.haptics?.effects ?? [],
      features: featuresOf(pad),
      forces: hardware.forces?.types ?? [],
    };
    this.#target.write(
      { type: 'connect', pad: id, details, deviceId: pad.deviceId, ...outputs, battery, ...charge, route },
      false,
    );
    this.#tellState(pad);
  }

  disconnected(pad: Pad): void {
    const told = this.#told.get(pad);
    this.setSensing(pad, false);
    if (told) this.#target.write({ type: 'disconnect', pad: told.id }, false);
    this.#told.delete(pad);
  }

  buttonChanged(pad: Pad, index: number): void {
    const told = this.#told.get(pad);
    const value = this.#muted ? 0 : pad.buttons[index]!;
    const previous = told?.buttons[index] ?? 0;
    if (!told || value === previous) return;
    told.buttons[index] = value;
    this.#target.write(
      { type: 'button', pad: told.id, index, value, ...restoring(pad, value) },
      isPressed(value) === isPressed(previous),
    );
  }

  axisChanged(pad: Pad, index: number): void {
    const told = this.#told.get(pad);
    const value = this.#muted ? 0 : pad.axes[index]!;
    if (!told || value === (told.axes[index] ?? 0)) return;
    told.axes[index] = value;
    this.#target.write({ type: 'axis', pad: told.id, index, value, ...restoring(pad, value) }, true);
  }

  touchesChanged(pad: Pad): void {
    const told = this.#told.get(pad);
    const touches = this.#muted ? [] : pad.touches;
    if (!told || touches.length + told.touches.length === 0) return;
    const isMotion = touchIds(touches) === touchIds(told.touches);
    told.touches = touches;
    this.#target.write({ type: 'touches', pad: told.id, touches }, isMotion);
  }

  batteryChanged(pad: Pad): void {
    const told = this.#told.get(pad);
    if (told) this.#target.write({ type: 'battery', pad: told.id, ...pad.battery }, false);
  }

  detailsChanged(pad: Pad): void {
    const told = this.#told.get(pad);
    if (!told) return;
    this.#target.write(
      { type: 'details', pad: told.id, details: pad.device.details, features: featuresOf(pad) },
      false,
    );
    this.setSensing(pad, told.isSensing);
  }

  #tellState(pad: Pad): void {
    for (const index of pad.buttons.keys()) this.buttonChanged(pad, index);
    for (const index of pad.axes.keys()) this.axisChanged(pad, index);
    this.touchesChanged(pad);
    this.setSensing(pad, this.#told.get(pad)?.isSensing ?? false);
  }
}
