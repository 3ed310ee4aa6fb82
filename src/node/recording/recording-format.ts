/** A recording is JSON lines: this header, then pad records that each have a `time` in milliseconds, then an `end`. */
export const RECORDING_HEADER = { format: 'gamepad-node-recording', version: 4 } as const;
