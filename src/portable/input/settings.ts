import { checkOptions, invalid } from '../checks/arguments.js';
import { Answers, aPlayer } from './answers.js';
import { BindingStore, type SavedBindings } from './binding-store.js';
import { aBinding, type Binding, isSameBinding, sourceOf, withResponse } from './bindings.js';
import { type Conflict, findConflicts } from './conflicts.js';
import type { ActionSpec } from './options.js';
import { RESPONSE, type InputResponse, responseOf } from './response.js';

/** What a player can change of the actions without pushing anything, and how a game saves it. */
export abstract class Settings<Action extends string> extends Answers<Action> {
  /** @internal */
  protected readonly specs: readonly ActionSpec[];
  /** @internal */
  protected readonly bindings: BindingStore;

  /** @internal */
  constructor(specs: readonly ActionSpec[]) {
    super(specs);
    this.specs = specs;
    this.bindings = new BindingStore(new Map(specs.map(({ name, bindings }) => [name, bindings])));
  }

  /** The pairs of actions that one control would trigger together, in a player's bindings or in those that all share. */
  conflicts(player?: number): Conflict<Action>[] {
    if (player !== undefined) aPlayer(player, 'conflicts: player');
    return findConflicts(this.specs, this.bindings, player) as Conflict<Action>[];
  }

  /** Changes these fields of an action's response, or of one of its bindings'. It is saved with the bindings. */
  setResponse(action: Action, response: InputResponse, options?: { player?: number; binding?: Binding }): void {
    this.indexOf(action);
    const changes = responseOf(checkOptions('setResponse: response', response, RESPONSE));
    const { player, binding } = checkOptions('setResponse', options, { player: aPlayer, binding: aBinding });
    const [store, present] = [this.bindings, this.bindings.get(action, player)];
    const changed = (own: Binding): Binding =>
      withResponse(sourceOf(own), { ...(typeof own === 'object' && responseOf(own)), ...changes });
    if (!binding) store.responses.set(action, player, { ...store.responses.get(action, player), ...changes });
    else if (!present.some((own) => isSameBinding(own, binding)))
      throw invalid('setResponse: option binding', `one of ${action}'s`, binding);
    else
      store.set(
        action,
        player,
        present.map((own) => (isSameBinding(own, binding) ? changed(own) : own)),
      );
    for (const each of this.roster.players) each.bind(null);
  }

  getResponse(action: Action, player?: number): Required<InputResponse> {
    const { response } = this.specs[this.indexOf(action)]!;
    return { invert: false, curve: 1, sensitivity: 1, ...response, ...this.bindings.responses.get(action, player) };
  }

  /** Drops the bindings and responses that this player has changed. */
  resetBindings(player: number): void {
    this.bindings.reset(aPlayer(player, 'resetBindings: player'));
    this.roster.players[player]?.bindAnew();
  }

  getBindings(): SavedBindings {
    return this.bindings.save();
  }

  /** Actions that `saved` leaves out get the bindings of their definition. */
  setBindings(saved: Omit<SavedBindings, 'players'> & Partial<SavedBindings>): void {
    this.bindings.load(saved, 'setBindings: saved');
    this.makeRoomFor(this.bindings.players);
    for (const player of this.roster.players) player.bind(true);
  }

  /** @internal Makes sure of a place for each of these players. */
  protected abstract makeRoomFor(players: readonly number[]): void;
}
