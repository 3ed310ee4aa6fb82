import type { Link } from '../bridge/link.js';
import { HEARTBEAT_INTERVAL, isAddressedTo, PROTOCOL_VERSION, type Side } from '../bridge/protocol.js';
import { Watchdog } from '../bridge/watchdog.js';
import { debugFailure } from '../util/debug.js';
import { printable } from '../util/text.js';

/** A backlog is read in one burst, so a message that comes this much later is a new one. */
const BURST_TIME = 50;

/** A peer's heartbeats come a little less often than it means them to. */
const LATE_TIMERS = 1.05;

/**
 * How old the latest news from the other side is. Messages carry no time, and those that are read after a blocked event
 * loop may be seconds old. Counting their heartbeats tells whether the peer kept sending throughout the block.
 */
class Freshness {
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

export const SUBPROTOCOL = `gamepad-node.v${PROTOCOL_VERSION}`;

/** The token travels as a second subprotocol: a browser can set no other header, and URLs end up in logs. */
export function tokenProtocol(token: string): string {
  return `token.${Array.from(new TextEncoder().encode(token), (byte) => byte.toString(16).padStart(2, '0')).join('')}`;
}

const HEARTBEAT = '{}';

/** A server drops a client that is silent for longer than this. */
const LONG_BLOCK = 2000;

/** How soon after such a block the end of the link is put down to it. */
const AFTERMATH = 300;

const MAX_UNSENT_BYTES = 4 * 1024 * 1024;

/** Browsers let a page close with 1000 or with 3000 to 4999 only. */
const REFUSED = 4000;

/** What a browser's WebSocket and `ws`'s have in common. */
export interface Socket {
  readonly bufferedAmount: number;
  send(text: string): void;
  close(code?: number, reason?: string): void;
  terminate?(): void;
  addEventListener(
    type: string,
    listener: (event: { data?: unknown; reason?: string; message?: string }) => void,
  ): void;
}

interface Rules {
  readonly side: Side;
  /** Milliseconds without any message after which the link counts as dead. */
  readonly patience: number;
  /** Called for each message but an acknowledgement, of which the sharer accepts only as many as it asked for. */
  readonly admit?: () => boolean;
}

/** A link over an open WebSocket: JSON text, and a heartbeat in each direction. */
export class SocketLink implements Link {
  readonly #socket: Socket;
  readonly #rules: Rules;
  readonly #ended: (reason: string) => void;
  readonly #heartbeat: ReturnType<typeof setInterval>;
  #listener: { onMessage(data: unknown): void; onEnd(reason: string): void; onHeartbeat?(): void } | null = null;
  readonly #watchdog: Watchdog;
  #hasEnded = false;
  readonly #freshness: Freshness;
  /** A receiver's messages wait here until the link is known to be alive. */
  readonly #backlog: unknown[] = [];
  #beatAt = performance.now();
  #unblockedAt = -Infinity;

  constructor(socket: Socket, rules: Rules, ended: (reason: string) => void) {
    this.#socket = socket;
    this.#rules = rules;
    this.#ended = ended;
    this.#freshness = new Freshness(rules.patience);
    socket.addEventListener('message', ({ data }) => this.#receive(data));
    socket.addEventListener('close', ({ reason }) => this.#end(printable(reason || 'the connection was closed')));
    socket.addEventListener('error', ({ message }) => this.#end(printable(message ?? 'the connection failed')));
    this.#heartbeat = setInterval(() => {
      this.#noteRunning();
      socket.send(HEARTBEAT);
    }, HEARTBEAT_INTERVAL);
    this.#watchdog = new Watchdog(rules.patience, () => this.close('the other side went silent'));
    this.#watchdog.heard();
  }

  get isStale(): boolean {
    return this.#freshness.isStale;
  }

  get wasBlocked(): boolean {
    this.#noteRunning();
    return performance.now() - this.#unblockedAt < AFTERMATH;
  }

  send(message: object): void {
    if (this.#socket.bufferedAmount > MAX_UNSENT_BYTES) this.refuse('the other side does not read');
    if (!this.#hasEnded) this.#socket.send(JSON.stringify(message));
  }

  listen(onMessage: (data: unknown) => void, onEnd: (reason: string) => void, onHeartbeat?: () => void): () => void {
    this.#listener = { onMessage, onEnd, onHeartbeat };
    return () => (this.#listener = null);
  }

  refuse(reason: string): void {
    // A close frame has room for 123 bytes.
    this.close(reason.replace(/[^ -~]/g, '?').slice(0, 120), REFUSED);
  }

  close(reason: string, code: number = 1000): void {
    if (this.#hasEnded) return;
    this.#socket.close(code, reason);
    this.#end(reason);
  }

  #receive(text: unknown): void {
    if (this.#hasEnded) return;
    this.#watchdog.heard();
    let data: unknown;
    try {
      data = typeof text === 'string' ? JSON.parse(text) : undefined;
    } catch (error) {
      debugFailure('parse a message', error);
      return this.refuse('a message is not JSON');
    }
    const isAck = isAddressedTo('sharer', data) && data.type === 'ack';
    if (!isAck && this.#rules.admit?.() === false) return this.refuse('too many messages');
    if (isAddressedTo(this.#rules.side, data)) this.#backlog.push(data);
    else if (text !== HEARTBEAT) return this.refuse('a message is not part of the protocol');
    this.#freshness.heard(text === HEARTBEAT);
    if (this.#rules.side === 'receiver' && this.isStale) return;
    for (const message of this.#backlog.splice(0)) if (!this.#hasEnded) this.#listener?.onMessage(message);
    if (text === HEARTBEAT && !this.#hasEnded) this.#listener?.onHeartbeat?.();
  }

  #noteRunning(): void {
    const now = performance.now();
    if (now - this.#beatAt > LONG_BLOCK) this.#unblockedAt = now;
    this.#beatAt = now;
  }

  #end(reason: string): void {
    if (this.#hasEnded) return;
    this.#hasEnded = true;
    clearInterval(this.#heartbeat);
    this.#watchdog.stop();
    // A peer that has stalled never answers the close frame.
    setTimeout(() => this.#socket.terminate?.(), 200).unref?.();
    this.#listener?.onEnd(reason);
    this.#ended(reason);
  }
}
