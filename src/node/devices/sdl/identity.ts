import { lineOf } from '../../../portable/hid/protocols.js';
import { findModel } from '../../../portable/models.js';
import { parseGuid } from '../../../portable/vocabulary/guid.js';
import type { Family, Kind } from '../../../portable/vocabulary/hardware.js';
import { loadKoffi } from '../../ffi/koffi.js';
import type { DeviceIdentity } from '../driver.js';
import { familyOf, type Named } from '../naming.js';
import type { Pointer, Sdl } from './library.js';

/** By SDL_GameControllerType. */
const FAMILY_OF_TYPE: Partial<Record<number, Family>> = {
  1: 'xbox',
  2: 'xbox',
  3: 'playstation',
  4: 'playstation',
  5: 'nintendo',
  7: 'playstation',
  11: 'nintendo',
  12: 'nintendo',
  13: 'nintendo',
};

/** By SDL_JoystickType. It says "game controller" of anything that has a mapping. */
const KIND_OF_TYPE: Partial<Record<number, Kind>> = {
  2: 'wheel',
  3: 'arcade stick',
  4: 'flight stick',
  5: 'dance mat',
  6: 'guitar',
  7: 'drums',
  8: 'arcade stick',
  9: 'throttle',
};

/** What SDL makes of the word "default" when it reads it as hex. */
const DEFAULT_LINE_GUID = { low: 0xfade, high: 0 };

const knownTypes = new Map<string, number>();

/** The SDL_GameControllerType. It is asked for once a model, because SDL 2.32 leaks a mapping line with each answer. */
export function controllerType(sdl: Sdl, deviceIndex: number, { guid, name }: { guid: string; name: string }): number {
  if (!knownTypes.has(guid + name)) knownTypes.set(guid + name, sdl.GameControllerTypeForIndex(deviceIndex));
  return knownTypes.get(guid + name)!;
}

export function readIdentity(sdl: Sdl, deviceIndex: number): DeviceIdentity {
  const guid = Buffer.from(sdl.JoystickGetDeviceGUID(deviceIndex).data).toString('hex');
  const name = sdl.JoystickNameForIndex(deviceIndex)?.trim() || 'Unknown controller';
  const named = {
    name,
    vendorId: sdl.JoystickGetDeviceVendor(deviceIndex),
    productId: sdl.JoystickGetDeviceProduct(deviceIndex),
  };
  return {
    ...named,
    guid,
    family: FAMILY_OF_TYPE[controllerType(sdl, deviceIndex, { guid, name })] ?? familyOf(named),
    kind: KIND_OF_TYPE[sdl.JoystickGetDeviceType(deviceIndex)],
    builtInMapping: withCButtonsAsStick(readMapping(sdl, deviceIndex), guid, named),
    evdev: null,
  };
}

/** SDL's own driver gives the N64 pad's C buttons the names of the bits that they come in. Its d-pad's numbers differ by version. */
function withCButtonsAsStick(line: string | null, guid: string, named: Named): string | null {
  const model = findModel(named);
  if (!line || model?.protocol !== 'n64' || parseGuid(guid).driver !== 'h') return line;
  const fieldsOf = (text: string, isKept: boolean): string[] =>
    text.split(',').filter((field) => /^(dp|misc)/.test(field) === isKept);
  return [...fieldsOf(lineOf(model), false), ...fieldsOf(line, true)].join();
}

/** SDL answers with its `default` line for any device at all, which says nothing of this one. */
function readMapping(sdl: Sdl, deviceIndex: number): string | null {
  const line = takeText(sdl, sdl.GameControllerMappingForDeviceIndex(deviceIndex));
  const fallback = line && takeText(sdl, sdl.GameControllerMappingForGUID(DEFAULT_LINE_GUID));
  const content = (text: string): string => text.replace(/^\w+,|,?(platform:[^,]*,?)?$/g, '');
  return fallback && content(fallback) === content(line) ? null : line;
}

function takeText(sdl: Sdl, pointer: Pointer | null): string | null {
  if (!pointer) return null;
  const text = loadKoffi().decode.string(pointer);
  sdl.free(pointer);
  return text;
}
