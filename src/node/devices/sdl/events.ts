import type { Vector3 } from '../../../portable/vocabulary/motion.js';
import type { Pointer, Sdl } from './library.js';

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

/** Below the 32,768 at which a semaphore stops counting on Windows. */
const RENEW_AT = 16_384;

/**
 * Counts the events that are pushed to SDL's queue, whether or not they reach us: a full queue drops them, and another
 * thread can take them. SDL calls an event watch with its user data first, so SDL_SemPost itself serves as one. A watch
 * in JavaScript would deadlock on any other thread that posts an event.
 */
export class PushCounter {
  readonly #sdl: Sdl;
  #semaphore: Pointer | null = null;
  #counted = 0;

  constructor(sdl: Sdl) {
    this.#sdl = sdl;
    this.#start();
  }

  /** How many there were since the last call. Infinity if too many to say. */
  take(): number {
    const total = this.#sdl.SemValue(this.#semaphore);
    const count = total - this.#counted;
    this.#counted = total;
    if (total < RENEW_AT) return count;
    this.close();
    this.#start();
    return Infinity;
  }

  close(): void {
    this.#sdl.DelEventWatch(this.#sdl.semPost, this.#semaphore);
    this.#sdl.DestroySemaphore(this.#semaphore);
  }

  #start(): void {
    this.#counted = 0;
    this.#semaphore = this.#sdl.CreateSemaphore(0);
    this.#sdl.AddEventWatch(this.#sdl.semPost, this.#semaphore);
  }
}

const CONTROLS_OF_A_KIND = 256;

const isButton = (type: number): boolean => type === EventType.BUTTON_DOWN || type === EventType.BUTTON_UP;

/** SDL's events do not say where one report of a device ends. This works it out from what cannot share a report. */
export class ReportBounds {
  /** For each axis, hat and button, the number of the report that changed it last. */
  readonly #changedIn = new Float64Array(3 * CONTROLS_OF_A_KIND);
  #number = 1;
  /** The type of the report's button events so far, or 0. */
  #buttonType = 0;
  #hasTaps = false;

  /** Whether the event is the first of another report than the events before it. */
  startsAnother(batch: EventBatch, event: number): boolean {
    const type = batch.type(event);
    if (type !== EventType.AXIS && type !== EventType.HAT && !isButton(type)) return false;
    const control = batch.control(event);
    const at = control + CONTROLS_OF_A_KIND * (type === EventType.AXIS ? 0 : type === EventType.HAT ? 1 : 2);
    // A control changes once in a report, and a stick's X comes before its Y.
    const isRepeat = this.#changedIn[at] === this.#number;
    const followsItsY = type === EventType.AXIS && control % 2 === 0 && this.#changedIn[at + 1] === this.#number;
    this.#hasTaps ||= isRepeat && isButton(type);
    // Among taps, one button's release and the next one's press stay apart, or two taps of an action would merge.
    const turns = isButton(type) && this.#buttonType !== 0 && this.#buttonType !== type;
    const startsAnother = isRepeat || followsItsY || (turns && (this.#hasTaps ||= changesAgain(batch, event)));
    if (startsAnother) this.#next();
    this.#changedIn[at] = this.#number;
    if (isButton(type)) this.#buttonType = type;
    return startsAnother;
  }

  /** Call when the batch ends, or goes on with another device. */
  reset(): void {
    this.#next();
    this.#hasTaps = false;
  }

  #next(): void {
    this.#number++;
    this.#buttonType = 0;
  }
}

function changesAgain(batch: EventBatch, event: number): boolean {
  for (let later = event + 1; later < batch.length; later++) {
    const isSame = batch.instanceId(later) === batch.instanceId(event) && batch.control(later) === batch.control(event);
    if (isSame && isButton(batch.type(later))) return true;
  }
  return false;
}
