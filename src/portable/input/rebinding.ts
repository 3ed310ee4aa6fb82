import { aBoolean, anInteger, oneOf, satisfying } from '../checks/arguments.js';
import { type Binding, isDirectional, isSameBinding, usesDesk } from './bindings.js';
import { Capture } from './capture.js';
import type { DeskControl } from './desk/desk.js';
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
}

export const REBIND_OPTIONS = {
  player: anInteger(0),
  add: aBoolean,
  device: oneOf(['gamepad', 'keyboard']),
  signal: satisfying<AbortSignal>('an AbortSignal', (value) => value instanceof AbortSignal),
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

  offerPad(pad: PadView): void {
    const { device, player } = this.#options;
    const owner = device !== 'keyboard' && this.#roster.ownerOf(pad);
    const binding = owner && (player ?? owner.number) === owner.number && this.#capture.find(pad);
    if (binding) this.#finish(binding);
  }

  /** The keyboard is open to every player. */
  offerDesk(pressed: DeskControl): void {
    const binding = this.#options.device !== 'gamepad' && this.#capture.findOnDesk(pressed);
    if (binding) this.#finish(binding);
  }

  #finish(binding: Binding | null): void {
    const { add, device, signal } = this.#options;
    signal?.removeEventListener('abort', this.cancel);
    if (!binding) return this.#done();
    const stays = (other: Binding): boolean =>
      add === true || (device !== undefined && usesDesk(other) !== usesDesk(binding));
    const kept = this.#present.filter((other) => stays(other) && !isSameBinding(other, binding));
    this.#done({ binding, bindings: [...kept, binding] });
  }
}
