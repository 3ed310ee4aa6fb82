export type WarningCode =
  | 'NO_DRIVER'
  | 'NO_PERMISSION'
  | 'NO_HOTPLUG'
  | 'OPEN_FAILED'
  | 'RUMBLE_FAILED'
  | 'BAD_MAPPING'
  | 'BAD_DATABASE'
  | 'OPTION_IGNORED';

/** Something is wrong, but the program can run on. The message gives the cause and, where there is one, the fix. */
export interface GamepadWarning extends Error {
  readonly code: WarningCode;
}

export type Warn = (code: WarningCode, message: string) => void;
