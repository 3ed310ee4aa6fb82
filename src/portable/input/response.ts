import { aNumber, oneOf } from '../checks/arguments.js';
import type { Reader } from './reading.js';

/** How a control's travel becomes an action's value. It is applied after the dead zone. */
export interface InputResponse {
  /** Turns a vector's `'x'`, its `'y'` or `'both'` round, or with `true` an axis. */
  readonly invert?: boolean | 'x' | 'y' | 'both';
  /** The power that the travel is raised to. Above 1 gives finer control near the rest. By default 1. */
  readonly curve?: number;
  /** Multiplies the value. A stick, an axis or a trigger still reads 1 at most. By default 1. */
  readonly sensitivity?: number;
}

export const RESPONSE = {
  invert: oneOf([false, true, 'x', 'y', 'both']),
  curve: aNumber(0.1, 10),
  sensitivity: aNumber(0, 1000),
};

/** Only the fields that are set. */
export function responseOf({ invert, curve, sensitivity }: InputResponse): InputResponse {
  return Object.fromEntries(Object.entries({ invert, curve, sensitivity }).filter(([, value]) => value !== undefined));
}

const signOf = (way: 'x' | 'y', all: readonly InputResponse[]): number =>
  all.reduce((sign, { invert }) => (invert === true || invert === 'both' || invert === way ? -sign : sign), 1);

/** `isSigned` is for an axis, whose value has a direction. `limit` is the most that the value may reach. */
export function responding(read: Reader, all: readonly InputResponse[], isSigned: boolean, limit: number): Reader {
  const [signX, signY] = [signOf('x', all), signOf('y', all)];
  const curve = all.reduce((product, it) => product * (it.curve ?? 1), 1);
  const sensitivity = all.reduce((product, it) => product * (it.sensitivity ?? 1), 1);
  if (signX + signY === 2 && curve === 1 && sensitivity === 1) return read;
  return (into) => {
    read(into);
    const length = Math.abs(into.value);
    if (length === 0) return;
    const scale = Math.min(limit, length ** curve * sensitivity) / length;
    into.value = into.value * scale * (isSigned ? (into.y === 0 ? signX : signY) : 1) + 0;
    into.x = into.x * scale * signX + 0;
    into.y = into.y * scale * signY + 0;
  };
}
