import { debug } from '../util/debug.js';

export type WarningCode =
  | 'NO_DRIVER'
  | 'NO_PERMISSION'
  | 'NO_HOTPLUG'
  | 'OPEN_FAILED'
  | 'NEEDS_SDL'
  | 'RUMBLE_FAILED'
  | 'BAD_MAPPING'
  | 'BAD_DATABASE'
  | 'BAD_CALIBRATION'
  | 'LINK_REFUSED'
  | 'PAD_SILENT'
  | 'OPTION_IGNORED';

/** Something is wrong, but the program can run on. The message gives the cause and, where there is one, the fix. */
export interface GamepadWarning extends Error {
  readonly code: WarningCode;
}

export type Warn = (code: WarningCode, message: string) => void;

export function createWarning(code: WarningCode, message: string): GamepadWarning {
  debug(`warning ${code}: ${message}`);
  return Object.assign(new Error(message), { name: 'GamepadWarning', code });
}

/** For a warning that nobody listens for. */
export function printWarning(warning: GamepadWarning): void {
  const { process } = globalThis as { process?: { emitWarning?(warning: Error): void } };
  if (process?.emitWarning) process.emitWarning(warning);
  else console.warn(warning.message);
}
