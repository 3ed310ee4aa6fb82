/** A device's controls, from the descriptor as Windows has parsed it, numbered as SDL numbers DirectInput's. */
import {
  type Control,
  type Controls,
  Desktop,
  isHat,
  mendedMax,
  Page,
} from '../../../../portable/hid/described/controls.js';
import { bindAll, type WindowsCall } from '../../../ffi/windows-library.js';
import type { ReportLengths } from './link.js';

const CALLS = {
  HidP_GetCaps: 'void *, void *',
  HidP_GetButtonCaps: 'int32, void *, void *, void *',
  HidP_GetValueCaps: 'int32, void *, void *, void *',
  HidP_GetData: 'int32, void *, void *, void *, void *, uint32',
  HidP_GetUsageValue: 'int32, uint16, uint16, uint16, void *, void *, void *, uint32',
  HidP_GetUsageValueArray: 'int32, uint16, uint16, uint16, void *, uint16, void *, void *, uint32',
};

let bound: Record<keyof typeof CALLS, WindowsCall> | undefined;
export const parser = (): NonNullable<typeof bound> => (bound ??= bindAll('hid.dll', CALLS));

export const [HidP_Input, HIDP_STATUS_SUCCESS] = [0, 0x110000];

/** Places in a HIDP_CAPS, and in a HIDP_BUTTON_CAPS or HIDP_VALUE_CAPS. */
const Caps = { input: 4, output: 6, feature: 8, buttons: 46, values: 48, indices: 50, SIZE: 64 } as const;
const Field = {
  page: 0,
  reportId: 2,
  isAlias: 3,
  link: 6,
  isRange: 12,
  hasNull: 16,
  bits: 18,
  count: 20,
  min: 40,
  max: 44,
} as const;
const Range = { usage: 56, index: 68, lastIndex: 70, SIZE: 72 } as const;

const BUTTON_PAGES: readonly number[] = [Page.DESKTOP, Page.SIMULATION, Page.BUTTON, Page.CONSUMER];

/** In DirectInput's order. It has no place for the last, so those come after all that a mapping line can mean. */
const AXIS_KINDS = ['x', 'y', 'z', 'rx', 'ry', 'rz', 'slider', 'other'] as const;
export type AxisKind = (typeof AXIS_KINDS)[number];

const KIND_OF_USAGE: Partial<Record<number, Partial<Record<number, AxisKind>>>> = {
  [Page.DESKTOP]: {
    0x30: 'x',
    0x31: 'y',
    0x32: 'z',
    0x33: 'rx',
    0x34: 'ry',
    0x35: 'rz',
    0x36: 'slider',
    0x37: 'slider',
    0x38: 'z',
  },
  // Steering, accelerator, brake, rudder and throttle.
  [Page.SIMULATION]: { 0xc8: 'x', 0xc4: 'y', 0xc5: 'rz', 0xba: 'rz', 0xbb: 'slider' },
};

export interface WindowsControl extends Control {
  /** What HidP_GetData calls it. */
  readonly dataIndex: number;
  readonly linkCollection: number;
  readonly isButton: boolean;
  /** Values that share one usage are a "usage value array": this is their count, or 1, and its place among them. */
  readonly count: number;
  readonly place: number;
}

export interface Descriptor {
  /** Opaque, for the parser. */
  readonly parsed: Uint8Array;
  readonly lengths: ReportLengths;
  readonly dataIndices: number;
  readonly controls: Controls<WindowsControl>;
}

/** DirectInput has only the first of an array's values. */
export const kindOfAxis = ({ page, usage, place }: WindowsControl): AxisKind =>
  (place === 0 && KIND_OF_USAGE[page]?.[usage]) || 'other';

function listControls(isButton: boolean, count: number, parsed: Uint8Array): WindowsControl[] {
  const all = Buffer.alloc(count * Range.SIZE);
  const ask = isButton ? parser().HidP_GetButtonCaps : parser().HidP_GetValueCaps;
  if (count === 0 || ask(HidP_Input, all, Uint16Array.of(count), parsed) !== HIDP_STATUS_SUCCESS) return [];
  return Array.from({ length: count }, (_, at) => all.subarray(at * Range.SIZE)).flatMap((caps) => {
    const number = (at: number): number => caps.readUInt16LE(at);
    const [usage, dataIndex, isRange] = [number(Range.usage), number(Range.index), caps[Field.isRange]];
    const [bits, min] = isButton ? [1, 0] : [number(Field.bits), caps.readInt32LE(Field.min)];
    const shared = {
      ...{ page: number(Field.page), reportId: caps[Field.reportId]!, linkCollection: number(Field.link), isButton },
      ...{ offset: 0, bits, min, max: isButton ? 1 : mendedMax(min, caps.readInt32LE(Field.max), bits) },
      ...{ hasNull: !isButton && caps[Field.hasNull] !== 0, count: isButton || isRange ? 1 : number(Field.count) },
    };
    const length = caps[Field.isAlias] ? 0 : isRange ? number(Range.lastIndex) - dataIndex + 1 : shared.count;
    return Array.from({ length }, (_, at) =>
      isRange
        ? { ...shared, usage: usage + at, dataIndex: dataIndex + at, place: 0 }
        : { ...shared, usage, dataIndex, place: at },
    );
  });
}

/** Null if Windows cannot read it. */
export function readDescriptor(parsed: Uint8Array): Descriptor | null {
  const caps = Buffer.alloc(Caps.SIZE);
  if (parser().HidP_GetCaps(parsed, caps) !== HIDP_STATUS_SUCCESS) return null;
  const number = (at: number): number => caps.readUInt16LE(at);
  const inOrder = (controls: WindowsControl[], rank: (control: WindowsControl) => number): WindowsControl[] =>
    controls.sort((a, b) => rank(a) - rank(b) || a.dataIndex - b.dataIndex);
  const buttons = listControls(true, number(Caps.buttons), parsed).filter(
    ({ page, usage }) => usage > 0 && BUTTON_PAGES.includes(page),
  );
  // An array under a usage that is no control's, such as a pointer, is a maker's own data.
  const values = listControls(false, number(Caps.values), parsed).filter(
    ({ page, usage, count }) =>
      usage >= (count > 1 ? Desktop.X : 1) && (page === Page.DESKTOP || page === Page.SIMULATION),
  );
  const axes = values.filter((control) => !isHat(control));
  return {
    parsed,
    lengths: { input: number(Caps.input), output: number(Caps.output), feature: number(Caps.feature) },
    dataIndices: number(Caps.indices),
    controls: {
      // Not by usage: the Stadia pad lists its own out of order, and its line follows the list.
      button: inOrder(buttons, ({ page }) => (page === Page.BUTTON ? 0 : 1)),
      axis: inOrder(axes, (control) => AXIS_KINDS.indexOf(kindOfAxis(control))),
      hat: inOrder(values.filter(isHat), () => 0),
    },
  };
}
