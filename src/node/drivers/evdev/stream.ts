import { closeSync } from 'node:fs';
// The global is a getter, which would run in every frame.
import { performance } from 'node:perf_hooks';
import { debugFailure } from '../../../portable/checks/debug.js';
import { DescriptorSet, ONLY_WAKES } from '../../linux/descriptor-set.js';
import { clockOffset, EventKind, SYN_DROPPED } from '../../linux/evdev.js';
import { EventReader } from '../../linux/event-reader.js';

export interface EventSink {
  /** With the time of the report that follows, or 0 for a state that was asked for. */
  begin(time: number): void;
  apply(kind: number, code: number, value: number): void;
  /** Asks the kernel for the whole state. May throw if the device is gone. */
  readState(): void;
}

/** One node's events, a report at a time. */
export class EventStream {
  readonly descriptor: number;
  isGone = false;
  /** Of the report that is waiting, by the kernel's clock. */
  nextTime = NaN;
  readonly #sink: EventSink;
  readonly #events: EventReader;
  #next = 0;
  #hasOverflowed = false;

  constructor(descriptor: number, sink: EventSink) {
    this.descriptor = descriptor;
    this.#sink = sink;
    this.#events = new EventReader(descriptor);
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
    try {
      this.#sink.readState();
    } catch (error) {
      debugFailure("read a device's state after an overflow", error);
      this.isGone = true;
    }
  }
}

/** While every node has input, the kernel is asked which have only this often, in milliseconds, to hear of new devices. */
const ASK_INTERVAL = 50;

/** All open nodes, and a folder watch among them, behind one descriptor. */
export class EventStreams {
  readonly descriptors = new DescriptorSet();
  readonly #streams = new Map<number, EventStream>();
  readonly #ready: EventStream[] = [];
  #clockOffset = NaN;
  #latest = 0;
  /** Every node had input at the last poll, so `#ready` lists them all. */
  #areAllBusy = false;
  #askAt = 0;

  add(descriptor: number, sink: EventSink): EventStream {
    const stream = new EventStream(descriptor, sink);
    this.descriptors.add(descriptor);
    this.#streams.set(descriptor, stream);
    this.#areAllBusy = false;
    if (Number.isNaN(this.#clockOffset)) this.#clockOffset = clockOffset();
    return stream;
  }

  close({ descriptor }: EventStream, inUseUntil?: Promise<unknown> | null): void {
    this.descriptors.delete(descriptor);
    this.#streams.delete(descriptor);
    this.#areAllBusy = false;
    if (inUseUntil) void inUseUntil.then(() => closeSync(descriptor));
    else closeSync(descriptor);
  }

  /** Applies every waiting report, oldest first across all nodes. Returns whether a device may have come or gone. */
  poll(): boolean {
    if (this.#areAllBusy && performance.now() < this.#askAt) return this.#read(this.#streams.size);
    this.#areAllBusy = false;
    const count = this.descriptors.countReady();
    return count > 0 && this.#readReady(count);
  }

  #readReady(count: number): boolean {
    let length = 0;
    let hasChanged = false;
    for (let at = 0; at < count; at++) {
      const descriptor = this.descriptors.ready(at);
      const stream = this.#streams.get(descriptor);
      if (stream) this.#ready[length++] = stream;
      else hasChanged ||= descriptor !== ONLY_WAKES;
    }
    if (this.#read(length)) return true;
    if (this.#areAllBusy) this.#askAt = performance.now() + ASK_INTERVAL;
    return hasChanged;
  }

  /** Reads the first `length` of `#ready`. Returns whether one is gone. */
  #read(length: number): boolean {
    const ready = this.#ready;
    let waiting = 0;
    for (let at = 0; at < length; at++) if (ready[at]!.read()) swap(ready, at, waiting++);
    this.#areAllBusy = waiting > 0 && waiting === this.#streams.size;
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
      this.descriptors.delete(ready[at]!.descriptor);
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
