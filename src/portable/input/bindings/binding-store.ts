import { anInteger, anObject, type Check, checkOptions, invalid } from '../../util/arguments.js';
import { type InputResponse, RESPONSE, responseOf } from '../actions/response.js';
import { type Binding, bindingList, type ParsedBinding, writeBinding } from './bindings.js';

/** Plain JSON. `players` holds what single players have changed, by their number. */
export interface SavedBindings {
  /** 6 is written, and the earlier ones are read too. */
  version: 1 | 2 | 3 | 4 | 5 | 6;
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

const VERSION = 6;

const writeActions = <Value, Written>(
  actions: ByAction<Value>,
  write: (value: Value) => Written,
): Record<string, Written> => Object.fromEntries([...actions].map(([action, value]) => [action, write(value)]));

const writeList = (bindings: readonly ParsedBinding[]): Binding[] => bindings.map(writeBinding);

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

  /** One player's own values, as if they were everyone's. */
  of(player: number): Layers<Value> {
    return new Layers(this.players.get(String(player)));
  }

  /** In place of all that player's own. */
  give(player: number, own: ByAction<Value>): void {
    if (own.size > 0) this.players.set(String(player), own);
    else this.players.delete(String(player));
  }

  get hasOwn(): boolean {
    return [...this.players.values()].some(({ size }) => size > 0);
  }

  write<Written>(write: (value: Value) => Written): {
    actions: Record<string, Written>;
    players: Record<string, Record<string, Written>>;
  } {
    return {
      actions: writeActions(this.shared, write),
      players: writeActions(this.players, (own) => writeActions(own, write)),
    };
  }
}

const aResponse: Check<InputResponse> = (value, subject) =>
  checkOptions(subject, responseOf(anObject(value, subject)), RESPONSE);

/** The bindings in force. Saved actions that the game does not define are kept, so that saving again loses none. */
export class BindingStore {
  responses = new Layers<InputResponse>();
  readonly #defaults: ByAction<ParsedBinding[]>;
  #bindings: Layers<ParsedBinding[]>;
  /** The shared actions that nobody has changed. */
  #unchanged: Set<string>;

  constructor(defaults: ByAction<ParsedBinding[]>) {
    this.#defaults = defaults;
    this.#bindings = new Layers(new Map(defaults));
    this.#unchanged = new Set(defaults.keys());
  }

  get(action: string, player: number | undefined): readonly ParsedBinding[] {
    return this.#bindings.get(action, player)!;
  }

  /** The bindings that are this player's alone. */
  ownOf(action: string, player: number): Set<ParsedBinding> {
    const shared = new Set(this.get(action, undefined).map(({ key }) => key));
    return new Set(this.get(action, player).filter(({ key }) => !shared.has(key)));
  }

  /** Those who have bindings of their own. */
  get players(): number[] {
    return [...this.#bindings.players.keys()].map(Number);
  }

  set(action: string, player: number | undefined, bindings: ParsedBinding[]): void {
    this.#bindings.set(action, player, bindings);
    if (player === undefined) this.#unchanged.delete(action);
  }

  /** Drops what one player has changed, or else every change. */
  reset(player: number | undefined): void {
    this.load({ version: VERSION, actions: {} }, 'reset', player);
  }

  /** With a `player`, only what that one has changed, in a form that names no player. */
  save(player: number | undefined): SavedBindings {
    const isWhole = player === undefined;
    const bindings = isWhole ? this.#bindings : this.#bindings.of(player);
    const responses = isWhole ? this.responses : this.responses.of(player);
    const defaults = new Map([...bindings.shared].filter(([action]) => isWhole && this.#unchanged.has(action)));
    return {
      version: VERSION,
      ...bindings.write(writeList),
      ...(defaults.size > 0 && { defaults: writeActions(defaults, writeList) }),
      ...((responses.shared.size > 0 || responses.hasOwn) && { responses: responses.write((it) => ({ ...it })) }),
    };
  }

  /** With a `player`, the changes become that one's own. Changes nothing if any part is wrong. */
  load(saved: unknown, subject: string, player: number | undefined): void {
    const { version, defaults = {}, responses: savedResponses = { actions: {} } } = anObject(saved, subject);
    anInteger(1, VERSION)(version, `${subject}.version`);
    const bindings = Layers.read(saved, subject, bindingList);
    const oldDefaults = readActions(defaults, `${subject}.defaults`, bindingList);
    const responses = Layers.read(savedResponses, `${subject}.responses`, aResponse);
    // By comparing, since a program or a person may have edited `actions` alone.
    const changed = new Map(
      [...bindings.shared].filter(([action, list]) => JSON.stringify(list) !== JSON.stringify(oldDefaults.get(action))),
    );
    if (player !== undefined) {
      if (bindings.hasOwn || responses.hasOwn)
        throw invalid(subject, "one player's, from getBindings(player)", 'the bindings of all players');
      this.#bindings.give(player, changed);
      return this.responses.give(player, responses.shared);
    }
    bindings.shared = new Map([...this.#defaults, ...bindings.shared, ...this.#defaults, ...changed]);
    [this.#bindings, this.responses] = [bindings, responses];
    this.#unchanged = new Set([...bindings.shared.keys()].filter((action) => !changed.has(action)));
  }
}
