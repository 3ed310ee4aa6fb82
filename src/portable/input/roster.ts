import { type Cause, followsSilence } from '../core/report.js';
import { AXES } from '../vocabulary/controls.js';
import type { KeyboardMouseControl } from './keyboard-mouse/keyboard-mouse.js';
import type { PadListener, PadView } from './pad-source.js';
import type { DeviceType, Player } from './player.js';

export const MAX_PLAYERS = 256;

/** Half a pull, so that a finger resting on a trigger joins nobody. */
const CLAIM_AT = 0.5;

/** A stick counts as used past this, so that drift does not change a game's prompts. */
const USED_AT = 0.5;

/** Gives pads, and the keyboard with its mouse, to players. */
export class Roster implements PadListener {
  readonly players: Player[] = [];
  /** While true, no pad joins. */
  isLocked = false;
  lastDevice: DeviceType | null = null;
  /** Who used it, and the pad that was used last, for as long as that is connected. */
  lastPlayer: Player | null = null;
  lastPad: PadView | null = null;
  readonly #claims: boolean;
  readonly #createPlayer: (number: number) => Player;
  /** Pads without a player, and whether each has a button down. */
  readonly #unclaimed = new Map<PadView, boolean>();
  /** How many of each pad's controls are in use. */
  readonly #inUse = new Map<PadView, number>();

  constructor(count: number | undefined, createPlayer: (number: number) => Player) {
    this.#claims = count !== undefined;
    this.#createPlayer = createPlayer;
    if (count) this.#grow(count - 1);
  }

  ownerOf(pad: PadView): Player | null {
    for (let at = 0; at < this.players.length; at++) if (this.players[at]!.pad === pad) return this.players[at]!;
    return null;
  }

  /** Makes sure of a place for each of these. Without claiming, the keyboard is player 0's from the start. */
  seat(numbers: readonly number[]): void {
    if (this.#claims) return;
    for (const number of numbers) if (number >= 0 && number < MAX_PLAYERS) this.#grow(Math.floor(number));
    const first = this.#grow(0);
    if (first.hasKeyboardMouse) return;
    first.hasKeyboardMouse = true;
    first.bind(false);
  }

  keyboardMouseChanged(pressed: KeyboardMouseControl | null): void {
    if (pressed) {
      const owners = this.players.filter((player) => player.owns(pressed));
      if (this.#claims && !this.isLocked && !('wheel' in pressed)) this.#joinByKeyboardMouse(owners);
      this.keyboardMouseUsed('key' in pressed ? 'keyboard' : 'mouse', owners);
    }
    for (let at = 0; at < this.players.length; at++) this.players[at]!.read();
  }

  keyboardMouseUsed(device: DeviceType, owners: readonly Player[] = []): void {
    this.lastDevice = device;
    for (const player of this.players)
      if (owners.length > 0 ? owners.includes(player) : player.hasKeyboardMouse)
        (this.lastPlayer = player).lastDevice = device;
  }

  connected(pad: PadView): void {
    this.#inUse.set(pad, countInUse(pad));
    if (!this.#claims) return this.#grow(pad.index).take(pad, false);
    // A browser tells identical pads apart by their slot alone, and one without a serial number may be in another port now.
    const waiting = this.players.filter(({ lost }) => lost?.id === pad.live.id);
    const { deviceId } = pad;
    const owner =
      this.players.find(({ lost }) => deviceId !== undefined && lost?.deviceId === deviceId) ??
      waiting.find(({ lost }) => lost?.index === pad.index) ??
      waiting[0];
    if (owner) owner.take(pad, false);
    else this.#unclaimed.set(pad, hasButtonDown(pad));
  }

  changed(pad: PadView, cause: Cause): void {
    const owner = this.ownerOf(pad);
    const inUse = countInUse(pad);
    if (inUse > this.#inUse.get(pad)!) {
      this.lastDevice = 'gamepad';
      this.lastPad = pad;
      if (owner) (this.lastPlayer = owner).lastDevice = 'gamepad';
    }
    this.#inUse.set(pad, inUse);
    if (owner) return owner.read(cause);
    const isNewPress = hasButtonDown(pad) && this.#unclaimed.get(pad) === false && !followsSilence(cause);
    this.#unclaimed.set(pad, hasButtonDown(pad));
    if (isNewPress && !this.isLocked) this.#claim(pad);
  }

  disconnected(pad: PadView): void {
    this.#unclaimed.delete(pad);
    this.#inUse.delete(pad);
    if (pad === this.lastPad) this.lastPad = null;
    this.ownerOf(pad)?.drop(this.#claims);
  }

  release(number: number): void {
    const player = this.players[number];
    if (!this.#claims) throw new TypeError('releasePlayer: createInput needs the option players for this');
    if (player?.pad) this.#unclaimed.set(player.pad, hasButtonDown(player.pad));
    player?.leaveKeyboardMouse();
    player?.drop(false);
  }

  /** Whoever owns the key joins. Any other key takes a free place, or with none left goes to the first on the keyboard. */
  #joinByKeyboardMouse(owners: readonly Player[]): void {
    for (const owner of owners) if (!owner.isSeated) owner.joinWith('hasOwnKeys');
    if (owners.length > 0 || this.players.some(({ hasKeyboardMouse }) => hasKeyboardMouse)) return;
    const [free, typist] = [this.#freePlace(), this.players.find(({ hasOwnKeys }) => hasOwnKeys)];
    if (free) free.joinWith('hasKeyboardMouse');
    else if (typist) {
      typist.hasKeyboardMouse = true;
      typist.bind(false);
    }
  }

  /** A place that is kept for a lost pad is given away last. */
  #freePlace(): Player | undefined {
    const free = this.players.filter(({ isSeated }) => !isSeated);
    return free.find(({ lost }) => !lost) ?? free[0];
  }

  /** The press that joins triggers no action. */
  #claim(pad: PadView): void {
    const player = this.#freePlace();
    if (!player) return;
    (this.lastPlayer = player).lastDevice = 'gamepad';
    this.#unclaimed.delete(pad);
    player.take(pad, true);
  }

  #grow(number: number): Player {
    while (this.players.length <= number) this.players.push(this.#createPlayer(this.players.length));
    return this.players[number]!;
  }
}

function hasButtonDown({ buttons }: PadView): boolean {
  for (let at = 0; at < buttons.length; at++) if (buttons[at]! >= CLAIM_AT) return true;
  return false;
}

/** Extra axes are left out, since a lever rests anywhere. */
function countInUse({ buttons, axes }: PadView): number {
  let count = 0;
  for (let at = 0; at < buttons.length; at++) if (buttons[at]! >= USED_AT) count++;
  for (let at = 0; at < AXES.length; at++) if (Math.abs(axes[at]!) >= USED_AT) count++;
  return count;
}
