import { closeSync } from 'node:fs';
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
  /** Of the next report, by the kernel's clock. Infinity if there is none. */
  nextTime = Infinity;
  readonly #sink: EventSink;
  readonly #events: EventReader;
  #next = 0;
  #hasOverflowed = false;

  constructor(descriptor: number, sink: EventSink) {
    this.descriptor = descriptor;
    this.#sink = sink;
    this.#events = new EventReader(descriptor);
  }

  read(): void {
    this.isGone = !this.#events.fill();
    this.#next = 0;
    this.nextTime = this.#events.length > 0 ? this.#events.time(0) : Infinity;
  }

  applyReport(time: number): void {
    const events = this.#events;
    this.#sink.begin(time);
    let at = this.#next;
    for (let kind = -1; kind !== EventKind.SYN && at < events.length; at++) {
      kind = events.kind(at);
      if (kind === EventKind.SYN && events.code(at) === SYN_DROPPED) this.#hasOverflowed = true;
      else this.#sink.apply(kind, events.code(at), events.value(at));
    }
    this.#next = at;
    this.nextTime = at < events.length ? events.time(at) : Infinity;
    if (this.#hasOverflowed && at === events.length) this.#recover();
  }

  /** Only after the events that outlived the overflow, which are older than the state and would undo it. */
  #recover(): void {
    this.#hasOverflowed = false;
    try {
      this.#sink.readState();
    } catch {
      this.isGone = true;
    }
  }
}

/** All open nodes, and a folder watch among them, behind one descriptor. */
export class EventStreams {
  readonly descriptors = new DescriptorSet();
  readonly #streams = new Map<number, EventStream>();
  readonly #ready: EventStream[] = [];
  #clockOffset = NaN;
  #latest = 0;

  add(descriptor: number, sink: EventSink): EventStream {
    const stream = new EventStream(descriptor, sink);
    this.descriptors.add(descriptor);
    this.#streams.set(descriptor, stream);
    if (Number.isNaN(this.#clockOffset)) this.#clockOffset = clockOffset();
    return stream;
  }

  close({ descriptor }: EventStream, inUseUntil?: Promise<unknown> | null): void {
    this.descriptors.delete(descriptor);
    this.#streams.delete(descriptor);
    if (inUseUntil) void inUseUntil.then(() => closeSync(descriptor));
    else closeSync(descriptor);
  }

  /** Applies every waiting report, oldest first across all nodes. Returns whether a device may have come or gone. */
  poll(): boolean {
    const count = this.descriptors.countReady();
    return count > 0 && this.#read(count);
  }

  #read(count: number): boolean {
    const ready = this.#ready;
    let length = 0;
    let hasChanged = false;
    for (let at = 0; at < count; at++) {
      const descriptor = this.descriptors.ready(at);
      const stream = this.#streams.get(descriptor);
      if (stream) (ready[length++] = stream).read();
      else hasChanged ||= descriptor !== ONLY_WAKES;
    }
    while (length > 0) {
      let oldest = ready[0]!;
      for (let at = 1; at < length; at++) if (ready[at]!.nextTime < oldest.nextTime) oldest = ready[at]!;
      if (oldest.nextTime === Infinity) break;
      oldest.applyReport((this.#latest = Math.max(this.#latest, oldest.nextTime - this.#clockOffset)));
    }
    for (let at = 0; at < length; at++) {
      if (!ready[at]!.isGone) continue;
      // It would stay readable, and keep the process awake, until it is closed.
      this.descriptors.delete(ready[at]!.descriptor);
      hasChanged = true;
    }
    return hasChanged;
  }
}
