import type { PadListener, PadView } from './pad-source.js';
import type { Player } from './player.js';

/** Half a pull, so that a finger resting on a trigger joins nobody. */
const CLAIM_AT = 0.5;

/** Gives pads to players. */
export class Roster implements PadListener {
  readonly players: Player[] = [];
  /** While true, no pad joins. */
  isLocked = false;
  readonly #claims: boolean;
  readonly #createPlayer: (number: number) => Player;
  /** Pads without a player, and whether each has a button down. */
  readonly #unclaimed = new Map<PadView, boolean>();

  constructor(count: number | undefined, createPlayer: (number: number) => Player) {
    this.#claims = count !== undefined;
    this.#createPlayer = createPlayer;
    if (count) this.#grow(count - 1);
  }

  ownerOf(pad: PadView): Player | null {
    for (let at = 0; at < this.players.length; at++) if (this.players[at]!.pad === pad) return this.players[at]!;
    return null;
  }

  connected(pad: PadView): void {
    if (!this.#claims) return this.#grow(pad.index).take(pad, false);
    // Identical pads share an id, and then the slot is the only hint.
    const waiting = this.players.filter(({ lost }) => lost?.id === pad.live.id);
    const owner = waiting.find(({ lost }) => lost?.index === pad.index) ?? waiting[0];
    if (owner) owner.take(pad, false);
    else this.#unclaimed.set(pad, hasButtonDown(pad));
  }

  changed(pad: PadView): void {
    const owner = this.ownerOf(pad);
    if (owner) return owner.read();
    const isNewPress = hasButtonDown(pad) && this.#unclaimed.get(pad) === false;
    this.#unclaimed.set(pad, hasButtonDown(pad));
    if (isNewPress && !this.isLocked) this.#claim(pad);
  }

  disconnected(pad: PadView): void {
    this.#unclaimed.delete(pad);
    this.ownerOf(pad)?.drop(true);
  }

  release(number: number): void {
    const player = this.players[number];
    if (!this.#claims) throw new TypeError('releasePlayer: createInput needs the option players for this');
    if (player?.pad) this.#unclaimed.set(player.pad, hasButtonDown(player.pad));
    player?.drop(false);
  }

  /** A place that is kept for a lost pad is given away last. The press that joins triggers no action. */
  #claim(pad: PadView): void {
    const free = this.players.filter((player) => !player.pad);
    const player = free.find(({ lost }) => !lost) ?? free[0];
    if (!player) return;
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
