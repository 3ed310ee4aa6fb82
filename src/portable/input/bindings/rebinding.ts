import type { Pad } from '../../core/pad.js';
import type { Cause } from '../../core/report.js';
import { aBoolean, anAbortSignal, anInteger, oneOf, satisfying } from '../../util/arguments.js';
import { reportError } from '../../util/debug.js';
import { type ActionSpec, actionTypeOf } from '../actions/options.js';
import type { KeyboardMouse, KeyboardMouseControl, Way } from '../keyboard/keyboard-mouse.js';
import type { Roster } from '../players/roster.js';
import type { BindingStore } from './binding-store.js';
import {
  type ActionType,
  type Binding,
  type Control,
  controlList,
  isSameBinding,
  parseBinding,
  type ParsedBinding,
  type PlainBinding,
  usesKeyboardMouse,
} from './bindings.js';
import { deviceOf } from './bound-device.js';
import { Capture, TimesAtEnds } from './capture.js';
import { type Conflict, conflictsOf, type ParsedConflict, writeConflict } from './conflicts.js';
import { HeldTogether } from './held-together.js';
import { placeOn } from './menu-buttons.js';

/** `swap` gives the other action the control that this one had, and `refuse` resolves with `null`. */
export type ConflictRule = (typeof CONFLICT_RULES)[number];
const CONFLICT_RULES = ['allow', 'swap', 'refuse'] as const;

export interface RebindOptions {
  /** Listens to this player, and changes the binding for this player alone. */
  player?: number;
  /** Keeps all of the action's present bindings. By default those of the kind of device that answers are replaced. */
  add?: boolean;
  /** Listens to pads alone, or to the keyboard and mouse alone. */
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

type WaitOptions = Omit<RebindOptions, 'cancelOn'> & { readonly cancelOn?: readonly ParsedBinding[] };

/** One wait for a control to bind. */
interface Wait extends WaitOptions {
  readonly spec: ActionSpec;
  readonly capture: Capture;
  /** For an action that has a chord. */
  readonly together: HeldTogether | null;
  readonly resolve: (binding: Binding | null) => void;
  readonly cancel: () => void;
}

/** Runs the waits of `rebind`: one for everyone, or one for each player. */
export class Rebinder {
  #waits: readonly Wait[] = [];
  readonly #times = new Map<Pad, TimesAtEnds>();
  readonly #specs: readonly ActionSpec[];
  readonly #store: BindingStore;
  readonly #roster: Roster;
  readonly #keyboardMouse: KeyboardMouse | null;
  readonly #changed: (hasEnded: boolean) => void;

  /** `changed` is called when a wait has begun or ended. */
  constructor(
    specs: readonly ActionSpec[],
    store: BindingStore,
    roster: Roster,
    keyboardMouse: KeyboardMouse | null,
    changed: (hasEnded: boolean) => void,
  ) {
    this.#keyboardMouse = keyboardMouse;
    [this.#specs, this.#store, this.#roster, this.#changed] = [specs, store, roster, changed];
  }

  get isWaiting(): boolean {
    return this.#waits.length > 0;
  }

  get takesKeys(): boolean {
    return this.#waits.some(({ device }) => device !== 'gamepad');
  }

  isWaitingFor(player: number): boolean {
    return this.#waits.some((wait) => (wait.player ?? player) === player);
  }

  start(spec: ActionSpec, options: WaitOptions, resolve: Wait['resolve']): void {
    const type = this.#typeOf(spec, options.player);
    const capture = new Capture(this.#times, type, spec.type !== undefined);
    const hasChord = [...spec.bindings, ...this.#store.get(spec.name, options.player)].some(
      (it) => it.source.type === 'chord',
    );
    const together = hasChord && type === 'button' ? new HeldTogether() : null;
    const wait: Wait = { ...options, spec, capture, together, resolve, cancel: () => this.#finish(wait, null) };
    options.signal?.addEventListener('abort', wait.cancel);
    this.#waits = [...this.#waits, wait];
    this.#changed(false);
    if (this.#keyboardMouse) askForKey(wait);
  }

  /** Those that listen to the player, or without one all. */
  cancel(player?: number): void {
    for (const wait of this.#waits) if (player === undefined || (wait.player ?? player) === player) wait.cancel();
  }

  /** A wait for everyone goes on when one player's pad is gone. */
  cancelOwn(player: number): void {
    this.#waits.find((wait) => wait.player === player)?.cancel();
  }

  connected(pad: Pad): void {
    this.#times.set(pad, new TimesAtEnds(pad));
  }

  disconnected(pad: Pad): void {
    this.#times.delete(pad);
  }

  offerPad(pad: Pad, cause: Cause): void {
    this.#times.get(pad)?.note();
    const owner = this.isWaiting && this.#roster.ownerOf(pad);
    if (!owner) return;
    for (const wait of this.#waits.filter(({ player = owner.number }) => player === owner.number)) {
      const { capture, together } = wait;
      const pushed = capture.pushedOn(pad, cause);
      if (wait.cancelOn?.some(({ plain }) => pushed.includes(placeOn(pad, plain) as Control))) wait.cancel();
      else if (wait.device === 'keyboard') continue;
      else if (together) {
        together.followPad(pad, pushed, (control) => capture.isReleased(control, pad), cause !== 'input');
        this.#finishIfLetGo(wait);
      } else {
        const found = capture.findAmong(pushed, pad);
        if (found) this.#finish(wait, found, pad);
      }
    }
  }

  /** The keyboard is open to every player. Of several, it goes to one who sits at it, or else to the first who asked. */
  offerKeyboardMouse(pressed: ParsedBinding): void {
    const takers = this.#waits.filter(({ device }) => device !== 'gamepad');
    const wait =
      takers.find(({ player = -1 }) => this.#roster.players[player]?.seat === 'keyboard') ??
      takers[0] ??
      this.#waits[0];
    if (wait?.cancelOn?.some(({ key }) => key === pressed.key)) return wait.cancel();
    if (!wait || wait.device === 'gamepad') return;
    if (wait.together) return this.#followKeys(wait, pressed.plain as KeyboardMouseControl);
    const asked = wait.capture.nextWay;
    const found = wait.capture.findOnKeyboardMouse(pressed.plain as KeyboardMouseControl);
    if (found) this.#finish(wait, found);
    else if (wait.capture.nextWay !== asked) askForKey(wait);
  }

  keyboardMouseReleased(): void {
    for (const wait of this.#waits) if (wait.together) this.#followKeys(wait, null);
  }

  #followKeys(wait: Wait, pressed: KeyboardMouseControl | null): void {
    wait.together!.followKeys(pressed, this.#keyboardMouse!);
    this.#finishIfLetGo(wait);
  }

  #finishIfLetGo(wait: Wait): void {
    const { isLetGo, most, pad } = wait.together!;
    const [first] = most;
    if (!isLetGo) return;
    const alone = typeof first === 'string' ? wait.capture.findAmong([first], pad!) : first!;
    this.#finish(wait, most.length > 1 ? { chord: most } : alone, pad);
  }

  #typeOf(spec: ActionSpec, player: number | undefined): ActionType {
    return actionTypeOf(spec, this.#store.get(spec.name, player));
  }

  /** `pad` is the one that answered. */
  #finish(wait: Wait, found: PlainBinding | null, pad: Pad | null = null): void {
    wait.signal?.removeEventListener('abort', wait.cancel);
    const parsed = found && parseBinding(found);
    const binding = parsed && pad ? { ...parsed, device: deviceOf(parsed.source, pad) } : parsed;
    const isBound = binding !== null && this.#bind(wait, binding, pad);
    this.#waits = this.#waits.filter((other) => other !== wait);
    this.#changed(true);
    wait.resolve(isBound ? structuredClone(binding.plain) : null);
  }

  /** Returns false if a conflict refuses it. */
  #bind(wait: Wait, binding: ParsedBinding, pad: Pad | null): boolean {
    const [{ spec, add, player }, store] = [wait, this.#store];
    const conflicts = conflictsOf(spec, binding, this.#specs, store, player, pad);
    const rule = conflicts.length > 0 ? ruleFor(wait, conflicts) : 'allow';
    if (rule === 'refuse') return false;
    const present = store.get(spec.name, player);
    const others = present.filter((other) => !isSameBinding(other, binding));
    const kept = others.filter((other) => add === true || usesKeyboardMouse(other) !== usesKeyboardMouse(binding));
    const freed = others.find((other) => !kept.includes(other));
    if (rule === 'swap') for (const conflict of conflicts) this.#swap(wait, conflict, freed);
    const response = present.find((own) => isSameBinding(own, binding))?.response ?? {};
    store.set(spec.name, player, [...kept, { ...binding, response }]);
    return true;
  }

  /** The other action takes the freed control only if it can use that kind. */
  #swap({ spec, player }: Wait, conflict: ParsedConflict, freed: ParsedBinding | undefined): void {
    const [[, name], [, taken]] = [conflict.actions, conflict.bindings];
    const fits =
      this.#typeOf(
        this.#specs.find((it) => it.name === name)!,
        player,
      ) === this.#typeOf(spec, player);
    const theirs = this.#store.get(name, player);
    const given = freed && fits && !theirs.some((it) => isSameBinding(it, freed)) ? [{ ...freed, response: {} }] : [];
    this.#store.set(
      name,
      player,
      theirs.flatMap((it) => (isSameBinding(it, taken) ? given : [it])),
    );
  }
}

function askForKey({ device, onDirection, capture: { nextWay } }: Wait): void {
  try {
    if (nextWay && device !== 'gamepad') onDirection?.(nextWay);
  } catch (error) {
    reportError(error);
  }
}

function ruleFor({ onConflict = 'allow' }: Wait, conflicts: readonly ParsedConflict[]): ConflictRule {
  if (typeof onConflict === 'string') return onConflict;
  try {
    return oneOf(CONFLICT_RULES)(onConflict(conflicts.map(writeConflict)), "onConflict's result");
  } catch (error) {
    reportError(error);
    return 'refuse';
  }
}
