import type { Touch } from '../vocabulary/hardware.js';
import type { GamepadButton } from './gamepad-button.js';
import type { GamepadHapticActuator } from './gamepad-haptic-actuator.js';
import { IDENTITY, INTERNAL, requireInternal, shapeAsInterface, STATE } from './internal.js';

export interface GamepadTouch {
  readonly touchId: number;
  readonly surfaceId: number;
  /** `x` and `y` run from -1 (left, top) to 1. */
  readonly position: { readonly x: number; readonly y: number; readonly z: number; readonly w: number };
  readonly surfaceDimensions: null;
}

/** What stays the same for the life of a pad. */
export interface GamepadIdentity {
  readonly id: string;
  readonly guid: string;
  readonly index: number;
  readonly mapping: 'standard';
  readonly vibrationActuator: GamepadHapticActuator | null;
  readonly hapticActuators: readonly GamepadHapticActuator[];
}

/** Plain values make a snapshot; getters make a live object. */
export interface GamepadState {
  readonly connected: boolean;
  readonly timestamp: number;
  readonly axes: readonly number[];
  readonly buttons: readonly GamepadButton[];
  readonly touches: readonly GamepadTouch[];
}

export class Gamepad {
  /** @internal */
  declare readonly [IDENTITY]: GamepadIdentity;
  /** @internal */
  declare readonly [STATE]: GamepadState;

  /** @internal */
  constructor(key: typeof INTERNAL, identity: GamepadIdentity, state: GamepadState) {
    requireInternal(key);
    this[IDENTITY] = identity;
    this[STATE] = state;
  }

  get id(): string {
    return this[IDENTITY].id;
  }

  get index(): number {
    return this[IDENTITY].index;
  }

  get connected(): boolean {
    return this[STATE].connected;
  }

  /** When the state last changed, on the `performance.now()` clock. */
  get timestamp(): number {
    return this[STATE].timestamp;
  }

  get mapping(): 'standard' {
    return this[IDENTITY].mapping;
  }

  get axes(): readonly number[] {
    return this[STATE].axes;
  }

  get buttons(): readonly GamepadButton[] {
    return this[STATE].buttons;
  }

  get touches(): readonly GamepadTouch[] {
    return this[STATE].touches;
  }

  /** Null where the pad has no motor. */
  get vibrationActuator(): GamepadHapticActuator | null {
    return this[IDENTITY].vibrationActuator;
  }

  /** SDL's id for the pad's model, as in `describe()`. Browsers have none. */
  get guid(): string {
    return this[IDENTITY].guid;
  }

  /** Firefox's way to the same actuator. */
  get hapticActuators(): readonly GamepadHapticActuator[] {
    return this[IDENTITY].hapticActuators;
  }
}

shapeAsInterface(Gamepad, 'Gamepad');

/**
 * The DOM's types say that every pad has a motor. As a union, a pad of ours passes for the DOM's once its
 * `vibrationActuator` has been checked, and still cannot be rumbled before.
 */
export type NarrowableGamepad = Gamepad &
  ({ readonly vibrationActuator: GamepadHapticActuator } | { readonly vibrationActuator: null });

export function createGamepad(identity: GamepadIdentity, state: GamepadState): Gamepad {
  return Object.freeze(new Gamepad(INTERNAL, identity, state));
}

export function createTouch({ id, surface, x, y }: Touch): GamepadTouch {
  const position = Object.freeze({ x, y, z: 0, w: 1 });
  return Object.freeze({ touchId: id, surfaceId: surface, position, surfaceDimensions: null });
}
