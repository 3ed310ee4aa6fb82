import { aBoolean, anAbortSignal, anInteger, oneOf, satisfying } from '../checks/arguments.js';
import type { Cause } from '../core/report.js';
import { reportError } from '../listeners/report-error.js';
import type { BindingStore } from './binding-store.js';
import {
  type ActionType,
  type Binding,
  type Control,
  controlList,
  isSameBinding,
  type Source,
  sourceOf,
  usesKeyboardMouse,
} from './bindings.js';
import { Capture } from './capture.js';
import { type Conflict, conflictsOf } from './conflicts.js';
import type { KeyboardMouseControl, Way } from './keyboard-mouse/keyboard-mouse.js';
import { type ActionSpec, actionTypeOf } from './options.js';
import type { PadView } from './pad-source.js';
import type { Roster } from './roster.js';

/** `swap` gives the other action the control that this one had, and `refuse` resolves with `null`. */
export type ConflictRule = (typeof CONFLICT_RULES)[number];
const CONFLICT_RULES = ['allow', 'swap', 'refuse'] as const;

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
  /** What happens if another action of the same context has the control. By default `allow`. A function picks for each case. */
  onConflict?: ConflictRule | ((conflicts: readonly Conflict[]) => ConflictRule);
  /** A vector takes four keys, and a declared axis two. This is called before each, so that the game can ask for it. */
  onDirection?: (direction: Way) => void;
}

export const REBIND_OPTIONS = {
  player: anInteger(0),
  add: aBoolean,
  device: oneOf(['gamepad', 'keyboard']),
  signal: anAbortSignal,
  cancelOn: controlList,
  onConflict: (value: unknown, subject: string): RebindOptions['onConflict'] =>
    typeof value === 'function' ? (value as () => ConflictRule) : oneOf(CONFLICT_RULES)(value, subject),
  onDirection: satisfying<(direction: Way) => void>('a function', (value) => typeof value === 'function'),
};

/** What a rebinding works on. */
export interface Rebindable {
  readonly specs: readonly ActionSpec[];
  readonly store: BindingStore;
  readonly roster: Roster;
}

/** One wait for a control to bind. */
export class Rebinding {
  readonly options: RebindOptions;
  readonly #spec: ActionSpec;
  readonly #all: Rebindable;
  readonly #capture: Capture;
  readonly #done: (binding: Binding | null) => void;

  /** `done` gets the new binding once it is in the store, or null. */
  constructor(spec: ActionSpec, all: Rebindable, options: RebindOptions, done: (binding: Binding | null) => void) {
    this.options = options;
    this.#spec = spec;
    this.#all = all;
    const pads = all.roster.players.flatMap(({ pad }) => pad ?? []);
    this.#capture = new Capture(pads, this.#typeOf(spec), spec.type !== undefined);
    this.#done = done;
    options.signal?.addEventListener('abort', this.cancel);
  }

  readonly cancel = (): void => this.#finish(null);

  offerPad(pad: PadView, cause: Cause): void {
    const { device, player } = this.options;
    const owner = this.#all.roster.ownerOf(pad);
    if (!owner || (player ?? owner.number) !== owner.number) return;
    const pushed = this.#capture.pushedOn(pad, cause);
    if (pushed.some(this.#cancels)) return this.cancel();
    const binding = device !== 'keyboard' && this.#capture.findAmong(pushed, pad);
    if (binding) this.#finish(binding);
  }

  offerKeyboardMouse(pressed: KeyboardMouseControl): void {
    if (this.#cancels(pressed)) return this.cancel();
    const asked = this.#capture.nextWay;
    const binding = this.options.device !== 'gamepad' && this.#capture.findOnKeyboardMouse(pressed);
    if (binding) this.#finish(binding);
    else if (this.#capture.nextWay !== asked) this.askForKey();
  }

  askForKey(): void {
    const { device, onDirection } = this.options;
    const way = this.#capture.nextWay;
    try {
      if (way && device !== 'gamepad') onDirection?.(way);
    } catch (error) {
      reportError(error);
    }
  }

  readonly #cancels = (control: Control | KeyboardMouseControl): boolean =>
    this.options.cancelOn?.some((other) => isSameBinding(other, control)) ?? false;

  #typeOf(spec: ActionSpec): ActionType {
    return actionTypeOf(spec, this.#all.store.get(spec.name, this.options.player));
  }

  #finish(source: Source | null): void {
    this.options.signal?.removeEventListener('abort', this.cancel);
    this.#done(source && this.#bind(source) ? structuredClone(source) : null);
  }

  /** Returns false if a conflict refuses it. */
  #bind(source: Source): boolean {
    const [{ add, device, player }, { specs, store }, spec] = [this.options, this.#all, this.#spec];
    const conflicts = conflictsOf(spec, source, specs, store, player);
    const rule = conflicts.length > 0 ? this.#ruleFor(conflicts) : 'allow';
    if (rule === 'refuse') return false;
    const present = store.get(spec.name, player);
    const isOnSameDevice = (other: Binding): boolean => usesKeyboardMouse(other) === usesKeyboardMouse(source);
    const others = present.filter((other) => !isSameBinding(other, source));
    const kept = others.filter((other) => add === true || (device !== undefined && !isOnSameDevice(other)));
    const freed = others.find((other) => !kept.includes(other) && isOnSameDevice(other));
    if (rule === 'swap') for (const conflict of conflicts) this.#swap(conflict, freed);
    store.set(spec.name, player, [...kept, present.find((own) => isSameBinding(own, source)) ?? source]);
    return true;
  }

  /** The other action takes the freed control only if it can use that kind. */
  #swap({ actions: [, name], bindings: [, taken] }: Conflict, freed: Binding | undefined): void {
    const [{ specs, store }, { player }] = [this.#all, this.options];
    const fits = this.#typeOf(specs.find((spec) => spec.name === name)!) === this.#typeOf(this.#spec);
    const theirs = store.get(name, player);
    const given: Binding[] = freed && fits && !theirs.some((it) => isSameBinding(it, freed)) ? [sourceOf(freed)] : [];
    store.set(
      name,
      player,
      theirs.flatMap((it) => (isSameBinding(it, taken) ? given : [it])),
    );
  }

  #ruleFor(conflicts: readonly Conflict[]): ConflictRule {
    const { onConflict = 'allow' } = this.options;
    try {
      return typeof onConflict === 'string'
        ? onConflict
        : oneOf(CONFLICT_RULES)(onConflict(conflicts), "onConflict's result");
    } catch (error) {
      reportError(error);
      return 'refuse';
    }
  }
}
