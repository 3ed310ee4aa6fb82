import type { Pad } from '../../core/pad.js';
import type { Cause } from '../../core/report.js';
import { ActionState } from '../actions/action-state.js';
import { Chords, yieldingTo } from '../actions/chords.js';
import { Dpad, type DpadRules } from '../actions/dpad.js';
import type { Rivals } from '../actions/gestures.js';
import { type ActionSpec, actionTypeOf } from '../actions/options.js';
import { Aim, readerOf, responding } from '../actions/readers.js';
import type { BindingStore } from '../bindings/binding-store.js';
import { keyOf, type ParsedBinding, partsOf, type Source, usesKeyboardMouse } from '../bindings/bindings.js';
import { resolverFor } from '../bindings/bound-device.js';
import type { KeyboardMouse } from '../keyboard/keyboard-mouse.js';

export type DeviceType = 'gamepad' | 'keyboard' | 'mouse';

/** `lost` is kept for a pad that has gone, and is expected back. */
export type Seat = 'empty' | 'gamepad' | 'keyboard' | 'lost';

/** What holds for every player. */
export interface Rules extends DpadRules {
  readonly chordsFirst: boolean;
  /** Whether a pad's player lights show its seat. */
  readonly showsSeats: boolean;
  /** Null while all count. */
  contexts: ReadonlySet<string> | null;
}

/** One player's devices and actions. */
export class Player {
  readonly number: number;
  readonly actions: readonly ActionState[];
  pad: Pad | null = null;
  /** The pad that this player had, and gets back when it returns. */
  lost: { readonly id: string; readonly index: number; readonly deviceId: string } | null = null;
  /** Whether the keys and mouse bindings that all players have are this one's. */
  hasKeyboardMouse = false;
  /** Whether this one has joined by a key of their own. */
  hasOwnKeys = false;
  lastDevice: DeviceType | null = null;
  justConnected = false;
  justDisconnected = false;
  justLeft = false;
  /** This player's own, in place of everyone's. */
  contexts: ReadonlySet<string> | null = null;

  readonly #bindings: BindingStore;
  readonly #dpad: Dpad;
  readonly #keyboardMouse: KeyboardMouse | null;
  readonly #rules: Rules;
  #aim: Aim | null = null;
  #isMuted = false;
  #hasConnected = false;
  #hasDisconnected = false;
  #hasLeft = false;
  #hearsKeyboardMouse = true;
  /** The pad has been paused, or this player has, ever since it was taken. */
  #isUnseen = false;
  /** A pad may get its lights after it has connected. */
  #hasShownSeat = false;

  constructor(
    number: number,
    specs: readonly ActionSpec[],
    bindings: BindingStore,
    rules: Rules,
    keyboardMouse: KeyboardMouse | null,
  ) {
    this.#keyboardMouse = keyboardMouse;
    this.#rules = rules;
    this.number = number;
    this.actions = specs.map((spec) => new ActionState(spec));
    this.#bindings = bindings;
    this.#dpad = new Dpad(rules);
  }

  take(pad: Pad, afterRelease: boolean): void {
    this.pad = pad;
    this.lost = null;
    this.#hasConnected = this.#isUnseen = true;
    this.bind(afterRelease);
    this.#showSeat(this.number + 1);
  }

  get isSeated(): boolean {
    return this.pad !== null || this.hasKeyboardMouse || this.hasOwnKeys;
  }

  get seat(): Seat {
    return this.pad ? 'gamepad' : this.lost ? 'lost' : this.isSeated ? 'keyboard' : 'empty';
  }

  joinWith(keys: 'hasKeyboardMouse' | 'hasOwnKeys'): void {
    this[keys] = this.#hasConnected = true;
    this.lost = null;
    this.bind(true);
  }

  leave(): void {
    this.#hasLeft ||= this.seat !== 'empty';
    this.contexts = null;
    this.#hasDisconnected ||= this.hasKeyboardMouse || this.hasOwnKeys;
    this.hasKeyboardMouse = this.hasOwnKeys = false;
    this.drop(false);
  }

  /** Whether the control is bound for this player alone, as on a keyboard that two share. */
  owns(control: ParsedBinding): boolean {
    return this.actions.some(({ spec }) =>
      [...this.#ownOf(spec)].some(({ source }) => partsOf(source).some((part) => keyOf(part) === control.key)),
    );
  }

  drop(expectsItBack: boolean): void {
    const { pad } = this;
    this.lost = pad && expectsItBack ? { id: pad.live.id, index: pad.index, deviceId: pad.deviceId } : null;
    this.#hasDisconnected ||= this.pad !== null;
    if (!expectsItBack) this.#showSeat(null);
    this.pad = null;
    this.bind(false);
  }

  setMuted(isMuted: boolean, afterRelease: boolean): void {
    if (isMuted === this.#isMuted) return;
    // What the gyroscope has yet to tell belongs to the time before.
    this.#aim?.latch();
    this.#isMuted = isMuted;
    this.bind(afterRelease);
  }

  /** Another player's rebinding takes the keys meanwhile. The one that it took must be let go before it counts here. */
  setHearsKeyboardMouse(isHeard: boolean): void {
    if (isHeard === this.#hearsKeyboardMouse) return;
    this.#hearsKeyboardMouse = isHeard;
    this.bindAnew();
  }

  /** Takes up changed bindings. A control that is down and had no action before must be let go first. */
  bindAnew(): void {
    this.#bindEach((action) => !action.isDown || null);
  }

  /** Takes up the bindings in force. With null, each action goes on waiting for a release if it did. */
  bind(afterRelease: boolean | null): void {
    this.#bindEach(() => afterRelease);
  }

  /** What is held as its context begins must be let go first. The other actions go on as they were. */
  followContexts(): void {
    const changed = this.actions.filter((action) => action.isActive !== this.#isActive(action.spec));
    if (changed.length > 0) this.#bindEach((action) => changed.includes(action) || null);
  }

  /** Its pad has another mapping, calibration or feature. */
  followDetails(): void {
    this.bind(null);
    this.read('remap');
    if (!this.#hasShownSeat) this.#showSeat(this.number + 1);
  }

  read(cause: Cause, isFirstLook: boolean = cause === 'connect' || (this.#isUnseen && cause !== 'input')): void {
    if (this.pad) this.#dpad.read(this.pad);
    for (let at = 0; at < this.actions.length; at++) this.actions[at]!.read(cause, isFirstLook);
    this.#isUnseen &&= this.#isMuted || this.pad?.isNeutral === true;
  }

  latch(time: number | undefined): void {
    const aim = this.#aim;
    if (aim) {
      aim.latch();
      this.read('input');
    }
    this.justConnected = this.#hasConnected;
    this.justDisconnected = this.#hasDisconnected;
    this.justLeft = this.#hasLeft;
    this.#hasConnected = this.#hasDisconnected = this.#hasLeft = false;
    for (let at = 0; at < this.actions.length; at++) this.actions[at]!.latch(time);
  }

  #showSeat(player: number | null): void {
    const { pad } = this;
    this.#hasShownSeat = pad?.device.hardware.setPlayer !== undefined;
    if (this.#rules.showsSeats && pad && !pad.hasChosenPlayer)
      pad.device.hardware.setPlayer?.(player && Math.min(player, 255));
  }

  #isActive({ player, context }: ActionSpec): boolean {
    const isInContext = context === undefined || ((this.contexts ?? this.#rules.contexts)?.has(context) ?? true);
    return !this.#isMuted && (player ?? this.number) === this.number && isInContext;
  }

  #bindEach(afterRelease: (action: ActionState) => boolean | null): void {
    this.#followMotion();
    const [resolve, chords, { chordsFirst }] = [resolverFor(this.pad), new Chords(), this.#rules];
    const needsChords = chordsFirst || this.actions.some(({ spec }) => spec.tap);
    const inForce = this.actions.map((action) => {
      const { spec } = action;
      const own = this.#ownOf(spec);
      const ofAction = { ...spec.response, ...this.#bindings.responses.get(spec.name, this.number) };
      return (this.#isActive(spec) ? this.#bindings.get(spec.name, this.number) : []).flatMap((binding) => {
        const isHeard = this.#hearsKeyboardMouse && (this.hasKeyboardMouse || own.has(binding));
        const devices = {
          ...{ pad: this.pad, dpad: this.#dpad, keyboardMouse: isHeard ? this.#keyboardMouse : null, aim: this.#aim },
          deadZone: binding.response.deadZone ?? ofAction.deadZone ?? spec.deadZone,
        };
        const source = resolve(binding);
        if (!source) return [];
        if (needsChords) chords.add(source, readerOf(source, devices, action));
        const key = usesKeyboardMouse(binding) ? null : binding.key;
        return { spec, source, key, responses: [ofAction, binding.response], read: readerOf(source, devices, action) };
      });
    });
    const rivalsOf = (sources: readonly Source[]): Rivals => ({
      chords: sources.flatMap((source) => chords.rivalsOf(source)),
      holds: inForce
        .flat()
        .flatMap(({ spec, source }) => (sources.map(keyOf).includes(keyOf(source)) && spec.hold) || []),
    });
    this.actions.forEach((action, at) => {
      const { spec } = action;
      const isAxis = actionTypeOf(spec, this.#bindings.get(spec.name, this.number)) === 'axis';
      const bound = inForce[at]!.map(({ source, key, responses, read }) => {
        // A turn or a movement has no upper limit.
        const limit = source.type === 'gyro' || source.type === 'move' ? Infinity : 1;
        const own = chordsFirst ? yieldingTo(chords.rivalsOf(source), read, action) : read;
        return { key, read: responding(own, responses, isAxis, limit) };
      });
      const rivals = spec.tap ? rivalsOf(inForce[at]!.map(({ source }) => source)) : undefined;
      action.bind(bound, this.#isActive(spec), afterRelease(action), rivals);
    });
    this.read('input', this.#isUnseen);
  }

  /** The sensors also run through pauses and other contexts, so that what has been learnt of their bias stays. */
  #followMotion(): void {
    const isBound = this.actions.some(({ spec }) =>
      this.#bindings.get(spec.name, this.number).some(({ source }) => source.type === 'gyro'),
    );
    const feed = (isBound && this.pad?.device.hardware.motion) || undefined;
    if (feed === this.#aim?.feed) return;
    this.#aim?.stop();
    this.#aim = feed ? new Aim(feed, () => this.#isMuted || this.pad?.isNeutral === true) : null;
  }

  #ownOf({ name, player }: ActionSpec): ReadonlySet<ParsedBinding> {
    return player === this.number ? new Set(this.#bindings.get(name, player)) : this.#bindings.ownOf(name, this.number);
  }
}
