import { anInteger, anObject, checkOptions, invalid } from '../checks/arguments.js';
import { ActionState, type Direction, type InputVector } from './action-state.js';
import { type Binding, BindingStore, type SavedBindings } from './bindings.js';
import { Desk, type DeskListener } from './desk/desk.js';
import { type DeskListening, listenToDesk } from './desk/sources.js';
import { INPUT_OPTIONS, type InputOptions, specOf } from './options.js';
import { PadSource } from './pad-source.js';
import { type DeviceType, Player } from './player.js';
import { REBIND_OPTIONS, Rebinding, type RebindOptions } from './rebinding.js';
import { Roster } from './roster.js';

const aPlayer = anInteger(0);

/** Named actions over pads, a keyboard and a mouse. Every question is about the last `update()`; without a player, about anyone. */
export class Input<Action extends string = string> {
  readonly #actions: ReadonlyMap<string, number>;
  readonly #bindings: BindingStore;
  readonly #roster: Roster;
  readonly #source: PadSource;
  /** The answers for a player who is not there. */
  readonly #nobody: readonly ActionState[];
  /** Of the last update, if it was given. The clock is read only on demand, because reading it allocates. */
  #time: number | undefined;
  readonly #isRepeated = (state: ActionState): number => Number(state.isRepeated(this.#time));
  readonly #desk: Desk | null;
  readonly #listening: DeskListening | null;
  #rebinding: Rebinding | null = null;
  #isPaused = false;
  #isClosed = false;

  /** @internal */
  constructor(options: InputOptions<Action>) {
    const {
      actions,
      manager,
      players,
      stickAsDpad = false,
      opposites = 'both',
      keyboard,
      mouse,
      keyTimeout,
      terminalOutput,
      ...tuning
    } = checkOptions('createInput', options, INPUT_OPTIONS);
    const specs = Object.entries(anObject(actions, 'createInput: option actions')).map(([name, action]) =>
      specOf(name, action, tuning),
    );
    this.#actions = new Map(specs.map(({ name }, at) => [name, at]));
    this.#bindings = new BindingStore(new Map(specs.map(({ name, bindings }) => [name, bindings])));
    this.#nobody = specs.map((spec) => new ActionState(spec));
    const onDesk: DeskListener = {
      changed: (pressed) => {
        roster.deskChanged(pressed);
        if (pressed) this.#rebinding?.offerDesk(pressed);
      },
      moved: () => roster.deskUsed('mouse'),
    };
    const desk = (this.#desk = (keyboard ?? mouse) ? new Desk(onDesk) : null);
    const roster = (this.#roster = new Roster(players, (number) => {
      const player = new Player(number, specs, this.#bindings, { stickAsDpad, opposites }, desk);
      player.setMuted(this.#isMuted, false);
      return player;
    }));
    this.#source = new PadSource(manager, {
      connected: (pad) => roster.connected(pad),
      disconnected: (pad) => roster.disconnected(pad),
      changed: (pad) => {
        roster.changed(pad);
        this.#rebinding?.offerPad(pad);
      },
    });
    this.#seat(specs.flatMap(({ player }) => player ?? []));
    this.#source.poll();
    this.#listening = desk && listenToDesk(desk, { keyboard, mouse, keyTimeout, terminalOutput });
  }

  /** Call once a frame. `time` is in milliseconds and drives `repeated()`; by default it is the clock. */
  update(time?: number): void {
    if (time !== undefined && !Number.isFinite(time)) throw invalid('update: time', 'a finite number', time);
    if (!this.#isClosed) this.#source.poll();
    this.#desk?.latch();
    this.#time = time;
    const { players } = this.#roster;
    for (let at = 0; at < players.length; at++) players[at]!.latch();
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
    if (player !== undefined || this.#roster.players.length === 0)
      return this.#strongest(action, player, isHeld).presses;
    let count = 0;
    for (let at = 0; at < this.#roster.players.length; at++) count += this.pressCount(action, at);
    return count;
  }

  /** From 0 to 1, or from -1 to 1 for a whole axis. */
  value(action: Action, player?: number): number {
    return this.#strongest(action, player, strength).value;
  }

  vector(action: Action, player?: number): InputVector {
    return this.#strongest(action, player, strength).vector;
  }

  /** For menus: true on a press, on a change of direction, and again and again while held. */
  repeated(action: Action, player?: number): boolean {
    return this.#strongest(action, player, this.#isRepeated).isRepeated(this.#time);
  }

  /** Which way to move a menu's cursor in this frame, if at all. */
  repeatedDirection(action: Action, player?: number): Direction | null {
    const state = this.#strongest(action, player, this.#isRepeated);
    return state.isRepeated(this.#time) ? state.stepDirection : null;
  }

  justConnected(player?: number): boolean {
    return this.#hasFlag('justConnected', player);
  }

  justDisconnected(player?: number): boolean {
    return this.#hasFlag('justDisconnected', player);
  }

  /** What was used last, for a game's prompts. Null until something has been. */
  lastDevice(player?: number): DeviceType | null {
    return (
      (player === undefined ? this.#roster : this.#roster.players[aPlayer(player, 'lastDevice: player')])?.lastDevice ??
      null
    );
  }

  /** Where the player's pad is in `getGamepads()`, or null without one. */
  gamepadIndex(player: number): number | null {
    return this.#roster.players[aPlayer(player, 'gamepadIndex: player')]?.pad?.index ?? null;
  }

  /** Frees the player's place, and the pad or keyboard. */
  releasePlayer(player: number): void {
    this.#roster.release(aPlayer(player, 'releasePlayer: player'));
  }

  /** Binds the next control that is pushed, while all actions read released. Resolves null if it is cancelled. */
  rebind(action: Action, options?: RebindOptions): Promise<Binding | null> {
    return new Promise((resolve) => {
      this.#indexOf(action);
      const checked = checkOptions('rebind', options, REBIND_OPTIONS);
      const { player, signal } = checked;
      this.#rebinding?.cancel();
      if (signal?.aborted || this.#isClosed) return resolve(null);

      this.#source.poll();
      this.#rebinding = new Rebinding(this.#bindings.get(action, player), this.#roster, checked, (result) => {
        if (result) this.#bindings.set(action, player, result.bindings);
        this.#rebinding = null;
        this.#seat(this.#bindings.players);
        this.#applyMuting(true);
        resolve(result?.binding ?? null);
      });
      this.#applyMuting(false);
      if (this.#desk) this.#rebinding.askForKey();
    });
  }

  getBindings(): SavedBindings {
    return this.#bindings.save();
  }

  /** Actions that `saved` leaves out get the bindings of their definition. */
  setBindings(saved: Omit<SavedBindings, 'players'> & Partial<SavedBindings>): void {
    this.#bindings.load(saved, 'setBindings: saved');
    this.#seat(this.#bindings.players);
    for (const player of this.#roster.players) player.bind(true);
  }

  /** Releases every action until `resume()`. */
  pause(): void {
    this.#setPaused(true);
  }

  resume(): void {
    this.#setPaused(false);
  }

  close(): void {
    this.#rebinding?.cancel();
    this.#isClosed = true;
    this.#source.close();
    this.#listening?.stop();
    this.#desk?.releaseAll();
  }

  get #isMuted(): boolean {
    return this.#isPaused || this.#rebinding !== null;
  }

  /** A player needs no pad to use keys. */
  #seat(players: readonly number[]): void {
    if (this.#desk) this.#roster.seat(players);
  }

  #setPaused(isPaused: boolean): void {
    if (!this.#isClosed) this.#source.poll();
    this.#isPaused = isPaused;
    this.#applyMuting(false);
  }

  #applyMuting(afterRelease: boolean): void {
    this.#roster.isLocked = this.#isPaused;
    this.#listening?.setPaused(this.#isPaused && this.#rebinding === null);
    this.#source.setWaiting(this.#rebinding !== null);
    for (const player of this.#roster.players) player.setMuted(this.#isMuted, afterRelease);
  }

  #indexOf(action: string): number {
    const index = this.#actions.get(action);
    if (index === undefined) throw invalid('action', `one of ${[...this.#actions.keys()].join(', ')}`, action);
    return index;
  }

  /** The player's state of the action, or without a player the one that scores highest. */
  #strongest(action: string, player: number | undefined, score: (state: ActionState) => number): ActionState {
    const index = this.#indexOf(action);
    const { players } = this.#roster;
    let best = this.#nobody[index]!;
    if (player !== undefined) return players[aPlayer(player, 'player')]?.actions[index] ?? best;
    for (let at = 0; at < players.length; at++) {
      const state = players[at]!.actions[index]!;
      if (score(state) > score(best)) best = state;
    }
    return best;
  }

  #hasFlag(flag: 'justConnected' | 'justDisconnected', player: number | undefined): boolean {
    const { players } = this.#roster;
    if (player !== undefined) return players[aPlayer(player, 'player')]?.[flag] ?? false;
    for (let at = 0; at < players.length; at++) if (players[at]![flag]) return true;
    return false;
  }
}

const isHeld = (state: ActionState): number => Number(state.held);

const releases = (state: ActionState): number => state.releases;
const strength = (state: ActionState): number => Math.abs(state.value);

export function createInput<Action extends string>(options: InputOptions<Action>): Input<Action> {
  return new Input(options);
}
