import type { Device } from '../core/device.js';
import type { Hub } from '../core/hub.js';
import type { ConnectRecord } from '../stream/records.js';

/** A pad that went with its link. */
export interface Absent {
  readonly record: ConnectRecord;
  readonly device: Device;
  readonly slot: number | undefined;
}

const modelOf = ({ details: { name, guid, vendorId, productId } }: ConnectRecord): string =>
  JSON.stringify([name, guid, vendorId, productId]);

const MAX_ABSENT = 256;

/** Knows the pads of a link when it returns, so that each gets the slot that it had. */
export class SlotMemory {
  #absent: Absent[] = [];
  #keptIn: Hub | null = null;

  remember(pads: readonly Absent[]): void {
    this.#absent = [...pads, ...this.#absent].slice(0, MAX_ABSENT);
  }

  /** Keeps other pads out of those slots, or with null lets them in again. */
  reserveIn(hub: Hub | null): void {
    this.#keptIn?.reservations.delete(this);
    this.#keptIn = hub;
    hub?.reservations.set(
      this,
      this.#absent.flatMap(({ slot }) => slot ?? []),
    );
  }

  /** Pads of one model go by their ids, then by their slot on the other side, and where it says neither, by their order. */
  take(record: ConnectRecord): Absent | undefined {
    const alike = this.#absent.filter((absent) => modelOf(absent.record) === modelOf(record));
    const withSame = (field: 'deviceId' | 'slot'): Absent | undefined =>
      alike.find((absent) => absent.record[field] === record[field]);
    const found = withSame('deviceId') ?? withSame('slot') ?? alike[0];
    this.#absent = this.#absent.filter((absent) => absent !== found);
    return found;
  }
}
