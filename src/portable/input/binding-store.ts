import { anObject, type Check, checkOptions, invalid } from '../checks/arguments.js';
import { type Binding, bindingList, isGyro, isSameBinding, usesKeyboardMouse } from './bindings.js';
import { RESPONSE, type InputResponse, responseOf } from './response.js';

/** Plain JSON. `players` holds what single players have changed, by their number. */
export interface SavedBindings {
  /** The lowest that can hold them, for earlier releases to read: 2 has keys, the mouse and extra axes, 3 the gyroscope, and 4 responses, pedals, pairs and two axes. */
  version: 1 | 2 | 3 | 4;
  actions: Record<string, Binding[]>;
  players: Record<string, Record<string, Binding[]>>;
  /** The actions that nobody had changed, as the game defined them. Those follow the game's later versions. */
  defaults?: Record<string, Binding[]>;
  /** What `setResponse` has changed, for everyone and for single players. */
  responses?: { actions: Record<string, InputResponse>; players: Record<string, Record<string, InputResponse>> };
}

type ByAction<Value> = Map<string, Value>;

function readActions<Value>(value: unknown, subject: string, check: Check<Value>): ByAction<Value> {
  return new Map(
    Object.entries(anObject(value, subject)).map(([action, it]) => [action, check(it, `${subject}.${action}`)]),
  );
}

const writeActions = <Value>(actions: ByAction<Value>): Record<string, Value> =>
  structuredClone(Object.fromEntries(actions));

/** A value for each action, over which each player may have their own. */
class Layers<Value> {
  shared: ByAction<Value>;
  readonly players: Map<string, ByAction<Value>>;

  constructor(shared: ByAction<Value> = new Map(), players: Map<string, ByAction<Value>> = new Map()) {
    this.shared = shared;
    this.players = players;
  }

  static read<Value>(saved: unknown, subject: string, check: Check<Value>): Layers<Value> {
    const { actions, players = {} } = anObject(saved, subject);
    const ofPlayer: Check<ByAction<Value>> = (value, name) => readActions(value, name, check);
    return new Layers(
      readActions(actions, `${subject}.actions`, check),
      readActions(players, `${subject}.players`, ofPlayer),
    );
  }

  get values(): Value[] {
    return [this.shared, ...this.players.values()].flatMap((actions) => [...actions.values()]);
  }

  get(action: string, player: number | undefined): Value | undefined {
    return this.players.get(String(player))?.get(action) ?? this.shared.get(action);
  }

  /** A value for everyone replaces each player's own. */
  set(action: string, player: number | undefined, value: Value): void {
    if (player !== undefined)
      return void this.players.set(String(player), new Map(this.players.get(String(player))).set(action, value));
    this.shared.set(action, value);
    for (const own of this.players.values()) own.delete(action);
  }

  write(): { actions: Record<string, Value>; players: Record<string, Record<string, Value>> } {
    const players = Object.fromEntries([...this.players].map(([player, actions]) => [player, writeActions(actions)]));
    return { actions: writeActions(this.shared), players };
  }
}

const aResponse: Check<InputResponse> = (value, subject) =>
  checkOptions(subject, responseOf(anObject(value, subject)), RESPONSE);

function versionFor(binding: Binding): number {
  if (
    typeof binding === 'object' &&
    ['axes', 'pedal', 'pair', ...Object.keys(RESPONSE)].some((name) => name in binding)
  )
    return 4;
  return isGyro(binding) ? 3 : usesKeyboardMouse(binding) || JSON.stringify(binding).includes('extraAxis') ? 2 : 1;
}

/** The bindings in force. Saved actions that the game does not define are kept, so that saving again loses none. */
export class BindingStore {
  responses = new Layers<InputResponse>();
  readonly #defaults: ByAction<Binding[]>;
  #bindings: Layers<Binding[]>;
  /** The shared actions that nobody has changed. */
  #unchanged: Set<string>;

  constructor(defaults: ByAction<Binding[]>) {
    this.#defaults = defaults;
    this.#bindings = new Layers(new Map(defaults));
    this.#unchanged = new Set(defaults.keys());
  }

  get(action: string, player: number | undefined): readonly Binding[] {
    return this.#bindings.get(action, player)!;
  }

  /** Whether the binding is this player's alone. */
  isOwn(action: string, player: number, binding: Binding): boolean {
    const isIn = (list: readonly Binding[]): boolean => list.some((other) => isSameBinding(other, binding));
    return isIn(this.get(action, player)) && !isIn(this.get(action, undefined));
  }

  /** Those who have bindings of their own. */
  get players(): number[] {
    return [...this.#bindings.players.keys()].map(Number);
  }

  set(action: string, player: number | undefined, bindings: Binding[]): void {
    this.#bindings.set(action, player, bindings);
    if (player === undefined) this.#unchanged.delete(action);
  }

  /** Drops what one player has changed. */
  reset(player: number): void {
    for (const layers of [this.#bindings, this.responses]) layers.players.delete(String(player));
  }

  save(): SavedBindings {
    const defaults = new Map([...this.#bindings.shared].filter(([action]) => this.#unchanged.has(action)));
    const hasResponses = this.responses.values.length > 0;
    return {
      version: Math.max(
        hasResponses ? 4 : 1,
        ...this.#bindings.values.flat().map(versionFor),
      ) as SavedBindings['version'],
      ...this.#bindings.write(),
      ...(defaults.size > 0 && { defaults: writeActions(defaults) }),
      ...(hasResponses && { responses: this.responses.write() }),
    };
  }

  /** Changes nothing if any part is wrong. */
  load(saved: unknown, subject: string): void {
    const { version, defaults = {}, responses = { actions: {} } } = anObject(saved, subject);
    if (![1, 2, 3, 4].includes(version as number)) throw invalid(`${subject}.version`, '1, 2, 3 or 4', version);
    const bindings = Layers.read(saved, subject, bindingList);
    const oldDefaults = readActions(defaults, `${subject}.defaults`, bindingList);
    this.responses = Layers.read(responses, `${subject}.responses`, aResponse);
    // By comparing, since a program or a person may have edited `actions` alone.
    const changed = [...bindings.shared].filter(
      ([action, list]) => JSON.stringify(list) !== JSON.stringify(oldDefaults.get(action)),
    );
    bindings.shared = new Map([...this.#defaults, ...bindings.shared, ...this.#defaults, ...changed]);
    this.#bindings = bindings;
    this.#unchanged = new Set(
      [...bindings.shared.keys()].filter((action) => !changed.some(([name]) => name === action)),
    );
  }
}
