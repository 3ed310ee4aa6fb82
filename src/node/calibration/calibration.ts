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
