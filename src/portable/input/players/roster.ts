import type { Pad } from '../../core/pad.js';
import { type Cause, followsSilence } from '../../core/report.js';
import { invalid } from '../../util/arguments.js';
import { AXES } from '../../vocabulary/controls.js';
import { isSameBinding, type ParsedBinding, type Source, usesKeyboardMouse, usesMouse } from '../bindings/bindings.js';
import { placeOn } from '../bindings/menu-buttons.js';
import type { DeviceType, Player } from './player.js';

const MAX_PLAYERS = 256;

/** Half a pull, so that a finger resting on a trigger joins nobody. */
const CLAIM_AT = 0.5;

/** A stick counts as used past this, so that drift does not change a game's prompts. */
const USED_AT = 0.5;

export interface Joining {
  readonly players?: number | undefined;
  readonly joinOn?: readonly ParsedBinding[] | undefined;
  readonly replaceLostPads?: boolean | undefined;
}

/** Gives pads, and the keyboard with its mouse, to players. */
export class Roster {
  readonly players: Player[] = [];
  /** While either is true, nobody joins. A lost pad still returns to its seat. */
  isPaused = false;
  isLocked = false;
  lastDevice: DeviceType | null = null;
  /** Who used it, and the pad that was used last, for as long as that is connected. */
  lastPlayer: Player | null = null;
  lastPad: Pad | null = null;
  readonly #claims: boolean;
  readonly #joining: Joining;
  readonly #createPlayer: (number: number) => Player;
  /** Pads without a player, and whether each has a button down that joins. */
  readonly #unclaimed = new Map<Pad, boolean>();
  /** How many of each pad's controls are in use. */
  readonly #inUse = new Map<Pad, number>();

  constructor({ players: count, ...joining }: Joining, createPlayer: (number: number) => Player) {
    this.#claims = count !== undefined;
    this.#joining = joining;
    this.#createPlayer = createPlayer;
    if (count) this.#grow(count - 1);
  }

  ownerOf(pad: Pad): Player | null {
    for (let at = 0; at < this.players.length; at++) if (this.players[at]!.pad === pad) return this.players[at]!;
    return null;
  }

  /** Undefined past the last seat. Without the option `players` there is no last seat. */
  placeOf(number: number): Player | undefined {
    return this.#claims || number >= MAX_PLAYERS ? this.players[number] : this.#grow(number);
  }

  /** Makes sure of a place for each of these. Without the option `players`, the keyboard is player 0's from the start. */
  seat(numbers: readonly number[]): void {
    if (this.#claims) return;
    for (const number of numbers) if (number >= 0 && number < MAX_PLAYERS) this.#grow(Math.floor(number));
    const first = this.#grow(0);
    if (first.hasKeyboardMouse) return;
    first.hasKeyboardMouse = true;
    first.bind(false);
  }

  keyboardMouseChanged(pressed: ParsedBinding | null): void {
    if (pressed) {
      const owners = this.players.filter((player) => player.owns(pressed));
      const named = this.#joining.joinOn?.filter(usesKeyboardMouse) ?? [];
      const joins = named.length > 0 ? named.some((it) => isSameBinding(it, pressed)) : pressed.source.type !== 'wheel';
      if (this.#claims && !this.isPaused && !this.isLocked && joins) this.#joinByKeyboardMouse(owners);
      this.keyboardMouseUsed(usesMouse(pressed) ? 'mouse' : 'keyboard', owners);
    }
    for (let at = 0; at < this.players.length; at++) this.players[at]!.read('input');
  }

  keyboardMouseUsed(device: DeviceType, owners: readonly Player[] = []): void {
    this.lastDevice = device;
    for (const player of this.players)
      if (owners.length > 0 ? owners.includes(player) : player.hasKeyboardMouse)
        (this.lastPlayer = player).lastDevice = device;
  }

  connected(pad: Pad): void {
    this.#inUse.set(pad, countInUse(pad));
    if (countInUse(pad) > 0) this.lastDevice ??= 'gamepad';
    if (!this.#claims) return this.#grow(pad.index).take(pad, false);
    // A pad without a serial number may be in another port now.
    const waiting = this.players.filter(({ lost }) => lost?.id === pad.live.id);
    const owner =
      this.players.find(({ lost }) => lost?.deviceId === pad.deviceId) ??
      waiting.find(({ lost }) => lost?.index === pad.index) ??
      waiting[0];
    if (owner) owner.take(pad, false);
    else this.#unclaimed.set(pad, this.#wantsToJoin(pad));
  }

  changed(pad: Pad, cause: Cause): void {
    const owner = this.ownerOf(pad);
    const inUse = countInUse(pad);
    if (inUse > this.#inUse.get(pad)!) {
      this.lastDevice = 'gamepad';
      this.lastPad = pad;
      if (owner) (this.lastPlayer = owner).lastDevice = 'gamepad';
    }
    this.#inUse.set(pad, inUse);
    if (owner) return owner.read(cause);
    const isNewPress = this.#wantsToJoin(pad) && this.#unclaimed.get(pad) === false && !followsSilence(cause);
    this.#unclaimed.set(pad, this.#wantsToJoin(pad));
    if (isNewPress && !this.isPaused) this.#claim(pad);
  }

  disconnected(pad: Pad): void {
    this.#unclaimed.delete(pad);
    this.#inUse.delete(pad);
    if (pad === this.lastPad) this.lastPad = null;
    this.ownerOf(pad)?.drop(this.#claims);
  }

  release(number: number): void {
    this.#needsSeats('releasePlayer');
    const player = this.players[number];
    if (player?.pad) this.#unclaimed.set(player.pad, this.#wantsToJoin(player.pad));
    player?.leave();
  }

  /** The pad leaves any other seat, and the seat's own pad becomes a spare. */
  assign(number: number, index: number): void {
    this.#needsSeats('seatPlayer');
    const [player, pad] = [this.players[number], [...this.#inUse.keys()].find((it) => it.index === index)];
    if (!player) throw invalid('seatPlayer: player', `below ${this.players.length}`, number);
    if (!pad) throw invalid('seatPlayer: index', "a connected pad's", index);
    if (player.pad === pad) return;
    this.ownerOf(pad)?.drop(false);
    if (player.pad) this.#unclaimed.set(player.pad, this.#wantsToJoin(player.pad));
    player.drop(false);
    this.#unclaimed.delete(pad);
    player.take(pad, true);
  }

  #needsSeats(method: string): void {
    if (!this.#claims) throw new TypeError(`${method}: createInput needs the option players for this`);
  }

  #wantsToJoin(pad: Pad): boolean {
    const { joinOn } = this.#joining;
    return joinOn ? joinOn.some(({ source }) => isPushed(pad, source)) : hasButtonDown(pad);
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
  #claim(pad: Pad): void {
    const waiting = this.#joining.replaceLostPads ? this.players.find(({ lost }) => lost) : undefined;
    const player = waiting ?? (this.isLocked ? undefined : this.#freePlace());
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

function isPushed(pad: Pad, source: Source): boolean {
  const { device, buttons, positions } = pad;
  if (source.type === 'button') return buttons[device.buttonNames.indexOf(placeOn(pad, source.name))]! >= CLAIM_AT;
  return source.type === 'axis' && positions[device.axisNames.indexOf(source.name)]! * source.side >= CLAIM_AT;
}

function hasButtonDown({ buttons }: Pad): boolean {
  for (let at = 0; at < buttons.length; at++) if (buttons[at]! >= CLAIM_AT) return true;
  return false;
}

/** Extra axes are left out, since a lever rests anywhere. */
function countInUse({ buttons, axes }: Pad): number {
  let count = 0;
  for (let at = 0; at < buttons.length; at++) if (buttons[at]! >= USED_AT) count++;
  for (let at = 0; at < AXES.length; at++) if (Math.abs(axes[at]!) >= USED_AT) count++;
  return count;
}
