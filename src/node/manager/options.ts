import { aBoolean, anAbortSignal, aNumber, aString, oneOf, satisfying } from '../../portable/util/arguments.js';
import { type DeviceFilter, deviceFilters } from '../../portable/vocabulary/device-filter.js';
import { readVariable } from '../system/variables.js';
import { DRIVER_CHOICES, type DriverChoice } from './choose-driver.js';

export interface GamepadManagerOptions {
  /** By default `GAMEPAD_NODE_DRIVER`, or else `auto`. A driver that is asked for by name throws if it cannot start. */
  driver?: DriverChoice;
  /** Your own mappings: the text of an SDL or EmulationStation file. */
  mappings?: string;
  /** Devices to list even though they do not look like pads, or `ignore` matches them. */
  allow?: readonly DeviceFilter[];
  /** Devices to leave alone. */
  ignore?: readonly DeviceFilter[];
  /** By default a left and a right Joy-Con are one pad. With `apart`, each is a sideways pad of its own. */
  joyCons?: 'paired' | 'apart';
  /** Milliseconds between polls while there is an input listener. By default input wakes the process, or else 4. */
  pollInterval?: number;
  /** Milliseconds of silence after which a pad that normally reports without pause reads neutral. By default 500; `Infinity` is never. */
  silenceLimit?: number;
  /** False leaves saved calibrations out. By default they apply, unless `GAMEPAD_NODE_CALIBRATION` is `off`. */
  calibration?: boolean;
  /** Closes the manager when it aborts. */
  signal?: AbortSignal;
  /** Your own `@kmamal/sdl`, whose SDL then reads the pads. */
  sdl?: object | null;
}

const anSdlModule = satisfying<object | null>('the module @kmamal/sdl', (value) => typeof value === 'object');

/** The latest that was given, for `getSdl`. */
export let givenSdl: object | undefined;

function takeSdlOption(value: unknown, subject: string): object | undefined {
  const sdl = anSdlModule(value, subject) ?? undefined;
  givenSdl = sdl ?? givenSdl;
  return sdl;
}

export const MANAGER_OPTIONS = {
  driver: oneOf(DRIVER_CHOICES),
  mappings: aString,
  allow: deviceFilters,
  ignore: deviceFilters,
  joyCons: oneOf(['paired', 'apart']),
  pollInterval: aNumber(1, 1000),
  silenceLimit: satisfying<number>(
    'a number from 20 to 60000, or Infinity',
    (it) => typeof it === 'number' && it >= 20 && (it <= 60_000 || it === Infinity),
  ),
  calibration: aBoolean,
  signal: anAbortSignal,
  sdl: takeSdlOption,
};

export function calibrationFromEnvironment(): boolean {
  return oneOf(['on', 'off'])(readVariable('GAMEPAD_NODE_CALIBRATION') ?? 'on', 'GAMEPAD_NODE_CALIBRATION') === 'on';
}

export function driverFromEnvironment(): DriverChoice {
  return MANAGER_OPTIONS.driver(readVariable('GAMEPAD_NODE_DRIVER') ?? 'auto', 'GAMEPAD_NODE_DRIVER');
}
