import { nameAndId } from '../util/text.js';
import type { Device, DeviceObserver } from './device.js';
import type { Hub } from './hub.js';
import type { Report } from './report.js';

const DEFAULT_SILENCE_LIMIT = 500;

/** How often in each limit a watched pad is looked at: by a timer, and at most by the program's polls. */
const [FEWEST_LOOKS, MOST_LOOKS] = [5, 20];

/**
 * A wired clone may have the ids of a pad that never pauses, and report only changes. A pad on USB must send this many
 * reports that change nothing before its silence counts.
 */
const PROOF = 3;

/** Follows one device's signs of life, for as long as one of its controls is away from rest. */
class Pulse implements DeviceObserver {
  readonly device: Device;
  isSilent = false;
  /** Null while it is not watched. */
  #stopWatching: (() => void) | null = null;
  readonly #watch: SilenceWatch;
  #heardAt = 0;
  #lookedAt = 0;
  #reports = 0;
  #changesSinceLook = 0;
  #unchangedReports: number;

  constructor(device: Device, watch: SilenceWatch) {
    this.device = device;
    this.#watch = watch;
    const { connection, tier } = device.details;
    this.#unchangedReports = connection === 'usb' && tier !== 'virtual' ? 0 : PROOF;
    device.observe(this);
    this.statusChanged();
  }

  reported({ cause }: Report): void {
    if (cause === 'input') this.#changesSinceLook++;
    this.statusChanged();
  }

  statusChanged(): void {
    const { heartbeat } = this.device;
    if (!heartbeat || (heartbeat.isRelayed && !this.#watch.includesShared)) return;
    this.#setWatched(this.isSilent || !this.device.isAtRest);
  }

  unplugged(): void {
    this.device.unobserve(this);
    this.#setWatched(false);
    this.#watch.forget(this);
  }

  /** Returns whether it is silent. */
  look(now: number, limit: number): boolean {
    if (now - this.#lookedAt < limit / MOST_LOOKS) return this.isSilent;
    const heartbeat = this.device.heartbeat!;
    const news = heartbeat.count() - this.#reports;
    if (this.#unchangedReports < PROOF)
      this.#unchangedReports = Math.max(0, this.#unchangedReports + news - this.#changesSinceLook);
    // Reports that are read after our own loop was blocked may be old, so the next one is awaited for only half the limit.
    const wasBlocked = now - this.#lookedAt > limit / 2;
    if (news > 0 || (wasBlocked && heartbeat.isRelayed && !this.isSilent))
      this.#heardAt = wasBlocked ? now - limit / 2 : now;
    this.#reports += news;
    this.#changesSinceLook = 0;
    this.#lookedAt = now;
    return this.#reports > 0 && this.#unchangedReports >= PROOF && now - this.#heardAt >= limit;
  }

  #setWatched(isWanted: boolean): void {
    if (isWanted === (this.#stopWatching !== null)) return;
    this.#stopWatching?.();
    this.#stopWatching = isWanted ? (this.device.heartbeat!.watch?.() ?? (() => {})) : null;
    this.#heardAt = this.#lookedAt = performance.now();
    this.#watch.setWatched(this, isWanted);
  }
}

/**
 * Has a device that normally reports without pause read neutral while it is silent. It goes by devices and not by pads, so
 * one stays silent as it is combined or split. While all are at rest it has no timer, and a poll costs it nothing.
 */
export class SilenceWatch {
  /** The sharing side watches its own pads. To watch them here too, their motion must be sent over. */
  readonly includesShared: boolean;
  readonly #hub: Hub;
  readonly #limit: number;
  readonly #pulses = new Map<Device, Pulse>();
  #watched: readonly Pulse[] = [];
  #timer: ReturnType<typeof setInterval> | undefined;

  constructor(hub: Hub, limit: number | undefined) {
    this.#hub = hub;
    this.#limit = limit ?? DEFAULT_SILENCE_LIMIT;
    this.includesShared = limit !== undefined;
  }

  add(device: Device): void {
    if (this.#limit < Infinity && !this.#pulses.has(device)) this.#pulses.set(device, new Pulse(device, this));
  }

  forget({ device }: Pulse): void {
    this.#pulses.delete(device);
  }

  setWatched(pulse: Pulse, isWatched: boolean): void {
    this.#watched = isWatched ? [...this.#watched, pulse] : this.#watched.filter((other) => other !== pulse);
    if (this.#watched.length > 0)
      return void (this.#timer ??= setInterval(this.#hub.update, this.#limit / FEWEST_LOOKS)).unref?.();
    clearInterval(this.#timer);
    this.#timer = undefined;
  }

  /** Call after each poll. */
  check(): void {
    const watched = this.#watched;
    for (let at = 0; at < watched.length; at++) {
      const pulse = watched[at]!;
      if (pulse.look(performance.now(), this.#limit) === pulse.isSilent) continue;
      pulse.isSilent = !pulse.isSilent;
      if (pulse.isSilent) this.#warn(pulse.device);
      pulse.device.setSilent('silence', pulse.isSilent);
    }
  }

  close(): void {
    for (const [device, pulse] of this.#pulses) {
      pulse.unplugged();
      // A virtual device goes on to the next manager.
      device.setSilent('silence', false);
    }
  }

  #warn({ details }: Device): void {
    this.#hub.warn(
      'PAD_SILENT',
      `${nameAndId(details)} has said nothing for ${this.#limit} ms, and reads neutral until it does. ` +
        'It may be out of range, or its battery empty.',
    );
  }
}
