import type { GamepadDescription } from '../../../portable/core/describe.js';
import type { MotionTracker } from '../../../portable/motion/tracker.js';
import type { ButtonName } from '../../../portable/vocabulary/controls.js';
import type { Gamepad } from '../../../portable/web/gamepad.js';
import type { StickStats } from './stick-stats.js';

export interface ShownPad {
  readonly gamepad: Gamepad;
  readonly description: GamepadDescription;
  /** Held, or tapped a moment ago. */
  readonly lit: ReadonlySet<ButtonName>;
  readonly sticks: readonly StickStats[];
  readonly reportRate: number;
  /** Only on the motion page. */
  readonly tracker?: MotionTracker;
}

/** Everything that a frame of the tester is drawn from. */
export interface TesterState {
  readonly driver: string;
  /** Where pads come from, if not from this machine. */
  readonly origin: 'demo' | 'replay' | 'remote' | null;
  readonly indices: readonly number[];
  readonly pad: ShownPad | null;
  readonly page: 'controller' | 'raw' | 'drift' | 'extras' | 'motion';
  readonly notice: string;
}
