import type { Cause } from '../core/report.js';
import type { Binding } from './bindings.js';
import type { KeyboardMouseControl } from './keyboard-mouse/keyboard-mouse.js';
import type { ActionSpec } from './options.js';
import type { PadView } from './pad-source.js';
import { type Rebindable, Rebinding, type RebindOptions } from './rebinding.js';

/** The waits that are under way: one for everyone, or one for each player. */
export class Rebindings {
  #waits: readonly Rebinding[] = [];
  readonly #all: Rebindable;
  readonly #changed: (ended?: RebindOptions) => void;

  /** `changed` is called when a wait has begun or ended. */
  constructor(all: Rebindable, changed: (ended?: RebindOptions) => void) {
    this.#all = all;
    this.#changed = changed;
  }

  get isWaiting(): boolean {
    return this.#waits.length > 0;
  }

  get takesKeys(): boolean {
    return this.#waits.some(({ options }) => options.device !== 'gamepad');
  }

  isWaitingFor(player: number): boolean {
    return this.#waits.some(({ options }) => (options.player ?? player) === player);
  }

  start(spec: ActionSpec, options: RebindOptions, resolve: (binding: Binding | null) => void): Rebinding {
    const wait = new Rebinding(spec, this.#all, options, (binding) => {
      this.#waits = this.#waits.filter((other) => other !== wait);
      this.#changed(options);
      resolve(binding);
    });
    this.#waits = [...this.#waits, wait];
    this.#changed();
    return wait;
  }

  /** Those that listen to the player, or without one all. */
  cancel(player?: number): void {
    for (const wait of this.#waits)
      if (player === undefined || (wait.options.player ?? player) === player) wait.cancel();
  }

  /** A wait for everyone goes on when one player's pad is gone. */
  cancelOwn(player: number): void {
    this.#waits.find(({ options }) => options.player === player)?.cancel();
  }

  offerPad(pad: PadView, cause: Cause): void {
    for (let at = 0, waits = this.#waits; at < waits.length; at++) waits[at]!.offerPad(pad, cause);
  }

  /** The keyboard is open to every player. Of several, it goes to one who sits at it, or else to the first who asked. */
  offerKeyboardMouse(pressed: KeyboardMouseControl): void {
    const sitsThere = ({ options: { player = -1 } }: Rebinding): boolean =>
      this.#all.roster.players[player]?.seat === 'keyboard';
    const takers = this.#waits.filter(({ options }) => options.device !== 'gamepad');
    (takers.find(sitsThere) ?? takers[0] ?? this.#waits[0])?.offerKeyboardMouse(pressed);
  }
}
