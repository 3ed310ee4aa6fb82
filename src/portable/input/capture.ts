import { type Cause, followsSilence } from '../core/report.js';
import { AXES, type AxisName, isButtonName } from '../vocabulary/controls.js';
import type { ActionType, Control, Source } from './bindings.js';
import { type KeyboardMouseControl, type Way, WAYS } from './keyboard-mouse/keyboard-mouse.js';
import type { PadView } from './pad-source.js';

const PUSHED = 0.6;
const LET_GO = 0.3;

/** An extra axis that stands this far out when nobody is pushing it rests at that end. */
const AT_AN_END = 0.8;

const DPAD_PAIRS = [
  ['dpadLeft', 'dpadRight'],
  ['dpadUp', 'dpadDown'],
] as const;

/** Waits for the next control to be pushed from its rest. What is held at the start, such as the button that asked, does not count. */
export class Capture {
  readonly #type: ActionType;
  /** The directions that a key each is asked for. */
  readonly #ways: readonly Way[];
  readonly #stale = new Map<PadView, Control[]>();
  /** Where the axes stood at the start, for a pad that does not say where they rest. */
  readonly #starts = new Map<PadView, Float64Array>();
  readonly #keys: string[] = [];

  /** An action that is an axis only by its bindings takes one key, as a button does. */
  constructor(pads: readonly PadView[], type: ActionType, isDeclared: boolean) {
    this.#type = type;
    this.#ways = type === 'vector' ? WAYS : type === 'axis' && isDeclared ? ['left', 'right'] : [];
    for (const pad of pads) {
      this.#starts.set(pad, pad.axes.slice());
      this.#stale.set(pad, this.#controlsPast(LET_GO, pad));
    }
  }

  /** The direction whose key is to come next, if the action has directions. */
  get nextWay(): Way | undefined {
    return this.#ways[this.#keys.length];
  }

  findOnKeyboardMouse(pressed: KeyboardMouseControl): Source | null {
    if (this.#ways.length === 0) return pressed;
    if ('key' in pressed && !this.#keys.includes(pressed.key)) this.#keys.push(pressed.key);
    if (this.nextWay) return null;
    const [first = '', second = '', left = '', right = ''] = this.#keys;
    return this.#type === 'axis'
      ? { pair: [{ key: first }, { key: second }] }
      : { keys: { up: first, down: second, left, right } };
  }

  /** The controls that have been pushed since the start. A pedal is the side of its axis that it moves toward. */
  pushedOn(pad: PadView, cause: Cause): Control[] {
    // A pedal that a pause sends to its rest was pushed by nobody.
    const isPlayers = !followsSilence(cause) && !pad.isNeutral;
    if (!this.#starts.has(pad) && isPlayers) this.#starts.set(pad, pad.axes.slice());
    const stillHeld = this.#controlsPast(LET_GO, pad);
    const stale = stillHeld.filter((control) => !isPlayers || this.#stale.get(pad)?.includes(control));
    this.#stale.set(pad, stale);
    return this.#controlsPast(PUSHED, pad).filter((control) => !stale.includes(control));
  }

  findAmong(fresh: readonly Control[], pad: PadView): Source | null {
    return fresh.map((control) => this.#sourceFor(control, pad)).find(Boolean) ?? null;
  }

  #restOf(pad: PadView, index: number): number {
    const start = index < AXES.length ? 0 : (this.#starts.get(pad)?.[index] ?? 0);
    return Math.sign(pad.device.rests?.[index] || (Math.abs(start) >= AT_AN_END ? start : 0));
  }

  #controlsPast(level: number, pad: PadView): Control[] {
    const buttons = pad.device.buttonNames.filter((_, index) => pad.buttons[index]! >= level);
    const halves = pad.device.axisNames.flatMap((name, index): Control[] => {
      const rest = this.#restOf(pad, index);
      const travel = (pad.axes[index]! - rest) / (rest === 0 ? 1 : 2);
      return Math.abs(travel) >= level ? [`${name}${travel > 0 ? '+' : '-'}`] : [];
    });
    return [...buttons, ...halves];
  }

  #sourceFor(control: Control, pad: PadView): Source | null {
    const type = this.#type;
    if (isButtonName(control)) {
      const pair = DPAD_PAIRS.find((ways) => ways.some((way) => way === control));
      return type === 'vector' ? (pair ? 'dpad' : null) : type === 'axis' && pair ? { pair } : control;
    }
    const name = control.slice(0, -1) as AxisName;
    const index = pad.device.axisNames.indexOf(name);
    const rest = this.#restOf(pad, index) as -1 | 0 | 1;
    if (type !== 'vector') return rest !== 0 ? { pedal: name, rest } : type === 'axis' ? name : control;
    return index < AXES.length
      ? { stick: index < 2 ? 'left' : 'right' }
      : rest === 0
        ? this.#stickAround(index, pad)
        : null;
  }

  /** Extra axes that rest in the middle and stand side by side are taken two at a time. */
  #stickAround(index: number, pad: PadView): Source | null {
    let first = index;
    while (first > AXES.length && this.#restOf(pad, first - 1) === 0) first--;
    const at = index - ((index - first) % 2);
    const [x, y] = pad.device.axisNames.slice(at);
    return x && y && this.#restOf(pad, at + 1) === 0 ? { axes: { x, y } } : null;
  }
}
