import { aBoolean, anInteger, oneOf, satisfying } from '../checks/arguments.js';
import type { Cause } from '../core/report.js';
import { reportError } from '../listeners/report-error.js';
import {
  type Binding,
  type Control,
  controlList,
  isDirectional,
  isSameBinding,
  usesKeyboardMouse,
} from './bindings.js';
import { Capture } from './capture.js';
import type { KeyboardMouseControl, Way } from './keyboard-mouse/keyboard-mouse.js';
import type { PadView } from './pad-source.js';
import type { Roster } from './roster.js';

export interface RebindOptions {
  /** Listens to this player, and changes the binding for this player alone. */
  player?: number;
  /** Keeps the action's present bindings too. */
  add?: boolean;
  /** Listens to pads alone, or to the keyboard and mouse alone, and keeps the bindings of the other. */
  device?: 'gamepad' | 'keyboard';
  signal?: AbortSignal;
  /** Controls that end the wait with `null` and are not bound, such as `{ key: 'Escape' }`. */
  cancelOn?: readonly (Control | KeyboardMouseControl)[];
  /** A vector takes four keys. This is called before each, so that the game can ask for it. */
  onDirection?: (direction: Way) => void;
}

export const REBIND_OPTIONS = {
  player: anInteger(0),
  add: aBoolean,
  device: oneOf(['gamepad', 'keyboard']),
  signal: satisfying<AbortSignal>('an AbortSignal', (value) => value instanceof AbortSignal),
  cancelOn: controlList,
  onDirection: satisfying<(direction: Way) => void>('a function', (value) => typeof value === 'function'),
};

/** Gets the control with the action's new bindings, or nothing if the wait is cancelled. */
type Done = (result?: { binding: Binding; bindings: Binding[] }) => void;

/** One wait for a control to bind. */
export class Rebinding {
  readonly #options: RebindOptions;
  readonly #present: readonly Binding[];
  readonly #roster: Roster;
  readonly #capture: Capture;
  readonly #done: Done;

  constructor(present: readonly Binding[], roster: Roster, options: RebindOptions, done: Done) {
    this.#options = options;
    this.#present = present;
    this.#roster = roster;
    this.#capture = new Capture(
      roster.players.flatMap(({ pad }) => pad ?? []),
      present.some(isDirectional),
    );
    this.#done = done;
    options.signal?.addEventListener('abort', this.cancel);
  }

  readonly cancel = (): void => this.#finish(null);

  offerPad(pad: PadView, cause: Cause): void {
    const { device, player } = this.#options;
    const owner = this.#roster.ownerOf(pad);
    if (!owner || (player ?? owner.number) !== owner.number) return;
    const pushed = this.#capture.pushedOn(pad, cause);
    if (pushed.some(this.#cancels)) return this.cancel();
    const binding = device !== 'keyboard' && this.#capture.findAmong(pushed);
    if (binding) this.#finish(binding);
  }

  /** The keyboard is open to every player. */
  offerKeyboardMouse(pressed: KeyboardMouseControl): void {
    if (this.#cancels(pressed)) return this.cancel();
    const asked = this.#capture.nextWay;
    const binding = this.#options.device !== 'gamepad' && this.#capture.findOnKeyboardMouse(pressed);
    if (binding) this.#finish(binding);
    else if (this.#capture.nextWay !== asked) this.askForKey();
  }

  askForKey(): void {
    const { device, onDirection } = this.#options;
    const way = this.#capture.nextWay;
    try {
      if (way && device !== 'gamepad') onDirection?.(way);
    } catch (error) {
      reportError(error);
    }
  }

  readonly #cancels = (control: Control | KeyboardMouseControl): boolean =>
    this.#options.cancelOn?.some((other) => isSameBinding(other, control)) ?? false;

  #finish(binding: Binding | null): void {
    const { add, device, signal } = this.#options;
    signal?.removeEventListener('abort', this.cancel);
    if (!binding) return this.#done();
    const stays = (other: Binding): boolean =>
      add === true || (device !== undefined && usesKeyboardMouse(other) !== usesKeyboardMouse(binding));
    const kept = this.#present.filter((other) => stays(other) && !isSameBinding(other, binding));
    this.#done({ binding, bindings: [...kept, binding] });
  }
}
