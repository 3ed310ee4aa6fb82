export class Reading {
  x = 0;
  y = 0;
  /** Signed for a whole axis; otherwise from 0 to 1. */
  value = 0;
  /** It rests on a key that may have been let go. Only keys' readers set it, so clear it before reading. */
  isPresumed = false;
}

export type Reader = (into: Reading) => void;
