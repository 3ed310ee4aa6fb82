import type { Functions, Sdl, Signatures } from './library.js';

/** Bound at the first joystick that SDL itself reads, which an evdev pad is not. */
const SIGNATURES = {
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

export type JoystickSdl = Sdl & Functions<typeof SIGNATURES>;

const bound = new Map<Sdl, JoystickSdl>();

export function withJoystickFunctions(sdl: Sdl): JoystickSdl {
  if (!bound.has(sdl)) bound.set(sdl, { ...sdl, ...sdl.bindAll(SIGNATURES) });
  return bound.get(sdl)!;
}
