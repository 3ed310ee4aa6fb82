import { bitsAt, type ReportReader } from '../../../../portable/hid/described/controls.js';
import { READ_SIZE } from '../../hid/link.js';
import { type Descriptor, HidP_Input, HIDP_STATUS_SUCCESS, parser, type WindowsControl } from './descriptor.js';

/** Has Windows take a report apart. */
export class WindowsReader implements ReportReader<WindowsControl> {
  readonly #parsed: Uint8Array;
  /** Each HIDP_DATA is two words: an index, and a value. */
  readonly #data: Uint32Array;
  readonly #count = new Uint32Array(1);
  /** By data index, and NaN for one that the list leaves out. */
  readonly #values: Float64Array;
  readonly #answer = new Uint8Array(READ_SIZE);
  #report: Uint8Array = this.#answer;
  #length = 0;

  constructor({ parsed, dataIndices }: Descriptor) {
    this.#parsed = parsed;
    this.#data = new Uint32Array(2 * dataIndices);
    this.#values = new Float64Array(dataIndices);
  }

  load(report: Uint8Array, length: number): number {
    const data = this.#data;
    this.#report = report;
    this.#length = length;
    this.#count[0] = this.#values.fill(NaN).length;
    if (parser().HidP_GetData(HidP_Input, data, this.#count, this.#parsed, report, length) !== HIDP_STATUS_SUCCESS)
      return -1;
    for (let at = 0; at < this.#count[0]; at++) this.#values[data[at * 2]! & 0xffff] = data[at * 2 + 1]!;
    return report[0]!;
  }

  /** The list has only the buttons that are down, and no usage value array. Wine's also lacks the values of a usage range. */
  bitsOf({ dataIndex, isButton, page, linkCollection, usage, bits, count, place }: WindowsControl): number {
    const listed = this.#values[dataIndex] ?? NaN;
    if (isButton) return Number.isNaN(listed) ? 0 : 1;
    if (count === 1 && !Number.isNaN(listed)) return listed;
    const { HidP_GetUsageValue, HidP_GetUsageValueArray } = parser();
    const answer = this.#answer;
    const status =
      count === 1
        ? HidP_GetUsageValue(HidP_Input, page, linkCollection, usage, answer, this.#parsed, this.#report, this.#length)
        : HidP_GetUsageValueArray(
            HidP_Input,
            page,
            linkCollection,
            usage,
            answer,
            Math.ceil((count * bits) / 8),
            this.#parsed,
            this.#report,
            this.#length,
          );
    return status === HIDP_STATUS_SUCCESS ? bitsAt(answer, place * bits, bits) : NaN;
  }
}
