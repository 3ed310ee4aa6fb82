import type { GamepadDescription } from './describe.js';

/** A `GamepadManager`, for code that also runs where there is none. Only a real one is accepted. */
export interface Manager {
  readonly driver: string;
  describe(index: number): GamepadDescription | null;
  close(): void;
}
