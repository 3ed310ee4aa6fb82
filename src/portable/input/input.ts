import { aBoolean, anInteger, anObject, aString, checkOptions, invalid, listOf, optional } from '../util/arguments.js';
import type { Closable } from '../util/closable.js';
import { debug } from '../util/debug.js';
import { quote } from '../util/text.js';
import type { GamepadEffectParameters, GamepadHapticsResult } from '../web/gamepad-haptic-actuator.js';
import { ActionState, type Direction, type InputVector } from './actions/action-state.js';
import { type ActionSpec, INPUT_OPTIONS, type InputOptions, specOf } from './actions/options.js';
import { type InputResponse, RESPONSE, responseOf } from './actions/response.js';
import { BindingStore, type SavedBindings } from './bindings/binding-store.js';
import { type Binding, isSameBinding, parseBinding, type ParsedBinding } from './bindings/bindings.js';
import { type Conflict, findConflicts, writeConflict } from './bindings/conflicts.js';
import { type Prompt, promptFor } from './bindings/prompt.js';
import { REBIND_OPTIONS, Rebinder, type RebindOptions } from './bindings/rebinding.js';
import { fixedRateLoop, type Frame, FRAME_OPTIONS, type FrameOptions } from './frames.js';
import { KeyboardMouse, type KeyboardMouseListener } from './keyboard/keyboard-mouse.js';
import { type KeyboardMouseListening, listenToKeyboardMouse } from './keyboard/sources.js';
import { PadSource } from './pad-source.js';
import { type DeviceType, Player, type Rules, type Seat } from './players/player.js';
import { Roster } from './players/roster.js';

const aPlayer = anInteger(0);
const aPlayerOrAll = optional(aPlayer);

const isHeld = (state: ActionState): number => Number(state.held);
const releases = (state: ActionState): number => state.releases;
const strength = (state: ActionState): number => Math.abs(state.value);
const progress = (state: ActionState): number => state.progress;

/** Named actions over pads, a keyboard and a mouse. Each question is about the last `update()`; without a player, about anyone. */
export class Input<Action extends string = string, Context extends string = string> implements Closable {
  readonly #specs: readonly ActionSpec[];
  readonly #actions: ReadonlyMap<string, number>;
  /** The answers for a player who is not there. */
  readonly #nobody: readonly ActionState[];
  readonly #bindings: BindingStore;
  readonly #roster: Roster;
  readonly #source: PadSource;
  readonly #rules: Rules;
  readonly #keyboardMouse: KeyboardMouse | null;
  readonly #listening: KeyboardMouseListening | null;
  readonly #rebinder: Rebinder;
  /** Ends the loops of `frames`. */
  #ending: AbortController | undefined;
  /** Of the last update, if it was given. The clock is read only on demand, because reading it allocates. */
  #time: number | undefined;
  #isPaused = false;
  #isClosed = false;

  /** @internal */
  constructor(options: InputOptions<Action, Context>) {
    const {
      actions,
      manager,
      players,
      joinOn,
      replaceLostPads,
      stickAsDpad = false,
      opposites = 'both',
      chordsFirst = false,
      keyboard,
      mouse,
      keyTimeout,
      terminalOutput,
      ...tuning
    } = checkOptions('createInput', options, INPUT_OPTIONS);
    const specs = Object.entries(anObject(actions, 'createInput: option actions')).map(([name, action]) =>
      specOf(name, action, tuning),
    );
    this.#specs = specs;
    this.#actions = new Map(specs.map(({ name }, at) => [name, at]));
    this.#nobody = specs.map((spec) => new ActionState(spec));
    this.#bindings = new BindingStore(new Map(specs.map(({ name, bindings }) => [name, bindings])));
    this.#rules = { stickAsDpad, opposites, chordsFirst, showsSeats: players !== undefined, contexts: null };
    const onKeyboardMouse: KeyboardMouseListener = {
      changed: (control) => {
        const pressed = control && parseBinding(control);
        roster.keyboardMouseChanged(pressed);
        if (pressed) this.#rebinder.offerKeyboardMouse(pressed);
        else this.#rebinder.keyboardMouseReleased();
      },
      moved: () => roster.keyboardMouseUsed('mouse'),
    };
    const keyboardMouse = (this.#keyboardMouse = (keyboard ?? mouse) ? new KeyboardMouse(onKeyboardMouse) : null);
    const roster = (this.#roster = new Roster({ players, joinOn, replaceLostPads }, (number) => {
      const player = new Player(number, specs, this.#bindings, this.#rules, keyboardMouse);
      player.bind(false);
      // The first players are made before there can be a rebinding.
      if (this.#isPaused || this.#rebinder?.isWaitingFor(number)) player.setMuted(true, false);
      return player;
    }));
    this.#rebinder = new Rebinder(specs, this.#bindings, roster, keyboardMouse, (hasEnded) => {
      if (hasEnded) this.#makeRoomFor(this.#bindings.players);
      this.#applyMuting(hasEnded);
    });
    this.#source = new PadSource(manager, {
      connected: (pad) => {
        roster.connected(pad);
        this.#rebinder.connected(pad);
      },
      disconnected: (pad) => {
        const owner = roster.ownerOf(pad);
        roster.disconnected(pad);
        this.#rebinder.disconnected(pad);
        if (owner) this.#rebinder.cancelOwn(owner.number);
      },
      closed: () => this.#endWaits(),
      detailsChanged: (pad) => roster.ownerOf(pad)?.followDetails(),
      reported: (pad, { cause }) => {
        roster.changed(pad, cause);
        this.#rebinder.offerPad(pad, cause);
      },
    });
    this.#makeRoomFor(specs.flatMap(({ player }) => player ?? []));
    this.#source.poll();
    this.#listening =
      keyboardMouse && listenToKeyboardMouse(keyboardMouse, { keyboard, mouse, keyTimeout, terminalOutput });
  }

  /** Call once a frame. `time` is in milliseconds and drives `repeated()`, holds and taps; by default it is the clock. */
  update(time?: number): void {
    if (time !== undefined && !Number.isFinite(time)) throw invalid('update: time', 'a finite number', time);
    this.#source.poll();
    this.#keyboardMouse?.latch();
    this.#time = time;
    const { players } = this.#roster;
    for (let at = 0; at < players.length; at++) players[at]!.latch(time);
  }

  /** Calls `update()` at a steady rate, and yields after each. It ends when the input or its manager is closed. */
  frames(options?: FrameOptions): AsyncGenerator<Frame, void> {
    const { rate = 60, signal } = checkOptions('frames', options, FRAME_OPTIONS);
    const ending =
      this.#isClosed || this.#source.hub?.closed
        ? AbortSignal.abort()
        : (this.#ending ??= new AbortController()).signal;
    return fixedRateLoop(rate, signal ? [ending, signal] : [ending], () => this.update());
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

  /** From 0 to 1: how much of an action's `hold` has passed. */
  progress(action: Action, player?: number): number {
    return this.#strongest(action, player, progress).progress;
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

  /** The player has left by `releasePlayer`. `justDisconnected` is true then too, and also for a lost pad. */
  justLeft(player?: number): boolean {
    return this.#hasFlag('justLeft', player);
  }

  /** Who has the player's seat. Unlike the other questions, it is about now. */
  seat(player: number): Seat {
    return this.#roster.players[aPlayer(player, 'seat: player')]?.seat ?? 'empty';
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

  /** From now on an action with a `context` counts only if it is one of these: for one player, or for all. */
  setContexts(contexts: readonly Context[], player?: number): void {
    const wanted = new Set(listOf(aString)(contexts, 'setContexts: contexts'));
    const only = player === undefined ? undefined : this.#roster.placeOf(aPlayer(player, 'setContexts: player'));
    for (const name of wanted)
      if (!this.#specs.some(({ context }) => context === name))
        debug(`setContexts: no action has the context ${quote(name)}`);
    // Input from before the change must not count as input after it.
    this.#source.poll();
    if (player === undefined) this.#rules.contexts = wanted;
    for (const each of this.#roster.players) {
      if (player === undefined || each === only) each.contexts = only ? wanted : null;
      each.followContexts();
    }
  }

  /** What to show for an action on the device that was used last. Null if nothing on that device is bound to it. */
  prompt(action: Action, player?: number): Prompt | null {
    this.#indexOf(action);
    const { players, lastPlayer } = this.#roster;
    const who =
      player === undefined
        ? (lastPlayer ?? players.find(({ pad }) => pad))
        : players[aPlayer(player, 'prompt: player')];
    const used = this.lastDevice(player);
    const pad = (player === undefined ? this.#roster.lastPad : null) ?? who?.pad ?? null;
    const bindings = this.#bindings.get(action, player ?? who?.number);
    if (used) return promptFor(bindings, used, pad);
    const [first, second] =
      pad || !this.#keyboardMouse ? (['gamepad', 'keyboard'] as const) : (['keyboard', 'gamepad'] as const);
    return promptFor(bindings, first, pad) ?? promptFor(bindings, second, pad);
  }

  /** Frees the player's seat, and the pad or keyboard. With `resetBindings`, the next player there starts afresh. */
  releasePlayer(player: number, options?: { resetBindings?: boolean }): void {
    const { resetBindings } = checkOptions('releasePlayer', options, { resetBindings: aBoolean });
    this.#roster.release(aPlayer(player, 'releasePlayer: player'));
    this.#rebinder.cancelOwn(player);
    if (resetBindings) this.resetBindings(player);
  }

  /** Gives the seat to the pad at this index of `getGamepads()`, locked or not. */
  seatPlayer(player: number, index: number): void {
    this.#source.poll();
    this.#roster.assign(aPlayer(player, 'seatPlayer: player'), anInteger(0)(index, 'seatPlayer: index'));
  }

  /** While the seats are locked nobody joins, and a lost pad still returns to its own. */
  lockSeats(isLocked: boolean = true): void {
    aBoolean(isLocked, 'lockSeats: isLocked');
    this.#source.poll();
    this.#roster.isLocked = isLocked;
  }

  /** Plays an effect on the player's pad. Resolves null at once if there is no pad, or it has no motor. */
  async rumble(player: number, effect: GamepadEffectParameters): Promise<GamepadHapticsResult | null> {
    const actuator = this.#roster.players[aPlayer(player, 'rumble: player')]?.pad?.live.vibrationActuator;
    const { leftTrigger, rightTrigger } = anObject(effect, 'rumble: effect');
    const usesTriggers = (leftTrigger || rightTrigger) && actuator?.effects?.includes('trigger-rumble');
    return actuator ? actuator.playEffect(usesTriggers ? 'trigger-rumble' : 'dual-rumble', effect) : null;
  }

  /** Binds the next control that is pushed, while the player's actions read released. Resolves null if it is cancelled. */
  rebind(action: Action, options?: RebindOptions): Promise<Binding | null> {
    return new Promise((resolve) => {
      const spec = this.#specs[this.#indexOf(action)]!;
      const checked = checkOptions('rebind', options, REBIND_OPTIONS);
      this.#rebinder.cancel(checked.player);
      if (checked.signal?.aborted || this.#isClosed) return resolve(null);
      this.#source.poll();
      if (this.#source.hub?.closed) return resolve(null);
      this.#rebinder.start(spec, checked, resolve);
    });
  }

  /** The pairs of actions that one control would trigger together, in a player's bindings or in those that all share. */
  conflicts(player?: number): Conflict<Action>[] {
    aPlayerOrAll(player, 'conflicts: player');
    const { players, lastPad } = this.#roster;
    const pad = player === undefined ? (lastPad ?? players.find((it) => it.pad)?.pad) : players[player]?.pad;
    return findConflicts(this.#specs, this.#bindings, player, pad ?? null).map(writeConflict) as Conflict<Action>[];
  }

  /** Changes these fields of an action's response, or of one of its bindings'. It is saved with the bindings. */
  setResponse(action: Action, response: InputResponse, options?: { player?: number; binding?: Binding }): void {
    this.#indexOf(action);
    const changes = responseOf(checkOptions('setResponse: response', response, RESPONSE));
    const { player, binding } = checkOptions('setResponse', options, { player: aPlayer, binding: parseBinding });
    const [store, present] = [this.#bindings, this.#bindings.get(action, player)];
    const changed = (own: ParsedBinding): ParsedBinding => ({ ...own, response: { ...own.response, ...changes } });
    if (!binding) store.responses.set(action, player, { ...store.responses.get(action, player), ...changes });
    else if (!present.some((own) => isSameBinding(own, binding)))
      throw invalid('setResponse: option binding', `one of ${action}'s`, binding.plain);
    else
      store.set(
        action,
        player,
        present.map((own) => (isSameBinding(own, binding) ? changed(own) : own)),
      );
    for (const each of this.#roster.players) each.bind(null);
  }

  getResponse(action: Action, player?: number): Required<InputResponse> {
    const { response, deadZone } = this.#specs[this.#indexOf(action)]!;
    return {
      deadZone,
      invert: false,
      curve: 1,
      sensitivity: 1,
      ...response,
      ...this.#bindings.responses.get(action, player),
    };
  }

  /** Drops the bindings and responses that this player has changed. Without a player, restores every default. */
  resetBindings(player?: number): void {
    this.#bindings.reset(aPlayerOrAll(player, 'resetBindings: player'));
    for (const each of this.#playersMeant(player)) each.bindAnew();
  }

  /** With a player, only what that one has changed, which `setBindings` can give to any seat. */
  getBindings(player?: number): SavedBindings {
    return this.#bindings.save(aPlayerOrAll(player, 'getBindings: player'));
  }

  /** Actions that `saved` leaves out get the bindings of their definition, or for one player those that all share. */
  setBindings(saved: Omit<SavedBindings, 'players'> & Partial<SavedBindings>, player?: number): void {
    this.#bindings.load(saved, 'setBindings: saved', aPlayerOrAll(player, 'setBindings: player'));
    this.#makeRoomFor(this.#bindings.players);
    for (const each of this.#playersMeant(player)) each.bind(true);
  }

  /** Releases every action until `resume()`. */
  pause(): void {
    this.#setPaused(true);
  }

  resume(): void {
    this.#setPaused(false);
  }

  close(): void {
    this.#endWaits();
    this.#isClosed = true;
    this.#source.close();
    this.#listening?.stop();
    this.#keyboardMouse?.releaseAll();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  readonly #isRepeated = (state: ActionState): number => Number(state.isRepeated(this.#time));

  #playersMeant(player: number | undefined): Player[] {
    return this.#roster.players.filter(({ number }) => number === (player ?? number));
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

  #hasFlag(flag: 'justConnected' | 'justDisconnected' | 'justLeft', player: number | undefined): boolean {
    const { players } = this.#roster;
    if (player !== undefined) return players[aPlayer(player, 'player')]?.[flag] ?? false;
    for (let at = 0; at < players.length; at++) if (players[at]![flag]) return true;
    return false;
  }

  #endWaits(): void {
    this.#rebinder.cancel();
    this.#ending?.abort();
    this.#ending = undefined;
  }

  /** A player needs no pad to use keys. */
  #makeRoomFor(players: readonly number[]): void {
    if (this.#keyboardMouse) this.#roster.seat(players);
  }

  #setPaused(isPaused: boolean): void {
    this.#source.poll();
    this.#isPaused = isPaused;
    this.#applyMuting(false);
  }

  #applyMuting(afterRelease: boolean): void {
    const rebinder = this.#rebinder;
    this.#roster.isPaused = this.#isPaused;
    this.#listening?.setPaused(this.#isPaused && !rebinder.isWaiting);
    this.#source.setWaiting(rebinder.isWaiting);
    for (const player of this.#roster.players) {
      player.setHearsKeyboardMouse(!rebinder.takesKeys);
      player.setMuted(this.#isPaused || rebinder.isWaitingFor(player.number), afterRelease);
    }
  }
}

/**
 * Turns pads, keys and the mouse into named actions.
 *
 * @example
 * const input = createInput({ actions: { jump: ['south'] } });
 * input.update();
 * if (input.justPressed('jump')) console.log('jump');
 */
export function createInput<Action extends string, Context extends string = string>(
  options: InputOptions<Action, Context>,
): Input<Action, Context> {
  return new Input(options);
}
