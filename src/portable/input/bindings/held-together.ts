import type { Pad } from '../../core/pad.js';
import type { KeyboardMouse, KeyboardMouseControl } from '../keyboard/keyboard-mouse.js';
import type { Control, Pressable } from './bindings.js';

/** Follows what is pushed for a chord, on the first pad that answers and on the keyboard and mouse. */
export class HeldTogether {
  pad: Pad | null = null;
  /** The most that were down at one time, in the order of their presses. */
  most: readonly Pressable[] = [];
  #held: readonly Pressable[] = [];

  get isLetGo(): boolean {
    return this.most.length > 0 && this.#held.length === 0;
  }

  /** `isReleased` is asked of the controls that were pushed before. A pause or an unplug releases nothing for the player. */
  followPad(
    pad: Pad,
    pushed: readonly Control[],
    isReleased: (control: Control) => boolean,
    isInterrupted: boolean,
  ): void {
    if (pad !== (this.pad ?? pad)) return;
    if (isInterrupted && this.pad) [this.pad, this.most, this.#held] = [null, [], []];
    if (pushed.length > 0) this.pad = pad;
    this.#held = this.#held.filter((it) => typeof it !== 'string' || !isReleased(it));
    this.#add(pushed.filter((control) => !this.#held.includes(control)));
  }

  /** A turn of the wheel is over at once. */
  followKeys(pressed: KeyboardMouseControl | null, { keys, buttons }: KeyboardMouse): void {
    if (pressed) this.#add([pressed]);
    const isDown = (it: KeyboardMouseControl): boolean =>
      'key' in it ? keys.has(it.key) : 'mouse' in it && buttons.has(it.mouse);
    this.#held = this.#held.filter((it) => typeof it === 'string' || isDown(it));
  }

  #add(pushed: readonly Pressable[]): void {
    this.#held = [...this.#held, ...pushed];
    if (this.#held.length > this.most.length) this.most = this.#held;
  }
}
