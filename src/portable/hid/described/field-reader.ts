import { bitsAt, type ReportReader, withSign } from './controls.js';
import type { Field } from './parse.js';

/** Reads reports by a descriptor that we have parsed. A report starts with its id only if the device has ids. */
export class FieldReader implements ReportReader<Field> {
  readonly #start: number;
  #report: Uint8Array = new Uint8Array(0);
  #end = 0;

  constructor(fields: readonly Field[]) {
    this.#start = fields.some(({ reportId }) => reportId > 0) ? 8 : 0;
  }

  load(report: Uint8Array, length: number): number {
    this.#report = report;
    this.#end = length * 8;
    return this.#start > 0 ? report[0]! : 0;
  }

  bitsOf(field: Field): number {
    const { offset, bits, listed } = field;
    if (!listed) return this.#read(offset, bits);
    for (let slot = 0; slot < listed.slots; slot++) {
      const value = this.#read(offset + slot * bits, bits);
      if (Number.isNaN(value)) return NaN;
      if (withSign(value, field) === listed.value) return 1;
    }
    return 0;
  }

  #read(offset: number, bits: number): number {
    const first = this.#start + offset;
    if (first + bits > this.#end) return NaN;
    return bitsAt(this.#report, first, bits);
  }
}
