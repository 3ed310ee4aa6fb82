import type { Vector3 } from '../../../portable/vocabulary/motion.js';
import type { Sdl } from './library.js';

/** These are values of SDL_EventType. */
export const EventType = {
  AXIS: 0x600,
  HAT: 0x602,
  BUTTON_DOWN: 0x603,
  BUTTON_UP: 0x604,
  DEVICE_ADDED: 0x605,
  DEVICE_REMOVED: 0x606,
  BATTERY: 0x607,
  FIRST_CONTROLLER_EVENT: 0x650,
  TOUCH_DOWN: 0x656,
  TOUCH_MOVE: 0x657,
  TOUCH_UP: 0x658,
  SENSOR: 0x659,
  LAST_CONTROLLER_EVENT: 0x6ff,
} as const;

const EVENT_SIZE = 56;
const WORDS = EVENT_SIZE / 4;
const OWN_TIME = process.arch === 'ia32' && process.platform !== 'win32' ? 7 : 8;
const ADD = 0;
const GET = 2;

/** In the timestamp of an event that was read once and then put back for somebody else. */
const PUT_BACK = -1;

/** The joystick and controller events of one poll, read in place so that polling allocates nothing. */
export class EventBatch {
  length = 0;
  #words = new Int32Array(128 * WORDS);
  #bytes = new Uint8Array(this.#words.buffer);

  /** Takes these events off SDL's queue and leaves all others there. */
  take(sdl: Sdl): void {
    this.length = 0;
    for (let free = this.#words; ; free = this.#grow()) {
      const room = free.length / WORDS;
      const count = sdl.PeepEvents(free, room, GET, EventType.AXIS, EventType.LAST_CONTROLLER_EVENT);
      if (count > 0) this.length += count;
      if (count < room) return;
    }
  }

  type(event: number): number {
    return this.#words[event * WORDS]!;
  }

  wasPutBack(event: number): boolean {
    return this.#words[event * WORDS + 1] === PUT_BACK;
  }

  instanceId(event: number): number {
    return this.#words[event * WORDS + 2]!;
  }

  /** The number of the button, axis or hat. */
  control(event: number): number {
    return this.#bytes[event * EVENT_SIZE + 12]!;
  }

  hatValue(event: number): number {
    return this.#bytes[event * EVENT_SIZE + 13]!;
  }

  axisValue(event: number): number {
    return (this.#words[event * WORDS + 4]! << 16) >> 16;
  }

  touch(event: number): { surface: number; finger: number; x: number; y: number } {
    const at = event * WORDS;
    const position = new Float32Array(this.#words.buffer, (at + 5) * 4, 2);
    return { surface: this.#words[at + 3]!, finger: this.#words[at + 4]!, x: position[0]!, y: position[1]! };
  }

  /** The sensor's own time, in microseconds, is there since SDL 2.26. Before that it is the event's. */
  sensor(event: number, hasOwnTime: boolean): { sensor: number; vector: Vector3; timestamp: number } {
    const at = event * WORDS;
    const [x = 0, y = 0, z = 0] = new Float32Array(this.#words.buffer, (at + 4) * 4, 3);
    const own = hasOwnTime ? (this.#words[at + OWN_TIME]! >>> 0) + this.#words[at + OWN_TIME + 1]! * 2 ** 32 : 0;
    return { sensor: this.#words[at + 3]!, vector: { x, y, z }, timestamp: own / 1000 || this.#words[at + 1]! >>> 0 };
  }

  copy(event: number): Int32Array {
    return this.#words.slice(event * WORDS, (event + 1) * WORDS);
  }

  /** Returns the new, free part. */
  #grow(): Int32Array<ArrayBuffer> {
    const full = this.#words;
    this.#words = new Int32Array(full.length * 2);
    this.#words.set(full);
    this.#bytes = new Uint8Array(this.#words.buffer);
    return this.#words.subarray(full.length);
  }
}

export function putBack(sdl: Sdl, copy: Int32Array): void {
  copy[1] = PUT_BACK;
  sdl.PeepEvents(copy, 1, ADD, 0, 0);
}
