import type { LibraryHandle } from 'koffi';
import { loadKoffi } from '../../system/koffi.js';

export type Pointer = bigint;

interface CTypes {
  void: void;
  int: number;
  int16: number;
  uint8: number;
  uint16: number;
  uint32: number;
  str: string | null;
  pointer: Pointer | null;
  buffer: ArrayBufferView;
  guid: { low: number | bigint; high: number | bigint };
}

/** Result first, then parameters. Names are SDL's without the prefix. */
const SIGNATURES = {
  GetVersion: ['void', 'buffer'],
  GetTicks: ['uint32'],
  GetError: ['str'],
  ClearError: ['void'],
  GetHint: ['str', 'str'],
  SetHintWithPriority: ['int', 'str', 'str', 'int'],
  InitSubSystem: ['int', 'uint32'],
  QuitSubSystem: ['void', 'uint32'],
  WasInit: ['uint32', 'uint32'],
  setenv: ['int', 'str', 'str', 'int'],
  free: ['void', 'pointer'],
  CreateSemaphore: ['pointer', 'uint32'],
  DestroySemaphore: ['void', 'pointer'],
  SemValue: ['uint32', 'pointer'],
  AddEventWatch: ['void', 'pointer', 'pointer'],
  DelEventWatch: ['void', 'pointer', 'pointer'],
  PeepEvents: ['int', 'buffer', 'int', 'int', 'uint32', 'uint32'],
  LockJoysticks: ['void'],
  UnlockJoysticks: ['void'],
  NumJoysticks: ['int'],
  JoystickUpdate: ['void'],
  JoystickGetDeviceInstanceID: ['int', 'int'],
  JoystickGetDeviceGUID: ['guid', 'int'],
  JoystickGetDeviceVendor: ['uint16', 'int'],
  JoystickGetDeviceProduct: ['uint16', 'int'],
  JoystickGetDeviceType: ['int', 'int'],
  JoystickNameForIndex: ['str', 'int'],
  JoystickPathForIndex: ['str', 'int'],
  JoystickOpen: ['pointer', 'int'],
  JoystickClose: ['void', 'pointer'],
  JoystickNumButtons: ['int', 'pointer'],
  JoystickNumAxes: ['int', 'pointer'],
  JoystickNumHats: ['int', 'pointer'],
  JoystickGetButton: ['uint8', 'pointer', 'int'],
  JoystickGetAxis: ['int16', 'pointer', 'int'],
  JoystickGetHat: ['uint8', 'pointer', 'int'],
  JoystickGetAxisInitialState: ['int', 'pointer', 'int', 'buffer'],
  JoystickCurrentPowerLevel: ['int', 'pointer'],
  JoystickHasRumble: ['int', 'pointer'],
  JoystickHasRumbleTriggers: ['int', 'pointer'],
  JoystickHasLED: ['int', 'pointer'],
  JoystickRumble: ['int', 'pointer', 'uint16', 'uint16', 'uint32'],
  JoystickRumbleTriggers: ['int', 'pointer', 'uint16', 'uint16', 'uint32'],
  JoystickSetLED: ['int', 'pointer', 'uint8', 'uint8', 'uint8'],
  JoystickSendEffect: ['int', 'pointer', 'buffer', 'int'],
  JoystickGetSerial: ['str', 'pointer'],
  JoystickSetPlayerIndex: ['void', 'pointer', 'int'],
  GameControllerMappingForDeviceIndex: ['pointer', 'int'],
  GameControllerMappingForGUID: ['pointer', 'guid'],
  GameControllerTypeForIndex: ['int', 'int'],
  GameControllerOpen: ['pointer', 'int'],
  GameControllerClose: ['void', 'pointer'],
  GameControllerGetNumTouchpads: ['int', 'pointer'],
  GameControllerHasSensor: ['int', 'pointer', 'int'],
  GameControllerSetSensorEnabled: ['int', 'pointer', 'int', 'int'],
  GameControllerGetSensorData: ['int', 'pointer', 'int', 'buffer', 'int'],
} as const satisfies Record<string, readonly (keyof CTypes)[]>;

type Bound<Signature> = Signature extends readonly [infer Result extends keyof CTypes, ...infer Parameters]
  ? (...values: { [At in keyof Parameters]: CTypes[Parameters[At] & keyof CTypes] }) => CTypes[Result]
  : never;

type SdlFunctions = { readonly [Name in keyof typeof SIGNATURES]: Bound<(typeof SIGNATURES)[Name]> };

export interface Sdl extends SdlFunctions {
  readonly version: string;
  /** As it was given to the loader, which may be a bare name. */
  readonly path: string;
  /** The address of SDL_SemPost. */
  readonly semPost: Pointer;
}

export const Subsystem = { JOYSTICK: 0x200, GAMECONTROLLER: 0x2000, SENSOR: 0x8000 } as const;

/** By the address of a function, since several paths can lead to one library. */
const loaded = new Map<Pointer, Sdl>();

export function loadSdl(path: string): Sdl {
  const library = loadKoffi().load(path);
  const address = library.symbol('SDL_GetVersion') as Pointer;
  if (!loaded.has(address)) loaded.set(address, bind(library, path));
  return loaded.get(address)!;
}

function bind(library: LibraryHandle, path: string): Sdl {
  const koffi = loadKoffi();
  const pointer = koffi.pointer('void');
  const koffiTypes = { pointer, buffer: pointer, guid: koffi.struct({ low: 'uint64', high: 'uint64' }) };
  const bindOne = (name: keyof typeof SIGNATURES): unknown => {
    const [result, ...parameters] = SIGNATURES[name].map((type) => koffiTypes[type as 'pointer'] ?? type);
    return library.func(`SDL_${name}`, result!, parameters);
  };

  const numbers = new Uint8Array(3);
  (bindOne('GetVersion') as Sdl['GetVersion'])(numbers);
  const [major, minor = 0, patch = 0] = numbers;
  const version = numbers.join('.');
  if (major !== 2 || (minor === 0 && patch < 18))
    throw new Error(`it is SDL ${version}, and 2.0.18 or a later 2.x is needed`);

  const functions = Object.keys(SIGNATURES).map((name) => [
    name,
    name === 'JoystickPathForIndex' && minor < 24 ? () => null : bindOne(name as keyof typeof SIGNATURES),
  ]);
  return {
    version,
    path,
    semPost: library.symbol('SDL_SemPost') as Pointer,
    ...(Object.fromEntries(functions) as SdlFunctions),
  };
}

/** Takes the error, because @kmamal/sdl would read one left behind as its own. */
export function takeError(sdl: Sdl): string {
  const message = sdl.GetError() || 'SDL gave no cause';
  sdl.ClearError();
  return message;
}
