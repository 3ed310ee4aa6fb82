import type { Pad, PadWatcher } from './pad.js';

/** What a watcher needs the hub to look out for by itself. */
export type Demand = 'nothing' | 'connections' | 'input';

/** Told of each change as it happens, perhaps from inside a driver's poll. The user's code goes through `hub.queue`. */
export interface Watcher extends PadWatcher {
  readonly demand: Demand;
  /** Whether a demand keeps the process alive. */
  readonly keepsAlive: boolean;
  /** For now it is not to be told of buttons and axes. It may change only with `demand`. */
  readonly ignoresControls?: boolean;
  /** `isFromStart`: it counts as one of the pads that the hub began with. */
  connected?(pad: Pad, isFromStart: boolean): void;
  disconnected?(pad: Pad): void;
  closed?(): void;
}
