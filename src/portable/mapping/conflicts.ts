import { isAxisName } from '../vocabulary/controls.js';
import type { Binding, RawInput } from './types.js';

/** Whether one push would drive both. */
export function overlap(a: RawInput, b: RawInput): boolean {
  if (a.kind !== b.kind || a.index !== b.index) return false;
  if (a.kind === 'hat' && b.kind === 'hat') return (a.mask & b.mask) !== 0;
  return a.kind !== 'axis' || b.kind !== 'axis' || a.half * b.half >= 0;
}

const isDpadAndStick = (dpad: Binding, stick: Binding): boolean =>
  dpad.control.startsWith('dpad') && isAxisName(stick.control);

/** A pad with one directional control may use it as both stick and d-pad; any other sharing is a mistake. */
export function conflict(a: Binding, b: Binding): boolean {
  return overlap(a.input, b.input) && !isDpadAndStick(a, b) && !isDpadAndStick(b, a);
}
