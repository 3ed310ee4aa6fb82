import { bitsAt, type Controls, type ReportReader } from '../../../../portable/hid/described/controls.js';
import type { Renumbering } from '../../../../portable/vocabulary/raw-state.js';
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

const isAlike = (one: WindowsControl, other: WindowsControl): boolean =>
  one.page === other.page && one.usage === other.usage && one.reportId === other.reportId;

/**
 * Windows lists the axes that share a usage backward if one item declares them, and tells no offsets. So each is found by
 * setting one byte after another. DirectInput has them in the report's order: `moved` leads from its numbers to ours.
 */
export function locateAlikeAxes(descriptor: Descriptor): { controls: Controls<WindowsControl>; moved: Renumbering } {
  const { controls, lengths } = descriptor;
  const reader = new WindowsReader(descriptor);
  const isIn = (byte: number, control: WindowsControl): boolean => {
    const report = Uint8Array.from({ length: lengths.input }, (_, at) =>
      at === 0 ? control.reportId : at === byte ? 0xff : 0,
    );
    return reader.load(report, report.length) >= 0 && reader.bitsOf(control) > 0;
  };
  const axis = controls.axis.map((control) => {
    let byte = controls.axis.some((other) => other !== control && isAlike(other, control)) ? 1 : lengths.input;
    while (byte < lengths.input && !isIn(byte, control)) byte++;
    return { ...control, offset: (byte - 1) * 8 };
  });
  const moved = axis.map((control, at) => {
    const alike = axis.filter((other) => isAlike(other, control));
    return [
      `a${axis.indexOf(alike[alike.filter(({ offset }) => offset < control.offset).length]!)}`,
      `a${at}`,
    ] as const;
  });
  return { controls: { ...controls, axis }, moved: Object.fromEntries(moved.filter(([from, to]) => from !== to)) };
}
