import type { LibraryHandle, TypeObject } from 'koffi';
import { dirname, isAbsolute, join } from 'node:path';
import { tryTo } from '../../../portable/util/debug.js';
import { loadKoffi, openLibrary } from '../../ffi/koffi.js';
import { bindWindows, loadPinned } from '../../ffi/windows-library.js';
import { exists } from '../../system/permissions.js';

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
  guidResult: { data: Uint8Array };
}

/** Result first, then parameters. Names are SDL's without the prefix. */
type Signatures = Readonly<Record<string, readonly (keyof CTypes)[]>>;

const SIGNATURES = {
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
  JoystickGetDeviceGUID: ['guidResult', 'int'],
  JoystickGetDeviceVendor: ['uint16', 'int'],
  JoystickGetDeviceProduct: ['uint16', 'int'],
  JoystickGetDeviceType: ['int', 'int'],
  JoystickNameForIndex: ['str', 'int'],
  GameControllerMappingForDeviceIndex: ['pointer', 'int'],
  GameControllerMappingForGUID: ['pointer', 'guid'],
  GameControllerTypeForIndex: ['int', 'int'],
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
  GameControllerOpen: ['pointer', 'int'],
  GameControllerClose: ['void', 'pointer'],
  GameControllerGetNumTouchpads: ['int', 'pointer'],
  GameControllerHasSensor: ['int', 'pointer', 'int'],
  GameControllerSetSensorEnabled: ['int', 'pointer', 'int', 'int'],
  GameControllerGetSensorData: ['int', 'pointer', 'int', 'buffer', 'int'],
} as const satisfies Signatures;

const SINCE_2_24 = { JoystickPathForIndex: ['str', 'int'], JoystickGetFirmwareVersion: ['uint16', 'pointer'] } as const;

type Bound<Signature> = Signature extends readonly [infer Result extends keyof CTypes, ...infer Parameters]
  ? (...values: { [At in keyof Parameters]: CTypes[Parameters[At] & keyof CTypes] }) => CTypes[Result]
  : never;

type Functions<Table> = { readonly [Name in keyof Table]: Bound<Table[Name]> };

export interface Sdl extends Functions<typeof SIGNATURES & typeof SINCE_2_24> {
  readonly library: LibraryHandle;
  readonly version: string;
  /** As it was given to the loader, which may be a bare name. */
  readonly path: string;
  /** The address of SDL_SemPost. */
  readonly semPost: Pointer;
  /** Clears it too, because @kmamal/sdl would read one left behind as its own. */
  takeError(): string;
}

export const Subsystem = { JOYSTICK: 0x200, GAMECONTROLLER: 0x2000, SENSOR: 0x8000 } as const;

/** By the address of a function, since several paths can lead to one library. */
const loaded = new Map<Pointer, Sdl>();

/** What sdl2-compat loads by a bare name, which no system looks for in the folder of the library that asks. */
const BESIDE_COMPAT = ['libusb-1.0.dll', 'SDL3.dll', 'libSDL3.so.0'];

function loadLibrary(path: string): LibraryHandle {
  const neighbours = isAbsolute(path) ? BESIDE_COMPAT.map((file) => join(dirname(path), file)) : [];
  for (const neighbour of neighbours) if (exists(neighbour)) tryTo(`load ${neighbour}`, () => openLibrary(neighbour));
  // Most of what it links to is for video and sound, and is never called.
  if (process.platform !== 'win32') return openLibrary(path, { lazy: true });
  const library = loadPinned(path);
  // This pins XInput too, which SDL would unload as its joysticks stop.
  bindWindows('xinput1_4.dll', 'XInputGetState', []);
  return library;
}

export function loadSdl(path: string): Sdl {
  const library = loadLibrary(path);
  const address = library.symbol('SDL_GetVersion') as Pointer;
  if (!loaded.has(address)) loaded.set(address, bind(library, path));
  return loaded.get(address)!;
}

let koffiTypes: Partial<Record<keyof CTypes, TypeObject | string>> | undefined;

function bind(library: LibraryHandle, path: string): Sdl {
  const types = (koffiTypes ??= {
    pointer: 'void *',
    buffer: 'void *',
    guid: loadKoffi().struct({ low: 'uint64', high: 'uint64' }),
    // Deno 2.8 garbles the object that koffi makes of a struct. A union of one member is returned in the same way.
    guidResult: loadKoffi()['deno' in process.versions ? 'union' : 'struct']({ data: loadKoffi().array('uint8', 16) }),
  });
  const typeOf = (name: keyof CTypes): TypeObject | string => types[name] ?? name;
  const bindAll = <Table extends Signatures>(table: Table): Functions<Table> => {
    const functions: Record<string, unknown> = {};
    for (const name in table) {
      const signature = table[name]!.map(typeOf);
      functions[name] = library.func(`SDL_${name}`, signature[0]!, signature.slice(1));
    }
    return functions as Functions<Table>;
  };

  const numbers = new Uint8Array(3);
  bindAll({ GetVersion: ['void', 'buffer'] } as const).GetVersion(numbers);
  const [major, minor = 0, patch = 0] = numbers;
  const version = numbers.join('.');
  if (major !== 2 || (minor === 0 && patch < 18))
    throw new Error(`it is SDL ${version}, and 2.0.18 or a later 2.x is needed`);

  const functions = bindAll(SIGNATURES);
  return {
    ...functions,
    ...(minor < 24 ? { JoystickPathForIndex: () => null, JoystickGetFirmwareVersion: () => 0 } : bindAll(SINCE_2_24)),
    library,
    version,
    path,
    semPost: library.symbol('SDL_SemPost') as Pointer,
    takeError() {
      const message = functions.GetError() || 'SDL gave no cause';
      functions.ClearError();
      return message;
    },
  };
}
