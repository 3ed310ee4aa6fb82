import { anInteger, invalid } from '../checks/arguments.js';
import { ActionState, type Direction, type InputVector } from './action-state.js';
import type { ActionSpec } from './options.js';
import type { DeviceType, Seat } from './player.js';
import type { Roster } from './roster.js';

export const aPlayer = anInteger(0);

const isHeld = (state: ActionState): number => Number(state.held);
const releases = (state: ActionState): number => state.releases;
const strength = (state: ActionState): number => Math.abs(state.value);
const progress = (state: ActionState): number => state.progress;

/** The questions that a game asks. Each is about the last `update()`; without a player, about anyone. */
export abstract class Answers<Action extends string> {
  /** @internal */
  protected abstract readonly roster: Roster;
  /** @internal Of the last update, if it was given. The clock is read only on demand, because reading it allocates. */
  protected time: number | undefined;
  readonly #actions: ReadonlyMap<string, number>;
  /** The answers for a player who is not there. */
  readonly #nobody: readonly ActionState[];
  readonly #isRepeated = (state: ActionState): number => Number(state.isRepeated(this.time));

  /** @internal */
  constructor(specs: readonly ActionSpec[]) {
    this.#actions = new Map(specs.map(({ name }, at) => [name, at]));
    this.#nobody = specs.map((spec) => new ActionState(spec));
  }

  held(action: Action, player?: number): boolean {
    return this.#strongest(action, player, isHeld).held;
  }

  /** In Node this also catches a tap that began and ended between two updates. */
  justPressed(action: Action, player?: number): boolean {
    return this.pressCount(action, player) > 0;
  }

  justReleased(action: Action, player?: number): boolean {
    return this.#strongest(action, player, releases).releases > 0;
  }

  /** How many presses there were since the update before. */
  pressCount(action: Action, player?: number): number {
    if (player !== undefined || this.roster.players.length === 0)
      return this.#strongest(action, player, isHeld).presses;
    let count = 0;
    for (let at = 0; at < this.roster.players.length; at++) count += this.pressCount(action, at);
    return count;
  }

  /** From 0 to 1, or from -1 to 1 for a whole axis. */
  value(action: Action, player?: number): number {
    return this.#strongest(action, player, strength).value;
  }

  /** From 0 to 1: how much of an action's `hold` has passed. */
  progress(action: Action, player?: number): number {
    return this.#strongest(action, player, progress).progress;
  }

  vector(action: Action, player?: number): InputVector {
    return this.#strongest(action, player, strength).vector;
  }

  /** For menus: true on a press, on a change of direction, and again and again while held. */
  repeated(action: Action, player?: number): boolean {
    return this.#strongest(action, player, this.#isRepeated).isRepeated(this.time);
  }

  /** Which way to move a menu's cursor in this frame, if at all. */
  repeatedDirection(action: Action, player?: number): Direction | null {
    const state = this.#strongest(action, player, this.#isRepeated);
    return state.isRepeated(this.time) ? state.stepDirection : null;
  }

  justConnected(player?: number): boolean {
    return this.#hasFlag('justConnected', player);
  }

  justDisconnected(player?: number): boolean {
    return this.#hasFlag('justDisconnected', player);
  }

  /** The player has left by `releasePlayer`. `justDisconnected` is true then too, and also for a lost pad. */
  justLeft(player?: number): boolean {
    return this.#hasFlag('justLeft', player);
  }

  /** Who has the player's seat. Unlike the other questions, it is about now. */
  seat(player: number): Seat {
    return this.roster.players[aPlayer(player, 'seat: player')]?.seat ?? 'empty';
  }

  /** What was used last, for a game's prompts. Null until something has been. */
  lastDevice(player?: number): DeviceType | null {
    return (
      (player === undefined ? this.roster : this.roster.players[aPlayer(player, 'lastDevice: player')])?.lastDevice ??
      null
    );
  }

  /** Where the player's pad is in `getGamepads()`, or null without one. */
  gamepadIndex(player: number): number | null {
    return this.roster.players[aPlayer(player, 'gamepadIndex: player')]?.pad?.index ?? null;
  }

  /** @internal */
  protected indexOf(action: string): number {
    const index = this.#actions.get(action);
    if (index === undefined) throw invalid('action', `one of ${[...this.#actions.keys()].join(', ')}`, action);
    return index;
  }

  /** The player's state of the action, or without a player the one that scores highest. */
  #strongest(action: string, player: number | undefined, score: (state: ActionState) => number): ActionState {
    const index = this.indexOf(action);
    const { players } = this.roster;
    let best = this.#nobody[index]!;
    if (player !== undefined) return players[aPlayer(player, 'player')]?.actions[index] ?? best;
    for (let at = 0; at < players.length; at++) {
      const state = players[at]!.actions[index]!;
      if (score(state) > score(best)) best = state;
    }
    return best;
  }

  #hasFlag(flag: 'justConnected' | 'justDisconnected' | 'justLeft', player: number | undefined): boolean {
    const { players } = this.roster;
    if (player !== undefined) return players[aPlayer(player, 'player')]?.[flag] ?? false;
    for (let at = 0; at < players.length; at++) if (players[at]![flag]) return true;
    return false;
  }
}
