import { aNumber, oneOf } from '../../util/arguments.js';

/** How a control's travel becomes an action's value. */
export interface InputResponse {
  /** How far a stick moves before it counts. The other fields apply after it. By default the action's. */
  readonly deadZone?: number;
  /** Turns a vector's `'x'`, its `'y'` or `'both'` round, or with `true` an axis. */
  readonly invert?: boolean | 'x' | 'y' | 'both';
  /** The power that the travel is raised to. Above 1 gives finer control near the rest. By default 1. */
  readonly curve?: number;
  /** Multiplies the value. A stick, an axis or a trigger still reads 1 at most. By default 1. */
  readonly sensitivity?: number;
}

export const RESPONSE = {
  deadZone: aNumber(0, 0.95),
  invert: oneOf([false, true, 'x', 'y', 'both']),
  curve: aNumber(0.1, 10),
  sensitivity: aNumber(0, 1000),
};

/** Only the fields that are set. */
export function responseOf({ deadZone, invert, curve, sensitivity }: InputResponse): InputResponse {
  return Object.fromEntries(
    Object.entries({ deadZone, invert, curve, sensitivity }).filter(([, value]) => value !== undefined),
  );
}
