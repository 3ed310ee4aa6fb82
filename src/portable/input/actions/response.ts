import { aNumber, oneOf } from '../../util/arguments.js';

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
