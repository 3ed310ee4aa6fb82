import { anObject, aString, checkOptions, invalid, listOf } from '../checks/arguments.js';
import { Answers, aPlayer } from './answers.js';
import { type Binding, BindingStore, type SavedBindings } from './bindings.js';
import { KeyboardMouse, type KeyboardMouseListener } from './keyboard-mouse/keyboard-mouse.js';
import { type KeyboardMouseListening, listenToKeyboardMouse } from './keyboard-mouse/sources.js';
import { INPUT_OPTIONS, type InputOptions, specOf } from './options.js';
import { PadSource } from './pad-source.js';
import { Player, type Rules } from './player.js';
import { type Prompt, promptFor } from './prompt.js';
import { REBIND_OPTIONS, Rebinding, type RebindOptions } from './rebinding.js';
import { Roster } from './roster.js';

/** Named actions over pads, a keyboard and a mouse. */
export class Input<Action extends string = string> extends Answers<Action> {
  /** @internal */
  protected readonly roster: Roster;
  readonly #bindings: BindingStore;
  readonly #source: PadSource;
  readonly #rules: Rules;
  readonly #keyboardMouse: KeyboardMouse | null;
  readonly #listening: KeyboardMouseListening | null;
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
    super(specs);
    this.#rules = { stickAsDpad, opposites, chordsFirst, contexts: null };
    this.#bindings = new BindingStore(new Map(specs.map(({ name, bindings }) => [name, bindings])));
    const onKeyboardMouse: KeyboardMouseListener = {
      changed: (pressed) => {
        roster.keyboardMouseChanged(pressed);
        if (pressed) this.#rebinding?.offerKeyboardMouse(pressed);
      },
      moved: () => roster.keyboardMouseUsed('mouse'),
    };
    const keyboardMouse = (this.#keyboardMouse = (keyboard ?? mouse) ? new KeyboardMouse(onKeyboardMouse) : null);
    const roster = (this.roster = new Roster(players, (number) => {
      const player = new Player(number, specs, this.#bindings, this.#rules, keyboardMouse);
      player.setMuted(this.#isMuted, false);
      return player;
    }));
    this.#source = new PadSource(manager, {
      connected: (pad) => roster.connected(pad),
      disconnected: (pad) => roster.disconnected(pad),
      featuresChanged: (pad) => roster.ownerOf(pad)?.bind(null),
      changed: (pad, cause) => {
        roster.changed(pad, cause);
        this.#rebinding?.offerPad(pad, cause);
      },
    });
    this.#seat(specs.flatMap(({ player }) => player ?? []));
    this.#source.poll();
    this.#listening =
      keyboardMouse && listenToKeyboardMouse(keyboardMouse, { keyboard, mouse, keyTimeout, terminalOutput });
  }

  /** Call once a frame. `time` is in milliseconds and drives `repeated()`, holds and taps; by default it is the clock. */
  update(time?: number): void {
    if (time !== undefined && !Number.isFinite(time)) throw invalid('update: time', 'a finite number', time);
    if (!this.#isClosed) this.#source.poll();
    this.#keyboardMouse?.latch();
    this.time = time;
    const { players } = this.roster;
    for (let at = 0; at < players.length; at++) players[at]!.latch(time);
  }

  /** From now on an action with a `context` counts only if it is one of these. */
  setContexts(contexts: readonly string[]): void {
    const wanted = listOf(aString)(contexts, 'setContexts: contexts');
    // Input from before the change must not count as input after it.
    if (!this.#isClosed) this.#source.poll();
    this.#rules.contexts = new Set(wanted);
    for (const player of this.roster.players) player.followContexts();
  }

  /** What to show for an action on the device that was used last. Null if nothing on that device is bound to it. */
  prompt(action: Action, player?: number): Prompt | null {
    this.indexOf(action);
    const { players, lastPlayer } = this.roster;
    const who =
      player === undefined
        ? (lastPlayer ?? players.find(({ pad }) => pad))
        : players[aPlayer(player, 'prompt: player')];
    const used = this.lastDevice(player);
    const pad = (player === undefined ? this.roster.lastPad : null) ?? who?.pad ?? null;
    const bindings = this.#bindings.get(action, player ?? who?.number);
    if (used) return promptFor(bindings, used, pad);
    const [first, second] =
      pad || !this.#keyboardMouse ? (['gamepad', 'keyboard'] as const) : (['keyboard', 'gamepad'] as const);
    return promptFor(bindings, first, pad) ?? promptFor(bindings, second, pad);
  }

  /** Frees the player's place, and the pad or keyboard. */
  releasePlayer(player: number): void {
    this.roster.release(aPlayer(player, 'releasePlayer: player'));
  }

  /** Binds the next control that is pushed, while all actions read released. Resolves null if it is cancelled. */
  rebind(action: Action, options?: RebindOptions): Promise<Binding | null> {
    return new Promise((resolve) => {
      this.indexOf(action);
      const checked = checkOptions('rebind', options, REBIND_OPTIONS);
      const { player, signal } = checked;
      this.#rebinding?.cancel();
      if (signal?.aborted || this.#isClosed) return resolve(null);

      this.#source.poll();
      this.#rebinding = new Rebinding(this.#bindings.get(action, player), this.roster, checked, (result) => {
        if (result) this.#bindings.set(action, player, result.bindings);
        this.#rebinding = null;
        this.#seat(this.#bindings.players);
        this.#applyMuting(true);
        resolve(result?.binding ?? null);
      });
      this.#applyMuting(false);
      if (this.#keyboardMouse) this.#rebinding.askForKey();
    });
  }

  getBindings(): SavedBindings {
    return this.#bindings.save();
  }

  /** Actions that `saved` leaves out get the bindings of their definition. */
  setBindings(saved: Omit<SavedBindings, 'players'> & Partial<SavedBindings>): void {
    this.#bindings.load(saved, 'setBindings: saved');
    this.#seat(this.#bindings.players);
    for (const player of this.roster.players) player.bind(true);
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
    this.#keyboardMouse?.releaseAll();
  }

  get #isMuted(): boolean {
    return this.#isPaused || this.#rebinding !== null;
  }

  /** A player needs no pad to use keys. */
  #seat(players: readonly number[]): void {
    if (this.#keyboardMouse) this.roster.seat(players);
  }

  #setPaused(isPaused: boolean): void {
    if (!this.#isClosed) this.#source.poll();
    this.#isPaused = isPaused;
    this.#applyMuting(false);
  }

  #applyMuting(afterRelease: boolean): void {
    this.roster.isLocked = this.#isPaused;
    this.#listening?.setPaused(this.#isPaused && this.#rebinding === null);
    this.#source.setWaiting(this.#rebinding !== null);
    for (const player of this.roster.players) player.setMuted(this.#isMuted, afterRelease);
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
export function createInput<Action extends string>(options: InputOptions<Action>): Input<Action> {
  return new Input(options);
}
