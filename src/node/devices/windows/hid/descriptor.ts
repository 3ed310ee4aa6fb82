/** A device's controls, from the descriptor as Windows has parsed it, numbered as SDL numbers DirectInput's. */
import { bindAll, type WindowsCall } from '../../../system/windows-library.js';
import type { ReportLengths } from './link.js';

const bind = (): Record<'HidP_GetCaps' | 'HidP_GetButtonCaps' | 'HidP_GetValueCaps' | 'HidP_GetData', WindowsCall> =>
  bindAll('hid.dll', {
    HidP_GetCaps: 'void *, void *',
    HidP_GetButtonCaps: 'int32, void *, void *, void *',
    HidP_GetValueCaps: 'int32, void *, void *, void *',
    HidP_GetData: 'int32, void *, void *, void *, void *, uint32',
  });

let bound: ReturnType<typeof bind> | undefined;
export const parser = (): ReturnType<typeof bind> => (bound ??= bind());

export const [HidP_Input, HIDP_STATUS_SUCCESS] = [0, 0x110000];

/** Places in a HIDP_CAPS, and in a HIDP_BUTTON_CAPS or HIDP_VALUE_CAPS. */
const Caps = { input: 4, output: 6, feature: 8, buttons: 46, values: 48, indices: 50, SIZE: 64 } as const;
const Field = { page: 0, reportId: 2, isAlias: 3, isRange: 12, bits: 18, min: 40, max: 44 } as const;
const Range = { usage: 56, index: 68, lastIndex: 70, SIZE: 72 } as const;

export const Page = { DESKTOP: 1, SIMULATION: 2, BUTTON: 9, CONSUMER: 12 } as const;
const HAT = 0x39;

/** In DirectInput's order. It has no place for the last, so those come after all that a mapping line can mean. */
export const AXIS_KINDS = ['x', 'y', 'z', 'rx', 'ry', 'rz', 'slider', 'other'] as const;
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

export interface Control {
  readonly page: number;
  readonly usage: number;
  readonly reportId: number;
  /** What HidP_GetData calls it. */
  readonly dataIndex: number;
  readonly bits: number;
  readonly min: number;
  readonly max: number;
}

export interface Descriptor {
  /** Opaque, for the parser. */
  readonly parsed: Uint8Array;
  readonly lengths: ReportLengths;
  readonly dataIndices: number;
  readonly buttons: readonly Control[];
  readonly axes: readonly Control[];
  readonly hats: readonly Control[];
}

export const kindOfAxis = ({ page, usage }: Control): AxisKind => KIND_OF_USAGE[page]?.[usage] ?? 'other';

function listControls(ask: WindowsCall, count: number, parsed: Uint8Array): Control[] {
  const all = Buffer.alloc(count * Range.SIZE);
  if (count === 0 || ask(HidP_Input, all, Uint16Array.of(count), parsed) !== HIDP_STATUS_SUCCESS) return [];
  return Array.from({ length: count }, (_, at) => all.subarray(at * Range.SIZE)).flatMap((caps) => {
    const [page, usage, first] = [Field.page, Range.usage, Range.index].map((at) => caps.readUInt16LE(at)) as [
      number,
      number,
      number,
    ];
    const length = caps[Field.isAlias] ? 0 : caps[Field.isRange] ? caps.readUInt16LE(Range.lastIndex) - first + 1 : 1;
    const [bits, min, declaredMax] = [
      caps.readUInt16LE(Field.bits),
      caps.readInt32LE(Field.min),
      caps.readInt32LE(Field.max),
    ];
    // Many descriptors write 255 or 65535 in too few bytes, which makes it -1.
    const max = declaredMax > min ? declaredMax : 2 ** (min < 0 ? bits - 1 : bits) - 1;
    const shared = { page, reportId: caps[Field.reportId]!, bits, min, max };
    return Array.from({ length }, (_, at) => ({ ...shared, usage: usage + at, dataIndex: first + at }));
  });
}

/** Null if Windows cannot read it. */
export function readDescriptor(parsed: Uint8Array): Descriptor | null {
  const { HidP_GetCaps, HidP_GetButtonCaps, HidP_GetValueCaps } = parser();
  const caps = Buffer.alloc(Caps.SIZE);
  if (HidP_GetCaps(parsed, caps) !== HIDP_STATUS_SUCCESS) return null;
  const number = (at: number): number => caps.readUInt16LE(at);
  const inOrder = (controls: Control[], rank: (control: Control) => number): Control[] =>
    controls.sort((a, b) => rank(a) - rank(b) || a.dataIndex - b.dataIndex);
  const buttons = listControls(HidP_GetButtonCaps, number(Caps.buttons), parsed).filter(
    ({ page, usage }) => usage > 0 && Object.values<number>(Page).includes(page),
  );
  const values = listControls(HidP_GetValueCaps, number(Caps.values), parsed).filter(
    ({ page, usage }) => usage > 0 && (page === Page.DESKTOP || page === Page.SIMULATION),
  );
  const isHat = ({ page, usage }: Control): boolean => page === Page.DESKTOP && usage === HAT;
  return {
    parsed,
    lengths: { input: number(Caps.input), output: number(Caps.output), feature: number(Caps.feature) },
    dataIndices: number(Caps.indices),
    // Not by usage: the Stadia pad lists its own out of order, and its line follows the list.
    buttons: inOrder(buttons, ({ page }) => (page === Page.BUTTON ? 0 : 1)),
    axes: inOrder(
      values.filter((control) => !isHat(control)),
      (control) => AXIS_KINDS.indexOf(kindOfAxis(control)),
    ),
    hats: inOrder(values.filter(isHat), () => 0),
  };
}
