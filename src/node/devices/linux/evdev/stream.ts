import { close, closeSync } from 'node:fs';
import { debugFailure, tryTo } from '../../../../portable/util/debug.js';
import { Epoll, ONLY_WAKES } from '../sys/epoll.js';
import { clockOffset, EventKind, EventReader, SYN_DROPPED } from '../sys/input.js';

export interface EventSink {
  /** With the time of the report that follows, or 0 for a state that was asked for. */
  begin(time: number): void;
  apply(kind: number, code: number, value: number): void;
  /** Asks the kernel for the whole state. May throw if the device is gone. */
  readState(): void;
}

/** One node's events, a report at a time. */
export class EventStream {
  readonly fd: number;
  isGone = false;
  /** Of the report that is waiting, by the kernel's clock. */
  nextTime = NaN;
  readonly #sink: EventSink;
  readonly #events: EventReader;
  #next = 0;
  #hasOverflowed = false;

  constructor(fd: number, sink: EventSink) {
    this.fd = fd;
    this.#sink = sink;
    this.#events = new EventReader(fd);
  }

  /** Returns whether a report is waiting. */
  read(): boolean {
    this.isGone = !this.#events.fill();
    return this.#moveTo(0);
  }

  /** Returns whether another is waiting. */
  applyReport(time: number): boolean {
    const events = this.#events;
    this.#sink.begin(time);
    let at = this.#next;
    for (let kind = -1; kind !== EventKind.SYN && at < events.length; at++) {
      kind = events.kind(at);
      if (kind === EventKind.SYN && events.code(at) === SYN_DROPPED) this.#hasOverflowed = true;
      else this.#sink.apply(kind, events.code(at), events.value(at));
    }
    if (this.#hasOverflowed && at === events.length) this.#recover();
    return this.#moveTo(at);
  }

  #moveTo(event: number): boolean {
    this.#next = event;
    if (event === this.#events.length) return false;
    this.nextTime = this.#events.time(event);
    return true;
  }

  /** Only after the events that outlived the overflow, which are older than the state and would undo it. */
  #recover(): void {
    this.#hasOverflowed = false;
    this.isGone ||= tryTo("read a device's state after an overflow", () => this.#sink.readState()) === null;
  }
}

/** All open nodes, and a folder watch among them, behind one file descriptor. */
export class EventStreams {
  readonly epoll = new Epoll();
  readonly #streams = new Map<number, EventStream>();
  readonly #ready: EventStream[] = [];
  #clockOffset = NaN;
  #latest = 0;

  get size(): number {
    return this.#streams.size;
  }

  add(fd: number, sink: EventSink): EventStream {
    const stream = new EventStream(fd, sink);
    this.epoll.add(fd);
    this.#streams.set(fd, stream);
    if (Number.isNaN(this.#clockOffset)) this.#clockOffset = clockOffset();
    return stream;
  }

  close({ fd, isGone }: EventStream, inUseUntil?: Promise<unknown> | null): void {
    this.epoll.delete(fd);
    this.#streams.delete(fd);
    if (inUseUntil) void inUseUntil.then(() => closeSync(fd));
    // The kernel waits for a grace period, which nobody needs to do for a device that is gone.
    else if (isGone) close(fd, (error) => error && debugFailure('close an event node', error));
    else closeSync(fd);
  }

  /** Applies every waiting report, oldest first across all nodes. Returns whether a device may have come or gone. */
  poll(): boolean {
    const count = this.epoll.countReady();
    return count > 0 && this.#readReady(count);
  }

  #readReady(count: number): boolean {
    let length = 0;
    let hasChanged = false;
    for (let at = 0; at < count; at++) {
      const fd = this.epoll.ready(at);
      const stream = this.#streams.get(fd);
      if (stream) this.#ready[length++] = stream;
      else hasChanged ||= fd !== ONLY_WAKES;
    }
    return this.#read(length) || hasChanged;
  }

  /** Reads the first `length` of `#ready`. Returns whether one is gone. */
  #read(length: number): boolean {
    const ready = this.#ready;
    let waiting = 0;
    for (let at = 0; at < length; at++) if (ready[at]!.read()) swap(ready, at, waiting++);
    while (waiting > 0) {
      let oldest = 0;
      for (let at = 1; at < waiting; at++) if (ready[at]!.nextTime < ready[oldest]!.nextTime) oldest = at;
      const time = ready[oldest]!.nextTime - this.#clockOffset;
      if (time > this.#latest) this.#latest = time;
      if (!ready[oldest]!.applyReport(this.#latest)) swap(ready, oldest, --waiting);
    }
    let isOneGone = false;
    for (let at = 0; at < length; at++) {
      if (!ready[at]!.isGone) continue;
      // It would stay readable, and keep the process awake, until it is closed.
      this.epoll.delete(ready[at]!.fd);
      isOneGone = true;
    }
    return isOneGone;
  }
}

function swap(streams: EventStream[], one: number, other: number): void {
  if (one === other) return;
  const stream = streams[one]!;
  streams[one] = streams[other]!;
  streams[other] = stream;
}
