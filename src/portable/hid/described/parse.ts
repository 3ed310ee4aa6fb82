/** Parses a report descriptor, as section 6.2.2 of the USB-IF's "Device Class Definition for HID 1.11" lays it out. */
import { bitsAt, type Control, mendedMax, type ReportReader, type Usage, withSign } from './controls.js';

/** A descriptor past one of these is refused. The first is Linux's HID_MAX_DESCRIPTOR_SIZE. */
export const LIMITS = { bytes: 4096, reportBytes: 1023, inputs: 16_384, depth: 32 } as const;

/** One input. An array, which lists what is pressed, gives a field for each usage that it can list. */
export interface Field extends Control {
  readonly isRelative: boolean;
  /** For a usage of an array: how many slots there are, and the value that means this usage. */
  readonly listed: { readonly slots: number; readonly value: number } | null;
}

/** A collection at the top level, such as a joystick or a keyboard. */
export interface Application extends Usage {
  readonly fields: Field[];
}

const [MAIN, GLOBAL, LOCAL, LONG_ITEM] = [0, 1, 2, 0xfe];
const Main = { INPUT: 8, COLLECTION: 10, END_COLLECTION: 12 } as const;
const Global = { PAGE: 0, MIN: 1, MAX: 2, SIZE: 7, REPORT_ID: 8, COUNT: 9, PUSH: 10, POP: 11 } as const;
const Local = { USAGE: 0, FIRST_USAGE: 1, LAST_USAGE: 2, DELIMITER: 10 } as const;
const Flag = { CONSTANT: 0x01, VARIABLE: 0x02, RELATIVE: 0x04, NULL_STATE: 0x40 } as const;
const MAX_BITS = 32;

interface Item {
  readonly type: number;
  readonly tag: number;
  readonly size: number;
  readonly value: number;
}

function* itemsOf(bytes: Uint8Array): Generator<Item> {
  for (let at = 0; at < bytes.length;) {
    const prefix = bytes[at++]!;
    const size = prefix === LONG_ITEM ? 2 + (bytes[at] ?? 0) : [0, 1, 2, 4][prefix & 3]!;
    if (at + size > bytes.length) throw new Error('it ends in the middle of an item');
    const value = bytes.subarray(at, (at += size)).reduceRight((sum, byte) => sum * 256 + byte, 0);
    if (prefix !== LONG_ITEM) yield { type: (prefix >> 2) & 3, tag: prefix >> 4, size, value };
  }
}

const signed = ({ size, value }: Item): number => (size === 0 ? 0 : (value << (32 - size * 8)) >> (32 - size * 8));

/** A run of usages. */
interface Run {
  page: number;
  /** Whether it was written with its page. */
  readonly isExtended: boolean;
  readonly first: number;
  readonly last: number;
}

const NO_GLOBALS = { page: 0, min: 0, signedMax: 0, unsignedMax: 0, bits: 0, reportId: 0, count: 0 };

class Parser {
  readonly applications: Application[] = [];
  #globals = { ...NO_GLOBALS };
  readonly #pushed: (typeof NO_GLOBALS)[] = [];
  #runs: Run[] = [];
  #firstUsage = 0;
  /** Inside a delimiter only the first usage counts, and the others are its aliases. */
  #runsAllowed = Infinity;
  #depth = 0;
  #inputs = 0;
  /** The bits so far in each input report. */
  readonly #ends = new Map<number, number>();

  take(item: Item): void {
    if (item.type === GLOBAL) this.#takeGlobal(item);
    else if (item.type === LOCAL) this.#takeLocal(item);
    else if (item.type === MAIN) this.#takeMain(item);
  }

  #takeGlobal(item: Item): void {
    const [{ tag, value }, globals] = [item, this.#globals];
    if (tag === Global.PAGE) globals.page = value & 0xffff;
    else if (tag === Global.MIN) globals.min = signed(item);
    else if (tag === Global.MAX) [globals.signedMax, globals.unsignedMax] = [signed(item), value];
    else if (tag === Global.SIZE) globals.bits = value;
    else if (tag === Global.COUNT) globals.count = value;
    else if (tag === Global.REPORT_ID) {
      if (value < 1 || value > 255) throw new Error(`it has a report with the id ${value}`);
      globals.reportId = value;
    } else if (tag === Global.PUSH) {
      if (this.#pushed.push({ ...globals }) > LIMITS.depth)
        throw new Error(`it pushes more than ${LIMITS.depth} times`);
    } else if (tag === Global.POP) {
      if (this.#pushed.length === 0) throw new Error('it pops what it has not pushed');
      this.#globals = this.#pushed.pop()!;
    }
  }

  #takeLocal({ tag, size, value }: Item): void {
    const [page, usage] = [size === 4 ? value >>> 16 : this.#globals.page, value & 0xffff];
    if (tag === Local.DELIMITER) this.#runsAllowed = value ? this.#runs.length + 1 : Infinity;
    else if (tag === Local.FIRST_USAGE) this.#firstUsage = usage;
    else if ((tag === Local.USAGE || tag === Local.LAST_USAGE) && this.#runs.length < this.#runsAllowed)
      this.#runs.push({
        page,
        isExtended: size === 4,
        first: tag === Local.USAGE ? usage : this.#firstUsage,
        last: usage,
      });
  }

  #takeMain({ tag, value }: Item): void {
    // As in Linux, a page that comes after the last usages is theirs. One between two usages is only the later one's.
    for (const run of this.#runs.filter(({ isExtended }) => !isExtended).reverse()) {
      if (run.page === this.#globals.page) break;
      run.page = this.#globals.page;
    }
    if (tag === Main.INPUT) this.#addInputs(value);
    else if (tag === Main.COLLECTION) {
      const [named = { page: 0, usage: 0 }] = this.#usages(1);
      if (this.#depth === 0) this.applications.push({ ...named, fields: [] });
      if (++this.#depth > LIMITS.depth) throw new Error(`its collections are more than ${LIMITS.depth} deep`);
    } else if (tag === Main.END_COLLECTION && --this.#depth < 0)
      throw new Error('it ends a collection that is not open');
    [this.#runs, this.#firstUsage, this.#runsAllowed] = [[], 0, Infinity];
  }

  /** The first `count` of the usages that have been named since the last main item. */
  #usages(count: number): Usage[] {
    const usages: Usage[] = [];
    for (const { page, first, last } of this.#runs)
      for (let usage = first; usage <= last && usages.length < count; usage++) usages.push({ page, usage });
    return usages;
  }

  #addInputs(flags: number): void {
    const { min, signedMax, unsignedMax, bits, reportId, count } = this.#globals;
    const start = this.#ends.get(reportId) ?? 0;
    this.#ends.set(reportId, start + bits * count);
    if (start + bits * count > LIMITS.reportBytes * 8)
      throw new Error(`it has a report of more than ${LIMITS.reportBytes} bytes`);
    if (bits === 0 || bits > MAX_BITS || count === 0 || this.#depth === 0) return;

    const max = mendedMax(min, min < 0 ? signedMax : unsignedMax, bits);
    const [hasNull, isRelative] = [(flags & Flag.NULL_STATE) !== 0, (flags & Flag.RELATIVE) !== 0];
    // A constant item with no usage is padding, and so gives no field.
    const shared = { reportId, bits, min, max, hasNull, isRelative, isConstant: (flags & Flag.CONSTANT) !== 0 };
    const isVariable = (flags & Flag.VARIABLE) !== 0;
    const usages = this.#usages(Math.min(isVariable ? count : max - min + 1, LIMITS.inputs + 1));
    // The last usage stands for all the values that have none of their own.
    while (isVariable && usages.length > 0 && usages.length < count) usages.push(usages.at(-1)!);
    if ((this.#inputs += usages.length) > LIMITS.inputs) throw new Error(`it has more than ${LIMITS.inputs} inputs`);
    usages.forEach((usage, at) => {
      const place = isVariable
        ? { offset: start + at * bits, listed: null }
        : { offset: start, listed: { slots: count, value: min + at } };
      this.applications.at(-1)!.fields.push({ ...usage, ...shared, ...place });
    });
  }
}

/** Throws with a cause that completes "the descriptor is refused, since ...". */
export function parseDescriptor(bytes: Uint8Array): Application[] {
  if (bytes.length > LIMITS.bytes) throw new Error(`it has more than ${LIMITS.bytes} bytes`);
  const parser = new Parser();
  for (const item of itemsOf(bytes)) parser.take(item);
  return parser.applications;
}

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
