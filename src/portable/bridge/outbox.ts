import { markReport, type PadRecord } from '../stream/records.js';
import { ACK_EVERY, MAX_RECORDS_IN_A_BATCH, WINDOW } from './protocol.js';

/** Presses are never dropped, so a receiver that is this far behind is given up on. */
const MAX_BACKLOG = 50_000;

const controlOf = (record: PadRecord): string => ('index' in record ? `${record.type} ${record.index}` : record.type);

/** Batches records for one receiver. While that receiver is behind, only the latest of each motion is kept. */
export class Outbox {
  readonly #send: (records: PadRecord[]) => void;
  readonly #overflowed: () => void;
  #records: PadRecord[] = [];
  /** While the receiver is behind: each pad's latest motion, by control. It goes out as one report. */
  readonly #motions = new Map<number, Map<string, PadRecord>>();
  #unacknowledged = 0;
  #isScheduled = false;

  constructor(send: (records: PadRecord[]) => void, overflowed: () => void) {
    this.#send = send;
    this.#overflowed = overflowed;
  }

  /** Takes the records of one report. */
  add(records: readonly PadRecord[], isMotion: boolean): void {
    const pad = records[0]?.pad;
    if (pad === undefined) return;
    if (isMotion && this.#unacknowledged >= WINDOW) {
      const latest = this.#motions.get(pad) ?? new Map<string, PadRecord>();
      for (const record of records) latest.set(controlOf(record), record);
      this.#motions.set(pad, latest);
    } else {
      // A button may be sent ahead of waiting stick positions. Any other record sends those first, to keep x and y together.
      if (records.some(({ type }) => type !== 'button')) this.#releaseMotion(pad);
      else for (const record of records) this.#motions.get(pad)?.delete(controlOf(record));
      this.#records.push(...markReport(records));
    }
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    queueMicrotask(() => {
      this.#isScheduled = false;
      this.#flush();
    });
  }

  /** Sends what is waiting or, as a sign of life, an empty batch. */
  beat(): void {
    const before = this.#unacknowledged;
    this.#flush();
    if (this.#unacknowledged !== before || before >= WINDOW) return;
    this.#unacknowledged++;
    this.#send([]);
  }

  acknowledge(): void {
    if (this.#unacknowledged < ACK_EVERY) throw new Error('it acknowledged more than was sent');
    this.#unacknowledged -= ACK_EVERY;
    this.#flush();
  }

  discard(): void {
    this.#records = [];
    this.#motions.clear();
  }

  #releaseMotion(pad: number): void {
    const records = [...(this.#motions.get(pad)?.values() ?? [])];
    this.#motions.delete(pad);
    this.#records.push(
      ...markReport(records.filter((it) => 'index' in it)),
      ...records.filter((it) => !('index' in it)),
    );
  }

  #flush(): void {
    if (this.#unacknowledged < WINDOW) for (const pad of this.#motions.keys()) this.#releaseMotion(pad);
    while (this.#records.length > 0 && this.#unacknowledged < WINDOW) {
      this.#unacknowledged++;
      this.#send(this.#records.splice(0, MAX_RECORDS_IN_A_BATCH));
    }
    if (this.#records.length > MAX_BACKLOG) this.#overflowed();
  }
}
