import { aBoolean, anInteger, anObject, aString, checkOptions, invalid, listOf } from '../checks/arguments.js';
import { debug } from '../checks/debug.js';
import type { Closable } from '../checks/disposable.js';
import { quote } from '../checks/text.js';
import type { GamepadEffectParameters, GamepadHapticsResult } from '../web/gamepad-haptic-actuator.js';
import { aPlayer } from './answers.js';
import type { Binding } from './bindings.js';
import { beat, type Frame, FRAME_OPTIONS, type FrameOptions } from './frames.js';
import { KeyboardMouse, type KeyboardMouseListener } from './keyboard-mouse/keyboard-mouse.js';
import { type KeyboardMouseListening, listenToKeyboardMouse } from './keyboard-mouse/sources.js';
import { INPUT_OPTIONS, type InputOptions, specOf } from './options.js';
import { PadSource } from './pad-source.js';
import { Player, type Rules } from './player.js';
import { type Prompt, promptFor } from './prompt.js';
import { REBIND_OPTIONS, type RebindOptions } from './rebinding.js';
import { Rebindings } from './rebindings.js';
import { Roster } from './roster.js';
import { Settings } from './settings.js';

/** Named actions over pads, a keyboard and a mouse. */
export class Input<Action extends string = string> extends Settings<Action> implements Closable {
  /** @internal */
  protected readonly roster: Roster;
  readonly #source: PadSource;
  readonly #rules: Rules;
  readonly #keyboardMouse: KeyboardMouse | null;
  readonly #listening: KeyboardMouseListening | null;
  readonly #rebindings: Rebindings;
  /** Ends the loops of `frames`. It is made at the first, since that is slow. */
  #ending: AbortController | undefined;
  #isPaused = false;
  #isClosed = false;

  /** @internal */
  constructor(options: InputOptions<Action>) {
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
    super(specs);
    this.#rules = { stickAsDpad, opposites, chordsFirst, contexts: null };
    const onKeyboardMouse: KeyboardMouseListener = {
      changed: (pressed) => {
        roster.keyboardMouseChanged(pressed);
        if (pressed) this.#rebindings.offerKeyboardMouse(pressed);
      },
      moved: () => roster.keyboardMouseUsed('mouse'),
    };
    const keyboardMouse = (this.#keyboardMouse = (keyboard ?? mouse) ? new KeyboardMouse(onKeyboardMouse) : null);
    const roster = (this.roster = new Roster({ players, joinOn, replaceLostPads }, (number) => {
      const player = new Player(number, specs, this.bindings, this.#rules, keyboardMouse);
      player.bind(false);
      // The first players are made before there can be a rebinding.
      if (this.#isPaused || this.#rebindings?.isWaitingFor(number)) player.setMuted(true, false);
      return player;
    }));
    this.#rebindings = new Rebindings({ specs, store: this.bindings, roster }, (ended) => {
      if (ended) this.makeRoomFor(this.bindings.players);
      this.#applyMuting(ended !== undefined);
    });
    this.#source = new PadSource(manager, {
      connected: (pad) => roster.connected(pad),
      disconnected: (pad) => {
        const owner = roster.ownerOf(pad);
        roster.disconnected(pad);
        if (owner) this.#rebindings.cancelOwn(owner.number);
      },
      closed: () => this.#endWaits(),
      featuresChanged: (pad) => roster.ownerOf(pad)?.bind(null),
      changed: (pad, cause) => {
        roster.changed(pad, cause);
        this.#rebindings.offerPad(pad, cause);
      },
    });
    this.makeRoomFor(specs.flatMap(({ player }) => player ?? []));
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

  /** Calls `update()` at a steady rate, and yields after each. It ends when the input or its manager is closed. */
  frames(options?: FrameOptions): AsyncGenerator<Frame, void> {
    const { rate = 60, signal } = checkOptions('frames', options, FRAME_OPTIONS);
    const ending =
      this.#isClosed || this.#source.hub?.closed
        ? AbortSignal.abort()
        : (this.#ending ??= new AbortController()).signal;
    return beat(rate, signal ? [ending, signal] : [ending], () => this.update());
  }

  /** From now on an action with a `context` counts only if it is one of these: for one player, or for all. */
  setContexts(contexts: readonly string[], player?: number): void {
    const wanted = new Set(listOf(aString)(contexts, 'setContexts: contexts'));
    const only = player === undefined ? undefined : this.roster.placeOf(aPlayer(player, 'setContexts: player'));
    for (const name of wanted)
      if (!this.specs.some(({ context }) => context === name))
        debug(`setContexts: no action has the context ${quote(name)}`);
    // Input from before the change must not count as input after it.
    if (!this.#isClosed) this.#source.poll();
    if (player === undefined) this.#rules.contexts = wanted;
    for (const each of this.roster.players) {
      if (player === undefined || each === only) each.contexts = only ? wanted : null;
      each.followContexts();
    }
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
    const bindings = this.bindings.get(action, player ?? who?.number);
    if (used) return promptFor(bindings, used, pad);
    const [first, second] =
      pad || !this.#keyboardMouse ? (['gamepad', 'keyboard'] as const) : (['keyboard', 'gamepad'] as const);
    return promptFor(bindings, first, pad) ?? promptFor(bindings, second, pad);
  }

  /** Frees the player's seat, and the pad or keyboard. With `resetBindings`, the next player there starts afresh. */
  releasePlayer(player: number, options?: { resetBindings?: boolean }): void {
    const { resetBindings } = checkOptions('releasePlayer', options, { resetBindings: aBoolean });
    this.roster.release(aPlayer(player, 'releasePlayer: player'));
    this.#rebindings.cancelOwn(player);
    if (resetBindings) this.resetBindings(player);
  }

  /** Gives the seat to the pad at this index of `getGamepads()`, locked or not. */
  seatPlayer(player: number, index: number): void {
    if (!this.#isClosed) this.#source.poll();
    this.roster.assign(aPlayer(player, 'seatPlayer: player'), anInteger(0)(index, 'seatPlayer: index'));
  }

  /** While the seats are locked nobody joins, and a lost pad still returns to its own. */
  lockSeats(isLocked: boolean = true): void {
    aBoolean(isLocked, 'lockSeats: isLocked');
    if (!this.#isClosed) this.#source.poll();
    this.roster.isLocked = isLocked;
  }

  /** Plays an effect on the player's pad. Resolves null at once if there is no pad, or it has no motor. */
  async rumble(player: number, effect: GamepadEffectParameters): Promise<GamepadHapticsResult | null> {
    const actuator = this.roster.players[aPlayer(player, 'rumble: player')]?.pad?.live.vibrationActuator;
    const { leftTrigger, rightTrigger } = anObject(effect, 'rumble: effect');
    const usesTriggers = (leftTrigger || rightTrigger) && actuator?.effects?.includes('trigger-rumble');
    return actuator ? actuator.playEffect(usesTriggers ? 'trigger-rumble' : 'dual-rumble', effect) : null;
  }

  /** Binds the next control that is pushed, while the player's actions read released. Resolves null if it is cancelled. */
  rebind(action: Action, options?: RebindOptions): Promise<Binding | null> {
    return new Promise((resolve) => {
      const spec = this.specs[this.indexOf(action)]!;
      const checked = checkOptions('rebind', options, REBIND_OPTIONS);
      this.#rebindings.cancel(checked.player);
      if (checked.signal?.aborted || this.#isClosed) return resolve(null);
      this.#source.poll();
      if (this.#source.hub?.closed) return resolve(null);
      const wait = this.#rebindings.start(spec, checked, resolve);
      if (this.#keyboardMouse) wait.askForKey();
    });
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

  #endWaits(): void {
    this.#rebindings.cancel();
    this.#ending?.abort();
    this.#ending = undefined;
  }

  /** @internal A player needs no pad to use keys. */
  protected makeRoomFor(players: readonly number[]): void {
    if (this.#keyboardMouse) this.roster.seat(players);
  }

  #setPaused(isPaused: boolean): void {
    if (!this.#isClosed) this.#source.poll();
    this.#isPaused = isPaused;
    this.#applyMuting(false);
  }

  #applyMuting(afterRelease: boolean): void {
    const rebindings = this.#rebindings;
    this.roster.isPaused = this.#isPaused;
    this.#listening?.setPaused(this.#isPaused && !rebindings.isWaiting);
    this.#source.setWaiting(rebindings.isWaiting);
    for (const player of this.roster.players) {
      player.setHearsKeyboardMouse(!rebindings.takesKeys);
      player.setMuted(this.#isPaused || rebindings.isWaitingFor(player.number), afterRelease);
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
export function createInput<Action extends string>(options: InputOptions<Action>): Input<Action> {
  return new Input(options);
}
