/** The variables by which SDL, and so Steam, hides devices. */
import { readFileSync } from 'node:fs';
import { debug } from '../../portable/util/debug.js';
import { nameAndId, usbId } from '../../portable/util/text.js';
import { exists } from '../system/permissions.js';
import type { Found } from './backend.js';
import type { Named } from './naming.js';

export const STEAM_VIRTUAL_PAD = '28de:11ff';

/** Null if the environment does not say. */
export function isSteamPadWanted(): boolean | null {
  const hint = process.env.SDL_GAMECONTROLLER_ALLOW_STEAM_VIRTUAL_GAMEPAD;
  return hint ? !['0', 'false'].includes(hint.toLowerCase()) : null;
}

function isListedAsIgnored({ vendorId, productId }: Named): boolean {
  const read = (hint: string): string =>
    hint.startsWith('@') && exists(hint.slice(1)) ? readFileSync(hint.slice(1), 'utf8') : hint;
  const lists = (hint: string): boolean =>
    [...read(hint).matchAll(/(0x[\da-f]+)\W+(0x[\da-f]+)/gi)].some(
      ([, vendor, product]) => Number(vendor) === vendorId && Number(product) === productId,
    );
  const { SDL_GAMECONTROLLER_IGNORE_DEVICES: ignored, SDL_GAMECONTROLLER_IGNORE_DEVICES_EXCEPT: only } = process.env;
  if (usbId({ vendorId, productId }) === STEAM_VIRTUAL_PAD)
    return !(isSteamPadWanted() ?? (only || !lists(ignored ?? '')));
  return only ? !lists(only) : ignored !== undefined && lists(ignored);
}

/** Steam sets SDL's variables so that a game sees its virtual pad in place of the real one. Every driver obeys them. */
export function isIgnoredByEnvironment(device: Named): boolean {
  const isIgnored = isListedAsIgnored(device);
  if (isIgnored)
    debug(`passed over ${nameAndId(device)}: a variable such as SDL_GAMECONTROLLER_IGNORE_DEVICES hides it`);
  return isIgnored;
}

export function unlessIgnored(found: Found | null): Found | null {
  return found && !isIgnoredByEnvironment(found.identity) ? found : null;
}
