import { type EvdevInfo, Key } from '../../../../portable/vocabulary/evdev-codes.js';
import { EventKind, heldKeys } from '../sys/input.js';
import type { EventSink } from './stream.js';

const MENU_KEYS: readonly number[] = [Key.MENU, Key.BACK, Key.RECORD, Key.HOMEPAGE];

/** A node with this many keys declares a whole page of them, and sends one or two. */
const WHOLE_PAGE = 16;

/** The keys on a further node of a pad's that stand for buttons of the pad. A keyboard is never read. */
export function menuKeysOf({ keys, name }: EvdevInfo): number[] {
  if (keys.includes(Key.A) || !/ (Consumer|System) Control$/.test(name)) return [];
  return keys.filter((code) => (keys.length < WHOLE_PAGE ? MENU_KEYS.includes(code) : code === Key.HOMEPAGE));
}

/** Passes those keys on to the pad, and nothing else that the node sends. */
export class BorrowedKeys implements EventSink {
  readonly #fd: number;
  readonly #keys: readonly number[];
  readonly #pad: EventSink;

  constructor(fd: number, keys: readonly number[], pad: EventSink) {
    this.#fd = fd;
    this.#keys = keys;
    this.#pad = pad;
  }

  begin(time: number): void {
    this.#pad.begin(time);
  }

  apply(kind: number, code: number, value: number): void {
    if (kind === EventKind.SYN || (kind === EventKind.KEY && this.#keys.includes(code)))
      this.#pad.apply(kind, code, value);
  }

  readState(): void {
    const held = heldKeys(this.#fd);
    for (const code of this.#keys) this.apply(EventKind.KEY, code, Number(held.includes(code)));
    this.apply(EventKind.SYN, 0, 0);
  }
}
