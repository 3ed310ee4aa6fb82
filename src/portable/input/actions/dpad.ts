import type { Pad } from '../../core/pad.js';
import { Axis, Button, isPressed } from '../../vocabulary/controls.js';

export interface DpadRules {
  readonly stickAsDpad: boolean;
  readonly opposites: 'both' | 'neither' | 'first' | 'last';
}

const [UP, DOWN, LEFT, RIGHT, NONE] = [0, 1, 2, 3, -1];

const STICK_PRESS = 0.6;
const STICK_RELEASE = 0.45;
/** How much stronger the other axis must be to take over, so that a diagonal does not flicker. */
const STICK_TURN = 1.25;

/** A d-pad, or four keys, after the rules: up, down, left and right, each 0 or 1. */
export class Dpad {
  readonly held = new Uint8Array(4);
  readonly rules: DpadRules;
  readonly #raw = new Uint8Array(4);
  /** For each pair of opposites, the one pressed most recently. */
  readonly #latest = new Uint8Array(2);
  #stick = NONE;

  constructor(rules: DpadRules) {
    this.rules = rules;
  }

  read(pad: Pad): void {
    if (this.rules.stickAsDpad) this.#readStick(pad);
    for (let way = 0; way < 4; way++)
      this.setWay(way, isPressed(pad.buttons[Button.dpadUp + way]!) || this.#stick === way);
    this.resolve();
  }

  setWay(way: number, isDown: boolean): void {
    if (isDown && !this.#raw[way]) this.#latest[way >> 1] = way;
    this.#raw[way] = Number(isDown);
  }

  /** Brings `held` up to date. */
  resolve(): void {
    const { opposites } = this.rules;
    for (let way = 0; way < 4; way++) {
      const isLatest = this.#latest[way >> 1] === way;
      const wins = !this.#raw[way ^ 1] || opposites === 'both' || opposites === (isLatest ? 'last' : 'first');
      this.held[way] = wins ? this.#raw[way]! : 0;
    }
  }

  #readStick({ axes }: Pad): void {
    const x = axes[Axis.leftX]!;
    const y = axes[Axis.leftY]!;
    const way = this.#stick;
    const along = way === UP ? -y : way === DOWN ? y : way === LEFT ? -x : way === RIGHT ? x : 0;
    const strongest = Math.max(Math.abs(x), Math.abs(y));
    if (along >= STICK_RELEASE && along * STICK_TURN >= strongest) return;
    if (strongest < STICK_PRESS) this.#stick = NONE;
    else if (Math.abs(x) > Math.abs(y)) this.#stick = x < 0 ? LEFT : RIGHT;
    else this.#stick = y < 0 ? UP : DOWN;
  }
}
