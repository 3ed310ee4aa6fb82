import type { Pad } from '../../core/pad.js';
import { type Cause, followsSilence } from '../../core/report.js';
import { AXES, type AxisName, isButtonName, isCertain } from '../../vocabulary/controls.js';
import { restOf } from '../actions/readers.js';
import { type KeyboardMouseControl, type Way, WAYS } from '../keyboard/keyboard-mouse.js';
import type { ActionType, Control, PlainBinding } from './bindings.js';

const PUSHED = 0.6;
const LET_GO = 0.3;

/** An extra axis that stands this far out when nobody is pushing it rests at that end. */
const AT_AN_END = 0.8;

/** A released pedal stands right at its end, and a foot seldom holds it there. */
const AT_THE_VERY_END = 0.95;

/** An axis's guessed rest is overruled once it has stood this many milliseconds longer at the other end. */
const CLEAR_LEAD = 250;

/** How long each of a pad's extra axes has stood at each end. A pedal is released for most of the time. */
export class TimesAtEnds {
  readonly #pad: Pad;
  /** For each axis, at its low end and its high end. Undefined for an end that it has not reached. */
  readonly #times: (number | undefined)[] = [];
  readonly #ends: number[] = [];
  #notedAt = NaN;

  constructor(pad: Pad) {
    this.#pad = pad;
    this.note();
  }

  /** Call after each report. */
  note(): void {
    const { positions } = this.#pad;
    if (positions.length === AXES.length) return;
    const now = performance.now();
    for (let axis = AXES.length; axis < positions.length; axis++) {
      const [before = -1, position] = [this.#ends[axis], positions[axis]!];
      if (before !== -1) this.#times[before] = (this.#times[before] ?? 0) + now - this.#notedAt;
      this.#ends[axis] = Math.abs(position) >= AT_THE_VERY_END ? axis * 2 + Number(position > 0) : -1;
    }
    this.#notedAt = now;
  }

  /** `guess` is the end nearer to where the axis first stood, which is wrong if a foot was on it. */
  restOf(axis: number, guess: number): number {
    const timeAt = (end: number): number => this.#times[axis * 2 + Number(end > 0)] ?? -Infinity;
    return timeAt(-guess) > timeAt(guess) + CLEAR_LEAD ? -guess : guess;
  }
}

const DPAD_PAIRS = [
  ['dpadLeft', 'dpadRight'],
  ['dpadUp', 'dpadDown'],
] as const;

/** Waits for the next control to be pushed from its rest. What is held at the start, such as the button that asked, does not count. */
export class Capture {
  readonly #type: ActionType;
  /** The directions that a key each is asked for. */
  readonly #ways: readonly Way[];
  readonly #stale = new Map<Pad, Control[]>();
  readonly #times: ReadonlyMap<Pad, TimesAtEnds>;
  /** For each pad, where its axes rest. It stays as it is during the wait, unless the pad learns of one. */
  readonly #rests = new Map<Pad, number[]>();
  readonly #keys: string[] = [];

  /** An action that is an axis only by its bindings takes one key, as a button does. */
  constructor(times: ReadonlyMap<Pad, TimesAtEnds>, type: ActionType, isDeclared: boolean) {
    this.#times = times;
    this.#type = type;
    this.#ways = type === 'vector' ? WAYS : type === 'axis' && isDeclared ? ['left', 'right'] : [];
    for (const pad of times.keys()) this.#stale.set(pad, this.#controlsPast(LET_GO, pad));
  }

  /** The direction whose key is to come next, if the action has directions. */
  get nextWay(): Way | undefined {
    return this.#ways[this.#keys.length];
  }

  findOnKeyboardMouse(pressed: KeyboardMouseControl): PlainBinding | null {
    if (this.#ways.length === 0) return pressed;
    if ('key' in pressed && !this.#keys.includes(pressed.key)) this.#keys.push(pressed.key);
    if (this.nextWay) return null;
    const [first = '', second = '', left = '', right = ''] = this.#keys;
    return this.#type === 'axis'
      ? { pair: [{ key: first }, { key: second }] }
      : { keys: { up: first, down: second, left, right } };
  }

  /** The controls that have been pushed since the start. A pedal is the side of its axis that it moves toward. */
  pushedOn(pad: Pad, cause: Cause): Control[] {
    // A pedal that a pause sends to its rest was pushed by nobody.
    const isPlayers = !followsSilence(cause) && cause !== 'remap' && !pad.isNeutral;
    if (cause !== 'input') this.#rests.delete(pad);
    const stillHeld = this.#controlsPast(LET_GO, pad);
    const stale = stillHeld.filter((control) => !isPlayers || this.#stale.get(pad)?.includes(control));
    this.#stale.set(pad, stale);
    return this.#controlsPast(PUSHED, pad).filter((control) => !stale.includes(control));
  }

  isReleased(control: Control, pad: Pad): boolean {
    return !this.#controlsPast(LET_GO, pad).includes(control);
  }

  findAmong(fresh: readonly Control[], pad: Pad): PlainBinding | null {
    return fresh.map((control) => this.#sourceFor(control, pad)).find(Boolean) ?? null;
  }

  #restOf(pad: Pad, index: number): number {
    if (!this.#rests.has(pad)) this.#rests.set(pad, this.#findRests(pad));
    return this.#rests.get(pad)![index] ?? 0;
  }

  #findRests(pad: Pad): number[] {
    const times = this.#times.get(pad);
    times?.note();
    return pad.device.axisNames.map((name, index) => {
      const [{ rest, source }, position] = [restOf(pad, name), pad.positions[index]!];
      if (index < AXES.length || isCertain(source)) return rest;
      if (rest !== 0) return times?.restOf(index, rest) ?? rest;
      return Math.abs(position) >= AT_AN_END ? Math.sign(position) : 0;
    });
  }

  #controlsPast(level: number, pad: Pad): Control[] {
    const buttons = pad.device.buttonNames.filter((_, index) => pad.buttons[index]! >= level);
    const halves = pad.device.axisNames.flatMap((name, index): Control[] => {
      const rest = this.#restOf(pad, index);
      const travel = (pad.positions[index]! - rest) / (rest === 0 ? 1 : 2);
      return Math.abs(travel) >= level ? [`${name}${travel > 0 ? '+' : '-'}`] : [];
    });
    return [...buttons, ...halves];
  }

  #sourceFor(control: Control, pad: Pad): PlainBinding | null {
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
  #stickAround(index: number, pad: Pad): PlainBinding | null {
    let first = index;
    while (first > AXES.length && this.#restOf(pad, first - 1) === 0) first--;
    const at = index - ((index - first) % 2);
    const [x, y] = pad.device.axisNames.slice(at);
    return x && y && this.#restOf(pad, at + 1) === 0 ? { axes: { x, y } } : null;
  }
}
