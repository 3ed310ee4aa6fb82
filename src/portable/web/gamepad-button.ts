import { isPressed } from '../vocabulary/controls.js';
import { INTERNAL, requireInternal, shapeAsInterface, STATE } from './internal.js';

export class GamepadButton {
  /** @internal */
  declare readonly [STATE]: { readonly value: number };

  /** @internal */
  constructor(key: typeof INTERNAL, source: { readonly value: number }) {
    requireInternal(key);
    this[STATE] = source;
  }

  get pressed(): boolean {
    return isPressed(this[STATE].value);
  }

  get touched(): boolean {
    return this[STATE].value > 0;
  }

  /** From 0 to 1. */
  get value(): number {
    return this[STATE].value;
  }
}

shapeAsInterface(GamepadButton, 'GamepadButton');

export function createButton(source: { readonly value: number }): GamepadButton {
  return Object.freeze(new GamepadButton(INTERNAL, Object.freeze(source)));
}

const RELEASED = createButton({ value: 0 });
const FULLY_PRESSED = createButton({ value: 1 });

/** Snapshots never change, so they share the two buttons that nearly every control is. */
export function buttonSnapshot(value: number): GamepadButton {
  return value === 0 ? RELEASED : value === 1 ? FULLY_PRESSED : createButton({ value });
}
