/** The parts of linux/input.h that are needed, for x86 and ARM. */
import { closeSync, constants, openSync, writeSync } from 'node:fs';
import { type Address, addressOf, ioctl, IS_32_BIT, libc, requestCode, Transfer, wouldBlock } from './libc.js';

/** A struct input_event is a time of two longs, and then 8 bytes of type, code and value. */
export const EVENT_SIZE = IS_32_BIT ? 16 : 24;
const EVENT_BODY = EVENT_SIZE - 8;

/** A struct ff_effect ends in a pointer. */
export const EFFECT_SIZE = IS_32_BIT ? 44 : 48;

/** Offsets of its 16-bit fields. From 16 on, each type of effect has its own. */
export const EffectField = {
  type: 0,
  id: 2,
  direction: 4,
  length: 10,
  delay: 12,
  ...({ strong: 16, weak: 18 } as const),
  ...({ level: 16 } as const),
  ...({ waveform: 16, period: 18, magnitude: 20 } as const),
  ...({ rightLimit: 16, leftLimit: 18, rightSlope: 20, leftSlope: 22, center: 26 } as const),
  ...({ downLimit: 28, upLimit: 30, downSlope: 32, upSlope: 34 } as const),
} as const;

export const EventKind = { SYN: 0, KEY: 1, REL: 2, ABS: 3, MSC: 4, FF: 0x15, UINPUT: 0x101 } as const;
export const SYN_DROPPED = 3;
export const MSC_TIMESTAMP = 5;

export const KEY_COUNT = 0x300;
export const ABS_COUNT = 0x40;

const CLOCK_MONOTONIC = 1;

/** The numbers of the requests that `ask` takes. An event type is added to EVIOCGBIT, and an axis's code to EVIOCGABS. */
export const [EVIOCGID, EVIOCGNAME, EVIOCGPROP, EVIOCGBIT] = [0x02, 0x06, 0x09, 0x20];
const [EVIOCGMTSLOTS, EVIOCGKEY, EVIOCGABS] = [0x0a, 0x18, 0x40];

export const EVIOCSFF = requestCode(Transfer.WRITE, 'E', 0x80, EFFECT_SIZE);
export const EVIOCRMFF = requestCode(Transfer.WRITE, 'E', 0x81, 4);
export const EVIOCGRAB = requestCode(Transfer.WRITE, 'E', 0x90, 4);
const EVIOCSCLOCKID = requestCode(Transfer.WRITE, 'E', 0xa0, 4);

export interface AxisInfo {
  readonly value: number;
  readonly min: number;
  readonly max: number;
  readonly fuzz: number;
  readonly flat: number;
  readonly resolution: number;
}

/** Fills `into` with the answer to the request of that number. */
export function ask<Into extends ArrayBufferView>(fd: number, number: number, into: Into): Into {
  ioctl(fd, requestCode(Transfer.READ, 'E', number, into.byteLength), into);
  return into;
}

export function askCodes(fd: number, number: number): number[] {
  const codes: number[] = [];
  ask(fd, number, new Uint8Array(KEY_COUNT / 8)).forEach((byte, at) => {
    for (let bit = 0; byte >> bit; bit++) if ((byte >> bit) & 1) codes.push(at * 8 + bit);
  });
  return codes;
}

export function heldKeys(fd: number): number[] {
  return askCodes(fd, EVIOCGKEY);
}

const axisInfo = new Int32Array(6);

export function readAxis(fd: number, code: number): AxisInfo {
  const info = ask(fd, EVIOCGABS + code, axisInfo);
  return { value: info[0]!, min: info[1]!, max: info[2]!, fuzz: info[3]!, flat: info[4]!, resolution: info[5]! };
}

/** The value of a multi-touch axis in each slot. */
export function readSlots(fd: number, code: number, slots: number): Int32Array {
  const values = new Int32Array(slots + 1);
  values[0] = code;
  return ask(fd, EVIOCGMTSLOTS, values).subarray(1);
}

/** Opens a node whose events are stamped by the clock that `clockOffset` is about. */
export function openNode(path: string, access: number = constants.O_RDONLY): number {
  const fd = openSync(path, access | constants.O_NONBLOCK);
  try {
    ioctl(fd, EVIOCSCLOCKID, Int32Array.of(CLOCK_MONOTONIC));
    return fd;
  } catch (error) {
    closeSync(fd);
    throw error;
  }
}

/** Milliseconds to subtract from an event's time to put it on the `performance.now()` clock. Never too few. */
export function clockOffset(): number {
  const time = new Uint32Array(4);
  let offset = Infinity;
  for (let sample = 0; sample < 5; sample++) {
    const now = performance.now();
    libc().clock_gettime(CLOCK_MONOTONIC, time);
    offset = Math.min(offset, time[0]! * 1e3 + time[IS_32_BIT ? 1 : 2]! / 1e6 - now);
  }
  return offset;
}

/** The kernel fills in the times. */
export function writeEvents(fd: number, events: readonly (readonly [number, number, number])[]): void {
  const data = Buffer.alloc(events.length * EVENT_SIZE);
  events.forEach(([kind, code, value], at) => {
    const body = at * EVENT_SIZE + EVENT_BODY;
    data.writeUInt16LE(kind, body);
    data.writeUInt16LE(code, body + 2);
    data.writeInt32LE(value, body + 4);
  });
  writeSync(fd, data);
}

const WORDS = EVENT_SIZE / 4;
const BODY = EVENT_BODY / 4;

/** The events that a file descriptor held, read in place so that it allocates nothing. */
export class EventReader {
  length = 0;
  readonly #fd: number;
  readonly #read = libc().readTo;
  #words = new Int32Array(64 * WORDS);
  #address = addressOf(this.#words);
  #room = 64;

  constructor(fd: number) {
    this.#fd = fd;
  }

  /** Takes all that is waiting. Returns false if the device is gone. */
  fill(): boolean {
    this.length = 0;
    for (let free = this.#address; ; free = this.#grow()) {
      const size = this.#read(this.#fd, free, (this.#room - this.length) * EVENT_SIZE);
      if (size < 0) return wouldBlock();
      this.length += (size / EVENT_SIZE) | 0;
      if (this.length < this.#room) return true;
    }
  }

  kind(event: number): number {
    return this.#words[event * WORDS + BODY]! & 0xffff;
  }

  code(event: number): number {
    return this.#words[event * WORDS + BODY]! >>> 16;
  }

  value(event: number): number {
    return this.#words[event * WORDS + BODY + 1]!;
  }

  /** In milliseconds. */
  time(event: number): number {
    return this.#words[event * WORDS]! * 1e3 + this.#words[event * WORDS + BODY / 2]! / 1e3;
  }

  /** Returns the address of the new, free part. */
  #grow(): Address {
    const full = this.#words;
    this.#room *= 2;
    this.#words = new Int32Array(this.#room * WORDS);
    this.#words.set(full);
    this.#address = addressOf(this.#words);
    return addressOf(this.#words, full.byteLength);
  }
}
