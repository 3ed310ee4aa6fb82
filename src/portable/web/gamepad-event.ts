import { invalid } from '../util/arguments.js';
import { Gamepad, type NarrowableGamepad } from './gamepad.js';
import { shapeAsInterface } from './internal.js';

export type ConnectionEventType = 'gamepadconnected' | 'gamepaddisconnected';

export const CONNECTION_EVENTS: readonly ConnectionEventType[] = ['gamepadconnected', 'gamepaddisconnected'];

export interface GamepadEventInit {
  bubbles?: boolean;
  cancelable?: boolean;
  composed?: boolean;
  gamepad?: Gamepad | null;
}

export class GamepadEvent extends Event {
  readonly #gamepad: Gamepad | null;

  constructor(type: string, eventInitDict: GamepadEventInit | null = {}) {
    if (arguments.length === 0) throw new TypeError('GamepadEvent: the type argument is required');
    super(type, eventInitDict ?? {});
    const gamepad = eventInitDict?.gamepad ?? null;
    if (gamepad !== null && !(gamepad instanceof Gamepad)) throw invalid('GamepadEvent: gamepad', 'a Gamepad', gamepad);
    this.#gamepad = gamepad;
  }

  /** The pad's live object. As in the IDL, it is typed for the events that the library sends, which always have one. */
  get gamepad(): NarrowableGamepad {
    return this.#gamepad!;
  }
}

shapeAsInterface(GamepadEvent, 'GamepadEvent', 1);
