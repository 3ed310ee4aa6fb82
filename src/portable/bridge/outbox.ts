import type { PadRecord } from '../stream/records.js';
import { ACK_EVERY, MAX_RECORDS_IN_A_BATCH, WINDOW } from './protocol.js';

/** Presses are never dropped, so a receiver that is this far behind is given up on. */
const MAX_BACKLOG = 50_000;

/** Batches records for one receiver. While that receiver is behind, only the latest of each motion is kept. */
export class Outbox {
  readonly #send: (records: PadRecord[]) => void;
  readonly #overflowed: () => void;
  #records: PadRecord[] = [];
  /** Where each control's latest motion waits in `#records`. */
  readonly #motionAt = new Map<string, number>();
  #unacknowledged = 0;
  #isScheduled = false;

  constructor(send: (records: PadRecord[]) => void, overflowed: () => void) {
    this.#send = send;
    this.#overflowed = overflowed;
  }

  add(record: PadRecord, isMotion: boolean): void {
    if (this.#unacknowledged < WINDOW) this.#records.push(record);
    else this.#merge(record, isMotion);
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    queueMicrotask(() => {
      this.#isScheduled = false;
      this.#flush();
    });
  }

  acknowledge(): void {
    if (this.#unacknowledged < ACK_EVERY) throw new Error('it acknowledged more than was sent');
    this.#unacknowledged -= ACK_EVERY;
    this.#flush();
  }

  discard(): void {
    this.#records = [];
  }

  #merge(record: PadRecord, isMotion: boolean): void {
    const control = `${record.type} ${record.pad} ${'index' in record ? record.index : ''}`;
    const at = (isMotion ? this.#motionAt.get(control) : undefined) ?? this.#records.length;
    this.#records[at] = record;
    if (isMotion) this.#motionAt.set(control, at);
    else this.#motionAt.delete(control);
  }

  #flush(): void {
    while (this.#records.length > 0 && this.#unacknowledged < WINDOW) {
      this.#unacknowledged++;
      this.#motionAt.clear();
      this.#send(this.#records.splice(0, MAX_RECORDS_IN_A_BATCH));
    }
    if (this.#records.length > MAX_BACKLOG) this.#overflowed();
  }
}
