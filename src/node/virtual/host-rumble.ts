import type { Device } from '../../portable/core/device.js';
import { MOTORS_OFF } from '../../portable/vocabulary/hardware.js';
import type { Effect } from '../../portable/web/gamepad-haptic-actuator.js';

/** Plays what another program's driver asked for, so that it comes out as the pad's `rumble` event. */
export function playForHost({ parts }: Device, asked: Partial<Effect>): void {
  const effect = { type: 'dual-rumble' as const, ...MOTORS_OFF, startDelay: 0, duration: Infinity, ...asked };
  if (effect.strongMagnitude + effect.weakMagnitude === 0) parts.haptics!.stop();
  else parts.haptics!.play(effect, () => {});
}
