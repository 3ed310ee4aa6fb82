import { anObject, type Check, invalid, isRecord, listOf, oneOf, satisfying } from '../checks/arguments.js';
import { type AxisName, type ButtonName, isAxisName, isButtonName } from '../vocabulary/controls.js';

/** A button, or one side of an axis: `"leftY-"` is the left stick pushed up. */
export type Control = ButtonName | `${AxisName}${'+' | '-'}`;

export type Binding =
  Control | AxisName | 'dpad' | { readonly stick: 'left' | 'right' } | { readonly chord: readonly Control[] };

/** Plain JSON. `players` holds what single players have changed, by their number. */
export interface SavedBindings {
  version: 1;
  actions: Record<string, Binding[]>;
  players: Record<string, Record<string, Binding[]>>;
}

function isControl(value: unknown): value is Control {
  return isButtonName(value) || (typeof value === 'string' && /[+-]$/.test(value) && isAxisName(value.slice(0, -1)));
}

export function isDirectional(binding: Binding): boolean {
  return binding === 'dpad' || (typeof binding === 'object' && 'stick' in binding);
}

const controls = listOf(satisfying<Control>('a button such as "south" or an axis half such as "leftX+"', isControl));

const aBinding: Check<Binding> = (value, subject) => {
  if (value === 'dpad' || isControl(value) || isAxisName(value)) return value;
  if (isRecord(value) && 'stick' in value) return { stick: oneOf(['left', 'right'])(value.stick, `${subject}.stick`) };
  if (isRecord(value) && 'chord' in value) {
    const chord = controls(value.chord, `${subject}.chord`);
    if (chord.length === 0) throw invalid(`${subject}.chord.length`, 'at least 1', 0);
    return { chord };
  }
  throw invalid(subject, 'a button ("south"), an axis ("leftX", "leftX+"), "dpad", { stick } or { chord }', value);
};

export const bindingList = listOf(aBinding);

type ByAction = Map<string, readonly Binding[]>;

function readActions(value: unknown, subject: string): ByAction {
  return new Map(
    Object.entries(anObject(value, subject)).map(([action, list]) => [
      action,
      bindingList(list, `${subject}.${action}`),
    ]),
  );
}

const writeActions = (actions: ByAction): Record<string, Binding[]> =>
  structuredClone(Object.fromEntries(actions)) as Record<string, Binding[]>;

/** The bindings in force. Saved actions that the game does not define are kept, so that saving again loses none. */
export class BindingStore {
  readonly #defaults: ByAction;
  #shared: ByAction;
  #players = new Map<string, ByAction>();

  constructor(defaults: ByAction) {
    this.#defaults = defaults;
    this.#shared = new Map(defaults);
  }

  get(action: string, player: number | undefined): readonly Binding[] {
    return this.#players.get(String(player))?.get(action) ?? this.#shared.get(action)!;
  }

  set(action: string, player: number | undefined, bindings: readonly Binding[]): void {
    if (player === undefined) {
      this.#shared.set(action, bindings);
      for (const own of this.#players.values()) own.delete(action);
    } else {
      this.#players.set(String(player), new Map(this.#players.get(String(player))).set(action, bindings));
    }
  }

  save(): SavedBindings {
    const players = Object.fromEntries([...this.#players].map(([player, actions]) => [player, writeActions(actions)]));
    return { version: 1, actions: writeActions(this.#shared), players };
  }

  /** Changes nothing if any part is wrong. */
  load(saved: unknown, subject: string): void {
    const { version, actions, players = {} } = anObject(saved, subject);
    if (version !== 1) throw invalid(`${subject}.version`, '1', version);
    const shared = readActions(actions, `${subject}.actions`);
    const own = Object.entries(anObject(players, `${subject}.players`));
    this.#players = new Map(
      own.map(([player, theirs]) => [player, readActions(theirs, `${subject}.players.${player}`)]),
    );
    this.#shared = new Map([...this.#defaults, ...shared]);
  }
}
