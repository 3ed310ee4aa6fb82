import { ActionState } from './action-state.js';
import { type Binding, type BindingStore, includesControl } from './bindings.js';
import type { Desk, DeskControl } from './desk/desk.js';
import { Dpad, type DpadRules } from './dpad.js';
import type { ActionSpec } from './options.js';
import type { PadView } from './pad-source.js';
import { readerOf } from './readers.js';

export type DeviceType = 'gamepad' | 'keyboard' | 'mouse';

/** One player's devices and actions. */
export class Player {
  readonly number: number;
  readonly actions: readonly ActionState[];
  pad: PadView | null = null;
  /** The pad that this player had, and gets back when it returns. */
  lost: { readonly id: string; readonly index: number } | null = null;
  /** Whether the keys and mouse bindings that all players have are this one's. */
  hasDesk = false;
  /** Whether this one has joined by a key of their own. */
  hasOwnKeys = false;
  lastDevice: DeviceType | null = null;
  justConnected = false;
  justDisconnected = false;

  readonly #bindings: BindingStore;
  readonly #dpad: Dpad;
  readonly #desk: Desk | null;
  #isMuted = false;
  #hasConnected = false;
  #hasDisconnected = false;

  constructor(
    number: number,
    specs: readonly ActionSpec[],
    bindings: BindingStore,
    rules: DpadRules,
    desk: Desk | null,
  ) {
    this.#desk = desk;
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
    return this.pad !== null || this.hasDesk || this.hasOwnKeys;
  }

  joinWith(keys: 'hasDesk' | 'hasOwnKeys'): void {
    this[keys] = this.#hasConnected = true;
    this.lost = null;
    this.bind(true);
  }

  leaveDesk(): void {
    this.#hasDisconnected ||= this.hasDesk || this.hasOwnKeys;
    this.hasDesk = this.hasOwnKeys = false;
  }

  /** Whether the control is bound for this player alone, as on a keyboard that two share. */
  owns(control: DeskControl): boolean {
    return this.actions.some(({ spec }) =>
      this.#bindings.get(spec.name, this.number).some((it) => this.#isOwn(spec, it) && includesControl(it, control)),
    );
  }

  drop(expectsItBack: boolean): void {
    this.lost = this.pad && expectsItBack ? { id: this.pad.live.id, index: this.pad.index } : null;
    this.#hasDisconnected ||= this.pad !== null;
    this.pad = null;
    this.bind(false);
  }

  setMuted(isMuted: boolean, afterRelease: boolean): void {
    this.#isMuted = isMuted;
    this.bind(afterRelease);
  }

  /** Takes up the bindings in force. */
  bind(afterRelease: boolean): void {
    const { pad, number } = this;
    for (const action of this.actions) {
      const { spec } = action;
      const isActive = !this.#isMuted && (spec.player ?? number) === number;
      const readers = (isActive ? this.#bindings.get(spec.name, number) : []).map((binding) => {
        const desk = this.hasDesk || this.#isOwn(spec, binding) ? this.#desk : null;
        return readerOf(binding, { pad, dpad: this.#dpad, desk }, spec);
      });
      action.bind(readers, afterRelease);
      if (this.#isMuted) action.discardPresses();
    }
    this.read();
  }

  read(): void {
    if (this.pad) this.#dpad.read(this.pad);
    for (let at = 0; at < this.actions.length; at++) this.actions[at]!.read(this.pad?.device.isRestoring === true);
  }

  latch(): void {
    this.justConnected = this.#hasConnected;
    this.justDisconnected = this.#hasDisconnected;
    this.#hasConnected = this.#hasDisconnected = false;
    for (let at = 0; at < this.actions.length; at++) this.actions[at]!.latch();
  }

  #isOwn(spec: ActionSpec, binding: Binding): boolean {
    return spec.player === this.number || this.#bindings.isOwn(spec.name, this.number, binding);
  }
}
