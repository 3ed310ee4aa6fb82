import type { ControlName } from '../../portable/core/device.js';
import type { BindingTable, Output } from '../../portable/mapping/binding-table.js';
import { normalizeAxis, type RawState, UNREPORTED } from '../../portable/vocabulary/raw-state.js';

/** Where an axis was seen to rest and reach, from -1 to 1. One that rests at an end is a trigger or a pedal. */
export interface Travel {
  readonly min: number;
  readonly rest: number;
  readonly max: number;
  /** How far it wanders from its rest by itself. */
  readonly noise: number;
}

/** A saved calibration, as the mapping read the axes when they were measured. */
export interface Calibration {
  readonly deviceId: string;
  /** The pad's name when it was measured. */
  readonly name: string;
  /** By the name of each stick's axis, trigger or extra axis that was moved. */
  readonly controls: Readonly<Record<string, Travel>>;
}

/** Less than one step of a 16-bit axis, and more than what a stored number is rounded by. */
const ROUNDING = 1e-5;

export const isOneWay = ({ min, rest, max }: Travel): boolean => rest === min || rest === max;

/** The same travel, as a mapping that inverts the axis reads it. */
export function mirrored({ min, rest, max, noise }: Travel, isInverted: boolean): Travel {
  return isInverted ? { min: 0 - max, rest: 0 - rest, max: 0 - min, noise } : { min, rest, max, noise };
}

/** From -1 to 1 over the travel. A one-way control rests at -1, whichever way it runs. */
export function calibrated(position: number, travel: Travel): number {
  const { min, rest, max, noise } = travel;
  const [moved, room] = position > rest ? [position - rest, max - rest] : [rest - position, rest - min];
  const part = moved <= noise + ROUNDING || room <= noise ? 0 : Math.min(1, (moved - noise) / (room - noise));
  return isOneWay(travel) ? part * 2 - 1 : position > rest ? part : -part;
}

/** Where a mapping puts one of the device's axes. */
export interface Place {
  readonly control: ControlName;
  readonly isInverted: boolean;
}

export interface AnalogControl extends Place {
  /** `triggers` is an axis whose halves are the two triggers. */
  readonly kind: Exclude<Output['kind'], 'button'> | 'triggers';
  /** Of the device's own axis. */
  readonly index: number;
}

/** The travel of one of the device's own axes, in the device's own direction. Its `Place` is the one that it had then. */
export interface MeasuredAxis extends Travel, Place {
  /** Format version 1 has only the place. */
  readonly index?: number;
  /** Which numbering `index` is in. Each driver has its own for the same pad. */
  readonly numbering?: string;
  /** Its place without the user's own mappings, by which it is found in another numbering. */
  readonly usual?: Place;
}

/** A connected device's axes. */
export interface AxisLayout {
  readonly numbering: string;
  readonly controls: readonly AnalogControl[];
  /** The same without the user's own mappings. */
  usualControls(): readonly AnalogControl[];
}

export function analogControls({ outputs, affected }: BindingTable): AnalogControl[] {
  return outputs.flatMap((output): AnalogControl | [] => {
    const { control, input } = output.bindings.find(({ half, input }) => half === 0 && input.kind === 'axis') ?? {};
    if (output.kind === 'button' || input?.kind !== 'axis') return [];
    const { index } = input;
    if (input.half === 0) return { control: control!, kind: output.kind, index, isInverted: input.inverted };
    const triggers = affected.axis[index]!.filter(({ kind }) => kind === 'trigger');
    const isShared = triggers.length === 2 && triggers[0] === output;
    return isShared ? { control: control!, kind: 'triggers', index, isInverted: false } : [];
  });
}

/** Null if the device has no such axis on this driver, or under this mapping. */
export function locate(axis: MeasuredAxis, layout: AxisLayout): { index: number; travel: Travel } | null {
  if (axis.numbering === layout.numbering) return { index: axis.index!, travel: axis };
  const [place, controls] = axis.index === undefined ? [axis, layout.controls] : [axis.usual, layout.usualControls()];
  const found = controls.find(({ control }) => control === place?.control);
  return found ? { index: found.index, travel: mirrored(axis, found.isInverted !== place!.isInverted) } : null;
}

/** By the number of each axis. A later one counts more. */
export function locateAll(axes: readonly MeasuredAxis[], layout: AxisLayout): Map<number, Travel> {
  return new Map(axes.flatMap((axis) => locate(axis, layout) ?? []).map(({ index, travel }) => [index, travel]));
}

/** A device's raw state with its axes corrected, for the mapping to read in place of it. */
export class CalibratedAxes {
  readonly state: RawState;
  readonly #raw: RawState;
  readonly #byIndex: ({ readonly sign: number; readonly travel: Travel } | undefined)[];

  /** A trigger or a pedal comes out of the mapping resting low, whichever way the device and the mapping run. */
  constructor(raw: RawState, travels: ReadonlyMap<number, Travel>, controls: readonly AnalogControl[]) {
    this.#raw = raw;
    this.state = { ...raw, axis: raw.axis.slice() };
    this.#byIndex = Array.from(raw.axis, (_, index) => {
      const travel = travels.get(index);
      if (!travel) return undefined;
      const restsHigh = controls.find((it) => it.index === index)?.isInverted ?? travel.rest === travel.max;
      return { travel, sign: isOneWay(travel) && restsHigh ? -1 : 1 };
    });
    for (const index of raw.axis.keys()) this.follow(index);
  }

  follow(index: number): void {
    const raw = this.#raw.axis[index]!;
    const own = this.#byIndex[index];
    if (!own || raw === UNREPORTED) return void (this.state.axis[index] = raw);
    const position = own.sign * calibrated(normalizeAxis(raw), own.travel);
    this.state.axis[index] = Math.round(position * (position < 0 ? 32768 : 32767));
  }
}
