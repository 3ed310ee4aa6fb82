import { HEARTBEAT_INTERVAL } from '../bridge/protocol.js';

/** A backlog is read in one burst, so a message that comes this much later is a new one. */
const BURST_TIME = 50;

/** A peer's heartbeats come a little less often than it means them to. */
const LATE_TIMERS = 1.05;

/**
 * How old the latest news from the other side is. Messages carry no time, and those that are read after a blocked event
 * loop may be seconds old. Their heartbeats are counted, to tell a peer that went on to the end from one that did not.
 */
export class Freshness {
  readonly #patience: number;
  #newsFrom = performance.now();
  #readAt = this.#newsFrom;
  #burstAt = -Infinity;

  constructor(patience: number) {
    this.#patience = patience;
  }

  get isStale(): boolean {
    return performance.now() - this.#newsFrom > this.#patience;
  }

  heard(isHeartbeat: boolean): void {
    const now = performance.now();
    const isAfterGap = now - this.#readAt > this.#patience;
    if (isAfterGap) this.#burstAt = now;
    this.#readAt = now;
    if (now - this.#burstAt > BURST_TIME) this.#newsFrom = now;
    else if (isHeartbeat) this.#newsFrom = Math.min(now, this.#newsFrom + HEARTBEAT_INTERVAL * LATE_TIMERS);
  }
}
