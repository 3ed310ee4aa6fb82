export type RawKind = 'button' | 'axis' | 'hat';

/** A device's controls before any mapping, by kind and then by number. */
export interface RawState {
  /** 0 or 1. */
  readonly button: Int32Array;
  /** -32768 to 32767, or `UNREPORTED`. */
  readonly axis: Int32Array;
  /** Bits of `Hat`. */
  readonly hat: Int32Array;
}

export function createRawState(buttons: number, axes: number, hats: number): RawState {
  return { button: new Int32Array(buttons), axis: new Int32Array(axes), hat: new Int32Array(hats) };
}

/** An axis that the device has not reported yet. Zero would not do: for a trigger it means half pulled. */
export const UNREPORTED = 0x10000;

export const Hat = { up: 1, right: 2, down: 4, left: 8 } as const;

/** From -1 to 1, exact at both ends and the centre. */
export function normalizeAxis(value: number): number {
  if (value === UNREPORTED) return 0;
  return value / (value < 0 ? 32768 : 32767);
}

/** From one number of a control to another, in the notation of mapping lines, such as `a2` to `a3`. */
export type Renumbering = Readonly<Partial<Record<string, string>>>;

/** `inputs` are all that the line names. */
export type RenumberingFor = (line: { guid: string; inputs: string[]; isUsers: boolean }) => Renumbering | null;
