/** The controls that a report descriptor declares, whoever has parsed it, and what their values mean. */

/** Numbers from the USB-IF's HID Usage Tables. */
export const Page = { DESKTOP: 1, SIMULATION: 2, KEYBOARD: 7, BUTTON: 9, CONSUMER: 12 } as const;
export const Desktop = {
  ...{ MOUSE: 2, JOYSTICK: 4, GAMEPAD: 5, KEYBOARD: 6, KEYPAD: 7, MULTI_AXIS: 8 },
  ...{ X: 0x30, WHEEL: 0x38, HAT: 0x39 },
} as const;

export interface Usage {
  readonly page: number;
  readonly usage: number;
}

export interface Control extends Usage {
  /** 0 on a device that has only one report. */
  readonly reportId: number;
  /** In bits, from the end of the report's id. Windows' is known only among axes with one usage. */
  readonly offset: number;
  readonly bits: number;
  readonly min: number;
  readonly max: number;
  /** Whether it says that it has no value by leaving its range. */
  readonly hasNull: boolean;
  /** Declared never to change. Apple gives it a number all the same, and Linux no code. */
  readonly isConstant?: boolean;
}

/** One pad's controls, each kind in the order of its numbers. */
export interface Controls<Each extends Control = Control> {
  readonly button: readonly Each[];
  readonly axis: readonly Each[];
  readonly hat: readonly Each[];
}

/** Takes a report apart. Windows has its own, and everywhere else it is ours. */
export interface ReportReader<Each extends Control> {
  /** Returns the report's id, or -1 for one that cannot be read. It allocates nothing. */
  load(report: Uint8Array, length: number): number;
  /** The control's bits in that report, without a sign. NaN if the report ends before them. */
  bitsOf(control: Each): number;
}

export const isHat = ({ page, usage }: Usage): boolean => page === Page.DESKTOP && usage === Desktop.HAT;

export const isController = ({ page, usage }: Usage): boolean =>
  page === Page.DESKTOP && (usage === Desktop.JOYSTICK || usage === Desktop.GAMEPAD || usage === Desktop.MULTI_AXIS);

/** Many descriptors write 255 or 65535 in too few bytes, which makes it -1. */
export function mendedMax(min: number, max: number, bits: number): number {
  return max > min ? max : 2 ** (min < 0 ? bits - 1 : bits) - 1;
}

/** Up to 32 bits from bit `first` on, of which the lowest comes first. */
export function bitsAt(bytes: Uint8Array, first: number, bits: number): number {
  let value = bytes[first >> 3]! >> (first & 7);
  for (let have = 8 - (first & 7); have < bits; have += 8) value |= bytes[(first + have) >> 3]! << have;
  return bits === 32 ? value >>> 0 : value & ~(-1 << bits);
}

export function withSign(value: number, { min, bits }: Control): number {
  const unused = 32 - bits;
  return min < 0 ? (value << unused) >> unused : value;
}

/** From -32768 to 32767. */
export function axisValue(value: number, min: number, max: number): number {
  // A range such as 0 to 255 has no middle value, so both 127 and 128 read 0.
  if (Math.abs(value * 2 - min - max) <= 1 && max - min > 1) return 0;
  return Math.round(((value - min) * 65535) / (max - min || 1)) - 32768;
}

/** The bits of `Hat`, clockwise from up. */
const HAT_POSITIONS = [1, 3, 2, 6, 4, 12, 8, 9];

/** A hat that has at least this many positions counts degrees. */
const DEGREES = 315;

/** A value outside the range is the centre. A field with another count of positions is no hat, whatever its usage says. */
export function hatValue(value: number, { min, max }: Control): number {
  const positions = max - min + 1;
  if (value < min || value > max || (positions !== 4 && positions !== 8 && positions < DEGREES)) return 0;
  return HAT_POSITIONS[Math.floor(((value - min) * 8) / positions)]!;
}
