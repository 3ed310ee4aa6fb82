import { debugFailure } from '../../portable/checks/debug.js';
import { quote } from '../../portable/checks/text.js';
import type { Warn } from '../../portable/vocabulary/warning.js';

export type Refused = (cause: string) => void;

/** Warns of a device's first refusal only, since a game may ask again in every frame. */
export function warnOfFirstRefusal(name: string, warn: Warn, fix?: string): Refused {
  let hasWarned = false;
  return (cause) => {
    if (hasWarned) debugFailure(`rumble ${quote(name)}`, cause);
    else warn('RUMBLE_FAILED', `${quote(name)} refused to rumble: ${cause}.${fix ? ` ${fix}` : ''}`);
    hasWarned = true;
  };
}
