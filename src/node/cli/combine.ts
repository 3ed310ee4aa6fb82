import type { CombinedGamepad } from '../../portable/combine/combination.js';
import { hubOf } from '../../portable/globals/installation.js';
import { matchesAny } from '../../portable/vocabulary/device-filter.js';
import type { GamepadManager } from '../manager/gamepad-manager.js';

/** Keeps all the pads, or those that match, combined as one, however many come. */
export function combineAll(manager: GamepadManager, overlap: boolean, filters?: readonly string[]): void {
  const hub = hubOf(manager, 'manager');
  let combined: CombinedGamepad | undefined;
  const indices = (): number[] =>
    hub.pads.flatMap(({ device, index }) => (!filters || matchesAny(filters, device.details) ? index : []));
  manager.on('gamepadconnected', () => {
    if (indices().length < 2) return;
    combined?.split();
    const all = indices();
    combined = all.length > 1 ? manager.combine(all, { overlap }) : undefined;
  });
}
