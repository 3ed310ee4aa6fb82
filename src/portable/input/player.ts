import type { Cause } from '../core/report.js';
import { ActionState } from './action-state.js';
import { Aim } from './aim.js';
import { type Binding, isGyro, type BindingStore, includesControl } from './bindings.js';
import { membersOf, yieldingTo } from './chords.js';
import type { KeyboardMouse, KeyboardMouseControl } from './keyboard-mouse/keyboard-mouse.js';
import { Dpad, type DpadRules } from './dpad.js';
import type { ActionSpec } from './options.js';
import type { PadView } from './pad-source.js';
import { type Reader, readerOf, restOf } from './readers.js';

export type DeviceType = 'gamepad' | 'keyboard' | 'mouse';

/** What holds for every player. */
export interface Rules extends DpadRules {
  readonly chordsFirst: boolean;
  /** Null while all count. */
  contexts: ReadonlySet<string> | null;
}

/** One player's devices and actions. */
export class Player {
  readonly number: number;
  readonly actions: readonly ActionState[];
  pad: PadView | null = null;
  /** The pad that this player had, and gets back when it returns. */
  lost: { readonly id: string; readonly index: number; readonly deviceId: string | undefined } | null = null;
  /** Whether the keys and mouse bindings that all players have are this one's. */
  hasKeyboardMouse = false;
  /** Whether this one has joined by a key of their own. */
  hasOwnKeys = false;
  lastDevice: DeviceType | null = null;
  justConnected = false;
  justDisconnected = false;

  readonly #bindings: BindingStore;
  readonly #dpad: Dpad;
  readonly #keyboardMouse: KeyboardMouse | null;
  readonly #rules: Rules;
  #aim: Aim | null = null;
  #isMuted = false;
  #hasConnected = false;
  #hasDisconnected = false;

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

  take(pad: PadView, afterRelease: boolean): void {
    this.pad = pad;
    this.lost = null;
    this.#hasConnected = true;
    this.bind(afterRelease);
  }

  get isSeated(): boolean {
    return this.pad !== null || this.hasKeyboardMouse || this.hasOwnKeys;
  }

  joinWith(keys: 'hasKeyboardMouse' | 'hasOwnKeys'): void {
    this[keys] = this.#hasConnected = true;
    this.lost = null;
    this.bind(true);
  }

  leaveKeyboardMouse(): void {
    this.#hasDisconnected ||= this.hasKeyboardMouse || this.hasOwnKeys;
    this.hasKeyboardMouse = this.hasOwnKeys = false;
  }

  /** Whether the control is bound for this player alone, as on a keyboard that two share. */
  owns(control: KeyboardMouseControl): boolean {
    return this.actions.some(({ spec }) =>
      this.#bindings.get(spec.name, this.number).some((it) => this.#isOwn(spec, it) && includesControl(it, control)),
    );
  }

  drop(expectsItBack: boolean): void {
    const { pad } = this;
    this.lost = pad && expectsItBack ? { id: pad.live.id, index: pad.index, deviceId: pad.deviceId } : null;
    this.#hasDisconnected ||= this.pad !== null;
    this.pad = null;
    this.bind(false);
  }

  setMuted(isMuted: boolean, afterRelease: boolean): void {
    this.#isMuted = isMuted;
    this.bind(afterRelease);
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

  read(cause: Cause = 'input'): void {
    if (this.pad) this.#dpad.read(this.pad);
    for (let at = 0; at < this.actions.length; at++) this.actions[at]!.read(cause);
  }

  latch(time: number | undefined): void {
    const aim = this.#aim;
    if (aim) {
      aim.latch();
      this.read();
    }
    this.justConnected = this.#hasConnected;
    this.justDisconnected = this.#hasDisconnected;
    this.#hasConnected = this.#hasDisconnected = false;
    const isIdle = this.#isMuted || this.pad === null || this.pad.isNeutral === true;
    for (let at = 0; at < this.actions.length; at++) this.actions[at]!.latch(time, isIdle);
  }

  #isActive({ player, context }: ActionSpec): boolean {
    const isInContext = context === undefined || (this.#rules.contexts?.has(context) ?? true);
    return !this.#isMuted && (player ?? this.number) === this.number && isInContext;
  }

  #bindEach(afterRelease: (action: ActionState) => boolean | null): void {
    const inForce = this.actions.map(({ spec }) =>
      this.#isActive(spec) ? this.#bindings.get(spec.name, this.number) : [],
    );
    this.#followMotion();
    const read = (binding: Binding, spec: ActionSpec): Reader => {
      const keyboardMouse = this.hasKeyboardMouse || this.#isOwn(spec, binding) ? this.#keyboardMouse : null;
      return readerOf(binding, { pad: this.pad, dpad: this.#dpad, keyboardMouse, aim: this.#aim }, spec);
    };
    const chords = (this.#rules.chordsFirst ? this.actions : []).flatMap(({ spec }, at) =>
      inForce[at]!.filter((it) => membersOf(it).length > 1).map((it) => ({
        members: membersOf(it),
        read: read(it, spec),
      })),
    );
    this.actions.forEach((action, at) => {
      const { spec } = action;
      const readers = inForce[at]!.map((it) => yieldingTo(chords, it, read(it, spec), action));
      if (this.pad) action.idleValue = restOf(this.#bindings.get(spec.name, this.number), this.pad);
      action.bind(readers, this.#isActive(spec), afterRelease(action));
    });
    this.read();
  }

  /** The sensors also run through pauses and other contexts, so that what has been learnt of their bias stays. */
  #followMotion(): void {
    const isBound = this.actions.some(({ spec }) => this.#bindings.get(spec.name, this.number).some(isGyro));
    const feed = (isBound && this.pad?.device.hardware?.motion) || undefined;
    if (feed === this.#aim?.feed) return;
    this.#aim?.stop();
    this.#aim = feed ? new Aim(feed) : null;
  }

  #isOwn(spec: ActionSpec, binding: Binding): boolean {
    return spec.player === this.number || this.#bindings.isOwn(spec.name, this.number, binding);
  }
}
