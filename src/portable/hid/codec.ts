/** Between a pad's reports and its state. A codec does no input or output and owns no timer. */
import { UNKNOWN_BATTERY } from '../vocabulary/battery.js';
import type { Side, TriggerEffect } from '../vocabulary/forces.js';
import type { MotorLevels, Touch } from '../vocabulary/hardware.js';
import type { MotionListener } from '../vocabulary/motion.js';
import { UNREPORTED } from '../vocabulary/raw-state.js';

/** Numbered as SDL's own drivers number them, so that one mapping line serves both. A model's extras follow. */
export const HidButton = {
  ...{ south: 0, east: 1, west: 2, north: 3, select: 4, home: 5, start: 6, leftStick: 7, rightStick: 8 },
  ...{ leftShoulder: 9, rightShoulder: 10, dpadUp: 11, dpadDown: 12, dpadLeft: 13, dpadRight: 14, firstExtra: 15 },
} as const;

/** The axes are the sticks', and then these. */
export const [LEFT_TRIGGER, RIGHT_TRIGGER] = [4, 5];

/** Past every button's bit, for a `BitLayout` that has a trigger's switch. */
export const [LEFT_TRIGGER_BIT, RIGHT_TRIGGER_BIT] = [24, 25];
export const BUTTON_BITS = (1 << LEFT_TRIGGER_BIT) - 1;

/** Clockwise from up, as bits from `dpadUp` on. */
const HAT_POSITIONS = [0b0001, 0b1001, 0b1000, 0b1010, 0b0010, 0b0110, 0b0100, 0b0101];

/** Any other position is the centre. */
export const dpadBits = (position: number): number => (HAT_POSITIONS[position] ?? 0) << HidButton.dpadUp;

/** For each bit of a report, from the lowest on, the button that it is, or null. */
export type BitLayout = readonly (keyof typeof HidButton | number | null)[];

export function buttonBits(layout: BitLayout): (bits: number) => number {
  const masks = layout.map((it) => (it === null ? 0 : 1 << (typeof it === 'number' ? it : HidButton[it])));
  return (bits) => {
    let buttons = 0;
    for (let at = 0; at < masks.length; at++) if ((bits >> at) & 1) buttons |= masks[at]!;
    return buttons;
  };
}

export const uint16 = (bytes: Uint8Array, at: number): number => bytes[at]! | (bytes[at + 1]! << 8);
export const int16 = (bytes: Uint8Array, at: number): number => (uint16(bytes, at) << 16) >> 16;
export const uint24 = (bytes: Uint8Array, at: number): number => uint16(bytes, at) | (bytes[at + 2]! << 16);
export const uint32 = (bytes: Uint8Array, at: number): number => uint16(bytes, at) + uint16(bytes, at + 2) * 0x10000;

/** Six bytes with the lowest first. */
export function addressAt(bytes: Uint8Array, at: number): string {
  return Array.from(bytes.slice(at, at + 6).reverse(), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

export class PadState {
  /** Bits of `HidButton`. */
  buttons = 0;
  readonly axes = new Int32Array(6).fill(UNREPORTED);
  /** The same array for as long as no finger moves. */
  touches: readonly Touch[] = [];
  battery = UNKNOWN_BATTERY;
  /** Its Bluetooth address, once it has told it. */
  address = '';
  /** The device is an adapter, and says that no pad is connected to it. */
  isVacant = false;
  /** What a Switch pad has said that it is. */
  switchType: number | undefined;
}

export interface Outputs {
  readonly motors: { readonly levels: MotorLevels; readonly duration: number };
  readonly color: readonly [red: number, green: number, blue: number];
  readonly player: number | null;
  readonly trigger: { readonly side: Side; readonly effect: Required<TriggerEffect> };
  /** Who gets the motion samples. Without one they are not worked out. */
  readonly motion: MotionListener | null;
}

export interface CodecOptions {
  /** Those of its model, which tell the pads of one protocol apart. */
  readonly extras: readonly string[];
  /** As far as the system says. The pad's own reports count more. */
  readonly isBluetooth: boolean;
  /** A kernel driver has set the pad up and reads it, and the codec only adds outputs. */
  readonly hasKernelDriver?: boolean;
  /** What that driver has the main motors doing, for a pad that stops them unless each report repeats it. */
  readonly kernelsMotors?: () => MotorLevels;
  /** The system notices that a pad has left Bluetooth only when a write to it fails. */
  readonly needsProbing?: boolean;
  /** The milliseconds for which the system may still be greeting the pad. */
  readonly settlingTime?: number;
  /** In milliseconds. */
  readonly now: () => number;
}

/** A report to be read, or with `sent` to be written. */
export type FeatureRequest = readonly [id: number, length: number, sent?: readonly number[]];

export interface Codec {
  readonly state: PadState;
  readonly isBluetooth: boolean;
  /** To be asked for in this order. A pad may refuse any. */
  readonly featureReports: readonly FeatureRequest[];
  /** Its motors stop at the time that they were given, so the same levels are worth sending again. */
  readonly timesMotors?: boolean;
  takeFeature(report: Uint8Array): void;
  /** For a system that pads every report to the longest. 0 for an id that is not known. */
  lengthOf(id: number): number;
  /** Returns false, and changes nothing, for a report that is short, long, unknown or corrupt. */
  decode(report: Uint8Array, length: number): boolean;
  /** Outputs that the pad lacks are passed over. */
  want(outputs: Partial<Outputs>): void;
  /** Called now and then while the pad says nothing, with the milliseconds that this has lasted. */
  noteSilence?(duration: number): void;
  /** The report that is due now, if any. */
  nextOutput(): Uint8Array | null;
  /** For a pad that `nextOutput` would first set up: the report that stops its motors. */
  stopReport?(): Uint8Array;
  /** Whether a report will be due with no further input or call of `want`. */
  readonly hasOutput: boolean;
  /** Whether a change of the motors or triggers has yet to be sent. */
  readonly owesChange: boolean;
}
