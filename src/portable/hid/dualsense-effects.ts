/** The block of effects in a DualSense's output report, which our codec and SDL's driver both send. */
import type { Side, TriggerEffect } from '../vocabulary/forces.js';
import type { MotorLevels } from '../vocabulary/hardware.js';

/** What follows the header in an output report, on either link. */
export const EFFECTS_LENGTH = 47;

const MODES = { off: 0x05, resistance: 0x21, weapon: 0x25, vibration: 0x26 };
const PLACES = { right: { flag: 0x04, at: 10 }, left: { flag: 0x08, at: 21 } };

/** The pad divides a trigger's travel into zones, and knows eight strengths. */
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

const Motor = { flags: 0, weak: 2, strong: 3, moreFlags: 38 } as const;
const [OLD_RUMBLE, MOTORS_NOT_SOUND, NEW_RUMBLE] = [0x01, 0x02, 0x04];

export const FIRST_FIRMWARE_WITH_NEW_RUMBLE = 0x0224;

/** For every block while the motors run, since the pad takes one without their flags for a stop. */
export function writeMotors(effects: Uint8Array, levels: MotorLevels, hasNewRumble: boolean, full: number = 255): void {
  effects[Motor.flags]! |= MOTORS_NOT_SOUND | (hasNewRumble ? 0 : OLD_RUMBLE);
  effects[Motor.moreFlags] = hasNewRumble ? NEW_RUMBLE : 0;
  effects[Motor.strong] = Math.round(levels.strongMagnitude * full);
  effects[Motor.weak] = Math.round(levels.weakMagnitude * full);
}
