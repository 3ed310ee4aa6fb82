/** What SDL would say of a device, for backends that have only its ids and the name that the system gives it. */
import { existsSync, readFileSync } from 'node:fs';
import { debug } from '../../portable/checks/debug.js';
import { nameAndId, usbId } from '../../portable/checks/text.js';
import type { Connection, Family } from '../../portable/vocabulary/hardware.js';

interface Named {
  readonly name: string;
  readonly vendorId: number;
  readonly productId: number;
}

/** The makers' own pads, under the names that SDL gives them. */
const MODELS: readonly (readonly [name: string | null, family: Family, ids: string])[] = [
  ['Xbox 360 Controller', 'xbox', '045e:028e 045e:028f'],
  ['Xbox 360 Wireless Controller', 'xbox', '045e:0291 045e:02a1 045e:0719'],
  ['Xbox One Controller', 'xbox', '045e:02d1 045e:02dd'],
  ['Xbox One S Controller', 'xbox', '045e:02e0 045e:02ea 045e:02fd'],
  ['Xbox One Elite Controller', 'xbox', '045e:02e3'],
  ['Xbox One Elite 2 Controller', 'xbox', '045e:0b00 045e:0b05 045e:0b22'],
  ['Xbox Series X Controller', 'xbox', '045e:0b12 045e:0b13'],
  ['Xbox Wireless Controller', 'xbox', '045e:0b20'],
  [null, 'playstation', '054c:0268 054c:0ce6 054c:0df2'],
  ['PS4 Controller', 'playstation', '054c:05c4 054c:09cc 054c:0ba0'],
  [null, 'nintendo', '057e:2008 057e:2009 057e:200e'],
];

function modelOf(device: Named): (typeof MODELS)[number] | undefined {
  const id = usbId(device);
  return MODELS.find(([, , ids]) => ids.includes(id));
}

export function familyOf(device: Named): Family | null {
  const name = device.name.toLowerCase();
  const has = (part: string): boolean => name.includes(part);
  if (has('xbox') || has('x-box')) return 'xbox';
  if (has('playstation') || has('play station') || (has('ps') && /\bps[345]\b/.test(name))) return 'playstation';
  return modelOf(device)?.[1] ?? (name.endsWith('nintendo switch') ? 'nintendo' : null);
}

/** Linux joins the maker's name and the product's, which often starts with the maker's again. */
function tidy(name: string): string {
  return name
    .trim()
    .replace(/ +/g, ' ')
    .replace(/^Unknown /i, '')
    .replace(/^(.+) (?=\1[ -])/i, '');
}

export function displayName(device: Named): string {
  return modelOf(device)?.[0] ?? (tidy(device.name) || 'Unknown controller');
}

/** Windows names a device after its bus: by Bluetooth's HID service, classic or low energy, or by its USB ids. */
export function connectionOfPath(path: string): Connection | null {
  if (/\{0000(1124|1812)-0000-1000-8000-00805f9b34fb\}/i.test(path)) return 'bluetooth';
  return /hid#vid_/i.test(path) ? 'usb' : null;
}

export const DUALSENSE_IDS = /^054c:(0ce6|0df2)$/;

export const STEAM_VIRTUAL_PAD = '28de:11ff';

/** Null if the environment does not say. */
export function isSteamPadWanted(): boolean | null {
  const hint = process.env.SDL_GAMECONTROLLER_ALLOW_STEAM_VIRTUAL_GAMEPAD;
  return hint ? !['0', 'false'].includes(hint.toLowerCase()) : null;
}

function isListedAsIgnored({ vendorId, productId }: Named): boolean {
  const read = (hint: string): string =>
    hint.startsWith('@') && existsSync(hint.slice(1)) ? readFileSync(hint.slice(1), 'utf8') : hint;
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
