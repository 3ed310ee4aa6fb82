import { Abs, Key } from '../../../../portable/vocabulary/evdev-codes.js';
import type { Touch } from '../../../../portable/vocabulary/hardware.js';
import { type AxisInfo, EventKind, heldKeys, readAxis, readSlots } from '../sys/input.js';
import type { EventSink } from './stream.js';

interface Finger {
  id: number | null;
  x: number;
  y: number;
}

export interface TouchpadListener {
  begin(time: number): void;
  touched(touches: readonly Touch[]): void;
  clicked(value: number): void;
}

const MAX_FINGERS = 16;

const position = (value: number, { min, max }: AxisInfo): number =>
  Math.max(-1, Math.min(1, ((value - min) / (max - min || 1)) * 2 - 1));

/** A pad's touchpad node, which speaks the multi-touch protocol with slots. */
export class Touchpad implements EventSink {
  readonly #fd: number;
  readonly #listener: TouchpadListener;
  readonly #x: AxisInfo;
  readonly #y: AxisInfo;
  readonly #fingers: Finger[];
  #slot = 0;
  #nextId = 0;
  #hasChanged = false;

  constructor(fd: number, listener: TouchpadListener) {
    this.#fd = fd;
    this.#listener = listener;
    this.#x = readAxis(fd, Abs.MT_POSITION_X);
    this.#y = readAxis(fd, Abs.MT_POSITION_Y);
    const length = Math.min(readAxis(fd, Abs.MT_SLOT).max + 1, MAX_FINGERS);
    this.#fingers = Array.from({ length }, () => ({ id: null, x: 0, y: 0 }));
  }

  begin(time: number): void {
    this.#listener.begin(time);
  }

  apply(kind: number, code: number, value: number): void {
    if (kind === EventKind.KEY && code === Key.LEFT) this.#listener.clicked(Math.sign(value));
    else if (kind === EventKind.ABS && code === Abs.MT_SLOT) this.#slot = value;
    else if (kind === EventKind.ABS) this.#move(this.#fingers[this.#slot], code, value);
    else if (kind === EventKind.SYN) this.#report();
  }

  readState(): void {
    for (const code of [Abs.MT_TRACKING_ID, Abs.MT_POSITION_X, Abs.MT_POSITION_Y]) {
      const values = readSlots(this.#fd, code, this.#fingers.length);
      this.#fingers.forEach((finger, slot) => this.#move(finger, code, values[slot]!));
    }
    this.#slot = readAxis(this.#fd, Abs.MT_SLOT).value;
    this.#listener.clicked(Number(heldKeys(this.#fd).includes(Key.LEFT)));
    this.#report();
  }

  #move(finger: Finger | undefined, code: number, value: number): void {
    if (!finger) return;
    if (code === Abs.MT_TRACKING_ID) finger.id = value < 0 ? null : this.#nextId++;
    else if (code === Abs.MT_POSITION_X) finger.x = position(value, this.#x);
    else if (code === Abs.MT_POSITION_Y) finger.y = position(value, this.#y);
    else return;
    this.#hasChanged = true;
  }

  #report(): void {
    if (!this.#hasChanged) return;
    this.#hasChanged = false;
    this.#listener.touched(this.#fingers.flatMap(({ id, x, y }) => (id === null ? [] : { id, surface: 0, x, y })));
  }
}
