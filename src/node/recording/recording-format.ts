import { isRecord } from '../../portable/util/arguments.js';

/** A recording is JSON lines: this header, then pad records that each have a `time` in milliseconds, then an `end`. */
export const RECORDING_HEADER = { format: 'gamepad-node-recording', version: 5 } as const;

/** What versions 2 to 5 added to a pad's details, as it reads for a recording that was made before. */
const ADDED_DETAILS = { extraAxes: [], isContinuous: false, extraRests: [], restSources: [], isCalibrated: false };

/** Turns a line of any earlier version into one of the present. It is checked afterwards. */
export function upgradeRecord({ isRestoring, ...line }: Record<string, unknown>): Record<string, unknown> {
  return {
    ...(line.type === 'connect' && { features: [], forces: [] }),
    ...line,
    ...(isRecord(line.details) && { details: { ...ADDED_DETAILS, ...line.details } }),
    // Version 3's name for it.
    ...(isRestoring === true && { after: 'silence' }),
  };
}
