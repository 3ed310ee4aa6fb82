/** The tester's tries of a pad's light and adaptive triggers. Each press of a key takes the next step. */
import { SIDES, type TriggerEffect } from '../../../portable/vocabulary/forces.js';
import type { GamepadHardware } from '../../../portable/vocabulary/hardware.js';

const COLORS = [
  ['red', 255, 0, 0],
  ['green', 0, 255, 0],
  ['blue', 0, 0, 255],
  ['white', 255, 255, 255],
] as const;

const PLAYERS = 4;

const TRIGGER_EFFECTS: readonly TriggerEffect[] = [
  { type: 'resistance', start: 0.2, strength: 0.8 },
  { type: 'weapon', start: 0.3, end: 0.6, strength: 1 },
  { type: 'vibration', start: 0.2, strength: 0.8, frequency: 30 },
  { type: 'off' },
];

/** Returns what to tell the user. */
export function tryLight({ setLed, setPlayer }: GamepadHardware, step: number): string {
  const [name, red, green, blue] = COLORS[step % COLORS.length]!;
  const player = (step % PLAYERS) + 1;
  setLed?.(red, green, blue);
  setPlayer?.(player);
  const shown = [setLed && name, setPlayer && `player ${player}`].filter(Boolean);
  return shown.length > 0 ? `Light: ${shown.join(', ')}` : 'This pad has no light that can be set.';
}

export function tryTriggers({ setTrigger }: GamepadHardware, step: number): string {
  if (!setTrigger) return 'This pad has no adaptive triggers.';
  const effect = TRIGGER_EFFECTS[step % TRIGGER_EFFECTS.length]!;
  for (const side of SIDES) setTrigger(side, effect);
  return `Triggers: ${effect.type}`;
}
