/** The DualSense's trigger effects. It divides a trigger's travel into ten zones, and knows eight strengths. */
import type { Side, TriggerEffect } from '../vocabulary/forces.js';

/** What follows the header in an output report, on either link. */
export const EFFECTS_LENGTH = 47;

const MODES = { off: 0x05, resistance: 0x21, weapon: 0x25, vibration: 0x26 };
const PLACES = { right: { flag: 0x04, at: 10 }, left: { flag: 0x08, at: 21 } };
const ZONES = 10;

const zoneOf = (travel: number, first: number, last: number): number =>
  Math.max(first, Math.min(last, Math.floor(travel * ZONES)));

/** Into a block of effects that is otherwise as it should be. */
export function writeTrigger(effects: Uint8Array, side: Side, effect: Required<TriggerEffect>): void {
  const { flag, at } = PLACES[side];
  const bytes = new DataView(effects.buffer, effects.byteOffset + at);
  effects[0]! |= flag;
  bytes.setUint8(0, MODES[effect.type !== 'off' && effect.strength > 0 ? effect.type : 'off']);
  if (effect.type === 'off' || effect.strength === 0) return;
  const strength = Math.ceil(effect.strength * 8) - 1;
  if (effect.type === 'weapon') {
    const start = zoneOf(effect.start, 2, 7);
    bytes.setUint16(1, (1 << start) | (1 << zoneOf(effect.end, start + 1, 8)), true);
    return bytes.setUint8(3, strength);
  }
  let [zones, strengths] = [0, 0];
  for (let zone = zoneOf(effect.start, 0, ZONES - 1); zone < ZONES; zone++) {
    zones |= 1 << zone;
    strengths |= strength << (zone * 3);
  }
  bytes.setUint16(1, zones, true);
  bytes.setUint32(3, strengths, true);
  if (effect.type === 'vibration') bytes.setUint8(9, Math.round(effect.frequency));
}
