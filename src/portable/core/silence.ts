import { nameAndId } from '../checks/text.js';
import type { MotionFeed } from '../vocabulary/motion.js';
import type { Hub } from './hub.js';
import type { Pad } from './pad.js';
import type { Watcher } from './watcher.js';

/** A sensor's clock may run a little slower than ours. */
const CLOCK_SLACK = 1.05;

/** How often in each limit the pads are looked at, if the program does not. */
const LOOKS = 4;

/** When a pad was last heard from. Its motion samples are its heartbeat, on every driver and over the bridge. */
class Pulse {
  /** Null until the first sample: a clone may have the ids of a pad that never pauses, and not its habits. */
  heardAt: number | null = null;
  readonly stop: () => void;
  readonly #feed: MotionFeed;
  #lookedAt = performance.now();
  #timestamp: number | null = null;
  #newTimestamp: number | null = null;

  constructor(feed: MotionFeed) {
    this.#feed = feed;
    this.stop = feed.listen(({ timestamp }) => (this.#newTimestamp = timestamp));
  }

  /** Samples that are read after a blocked event loop may be old, and the sensor's clock says how old. */
  look(now: number): void {
    this.#feed.pull();
    const timestamp = this.#newTimestamp;
    if (timestamp !== null) {
      const byItsClock = (this.heardAt ?? now) + (timestamp - (this.#timestamp ?? timestamp)) * CLOCK_SLACK;
      this.heardAt = Math.min(now, Math.max(this.#lookedAt, byItsClock));
      this.#timestamp = timestamp;
      this.#newTimestamp = null;
    }
    this.#lookedAt = now;
  }
}

/** Has a pad that normally reports without pause read neutral while it is silent. */
export class SilenceWatch implements Watcher {
  readonly demand = 'nothing';
  readonly keepsAlive = false;
  readonly #hub: Hub;
  readonly #limit: number;
  readonly #update: () => void;
  readonly #pulses = new Map<Pad, Pulse>();
  #timer: ReturnType<typeof setInterval> | undefined;

  /** `update` brings the hub's devices up to date. */
  constructor(hub: Hub, limit: number, update: () => void = hub.update) {
    this.#update = update;
    this.#hub = hub;
    this.#limit = limit;
    hub.watch(this);
  }

  connected(pad: Pad): void {
    const { details, hardware } = pad.device;
    if (!details.isContinuous || !hardware.motion || this.#pulses.has(pad)) return;
    this.#pulses.set(pad, new Pulse(hardware.motion));
    this.#timer ??= setInterval(this.#update, this.#limit / LOOKS);
    (this.#timer as { unref?(): void }).unref?.();
  }

  detailsChanged(pad: Pad): void {
    if (pad.connected) this.connected(pad);
  }

  disconnected(pad: Pad): void {
    this.#pulses.get(pad)?.stop();
    this.#pulses.delete(pad);
    // A virtual device goes on to the next manager.
    pad.device.setSilent('silence', false);
    if (this.#pulses.size > 0) return;
    clearInterval(this.#timer);
    this.#timer = undefined;
  }

  /** Call after each poll. */
  check(): void {
    if (this.#pulses.size === 0) return;
    const now = performance.now();
    for (const [pad, pulse] of this.#pulses) {
      pulse.look(now);
      const isSilent = pulse.heardAt !== null && now - pulse.heardAt >= this.#limit;
      if (isSilent && !pad.device.isSilentFor('silence')) this.#warn(pad);
      pad.device.setSilent('silence', isSilent);
    }
  }

  #warn({ device: { details }, index }: Pad): void {
    this.#hub.warn(
      'PAD_SILENT',
      `${nameAndId(details)} at index ${index} has said nothing for ${this.#limit} ms, and reads neutral ` +
        'until it does. It may be out of range, or its battery empty.',
    );
  }
}
