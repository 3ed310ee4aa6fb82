/** `confirm` and `cancel` are the buttons that a pad's own console has for those. */
import type { Pad } from '../../core/pad.js';
import { goesByLetters } from '../../models.js';

export type MenuButton = 'confirm' | 'cancel';

export const isMenuButton = (name: unknown): name is MenuButton => name === 'confirm' || name === 'cancel';

/** The face button for a menu button, and any other name as it is. */
export function placeOn<Name>(pad: Pad | null, name: Name | MenuButton): Name | 'south' | 'east' {
  if (!isMenuButton(name)) return name;
  const details = pad?.device.details;
  const confirmsWithEast = details?.family === 'nintendo' && !goesByLetters(details);
  return (name === 'confirm') === confirmsWithEast ? 'east' : 'south';
}
