/** Where each extra axis stands when it is let go, which is what it reads while its pad is paused, silent or lost. */
import { isExtraAxisName } from '../vocabulary/controls.js';
import { Abs, type ControlCodes } from '../vocabulary/evdev-codes.js';
import { normalizeAxis, UNREPORTED } from '../vocabulary/raw-state.js';
import type { Binding } from './types.js';

/** These never rest in the middle. */
const ONE_WAY_CODES: readonly number[] = [Abs.THROTTLE, Abs.GAS, Abs.BRAKE];

/** Nearer the middle than this, an axis is taken to spring back there, as a rudder does. */
const CENTRED = 0.25;

/** No system says which way a pedal or a throttle runs, and makers differ. So it rests at the end nearer to its first report. */
function restOf(first: number, code: number): number {
  if (first === UNREPORTED) return 0;
  const position = normalizeAxis(first);
  if (Math.abs(position) > CENTRED) return Math.sign(position);
  return ONE_WAY_CODES.includes(code) ? -1 : 0;
}

/** `firstValues` has what each raw axis first reported. */
export function findExtraRests(
  bindings: readonly Binding[],
  firstValues: Int32Array,
  codes: ControlCodes | null,
): number[] {
  return bindings
    .filter(({ control }) => isExtraAxisName(control))
    .map(({ input: { index } }) => restOf(firstValues[index]!, codes?.axis[index] ?? -1));
}
