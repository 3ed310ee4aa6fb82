import { pause } from '../system/pause.js';
import { EFFECT_SIZE, EffectField, EventKind, writeEvents } from './evdev.js';
import { ioctl, ioctlLater, requestCode, Transfer } from './ioctl.js';

const UPLOAD = requestCode(Transfer.WRITE, 'E', 0x80, EFFECT_SIZE);
const ERASE = requestCode(Transfer.WRITE, 'E', 0x81, 4);
const NO_ID = -1;

/** The kernel leaves longer effects unspecified. */
export const LONGEST_EFFECT = 32_767;

/** How long a program's pad gets to take a new effect before the caller goes on. One that runs takes microseconds. */
const PATIENCE = 50;
const PAUSE = 0.05;

/** Past this many waiting commands the pad has stalled, and only the latest still matters. */
const MAX_WAITING = 16;

export type EffectFields = Partial<Record<keyof typeof EffectField, number>>;

/**
 * One force-feedback effect of a device. The kernel hands an upload or an erasure for a uinput device to the program that
 * made it, and waits up to 30 s for the answer, so those are made on another thread, one at a time.
 */
export class EffectSlot {
  readonly #descriptor: number;
  readonly #mayStall: boolean;
  readonly #failed: (error: unknown) => void;
  readonly #effect = Buffer.alloc(EFFECT_SIZE);
  /** Null is a stop. */
  #waiting: (EffectFields | null)[] = [];
  #busy: Promise<void> | null = null;
  #id = NO_ID;
  #waveform: number | undefined;
  #isRunning = false;
  #hasFailed = false;

  constructor(descriptor: number, mayStall: boolean, failed: (error: unknown) => void) {
    this.#descriptor = descriptor;
    this.#mayStall = mayStall;
    this.#failed = failed;
  }

  /** Resolves when the descriptor may be closed without waiting. Null if it may now. */
  get settled(): Promise<void> | null {
    return this.#busy?.then(() => this.settled ?? undefined) ?? null;
  }

  /** Plays the effect in place of the one before, or for null stops. Returns false if the device refused at once. */
  set(fields: EffectFields | null): boolean {
    if (this.#busy) {
      if (this.#waiting.push(fields) > MAX_WAITING) this.#waiting = [fields];
      return true;
    }
    return this.#attempt(() => (fields ? this.#start(fields) : this.#stop()));
  }

  #start(fields: EffectFields): void {
    // The kernel refuses to change an effect's waveform.
    if (fields.waveform !== this.#waveform && this.#id !== NO_ID) return this.#replace(fields);
    this.#waveform = fields.waveform;
    const effect = this.#effect.fill(0);
    for (const [name, value] of Object.entries({ ...fields, id: this.#id }))
      effect.writeUInt16LE(Math.round(value) & 0xffff, EffectField[name as keyof typeof EffectField]);
    if (this.#mayStall) return this.#startLater(fields);
    try {
      ioctl(this.#descriptor, UPLOAD, effect);
    } catch (error) {
      return this.#startAfresh(fields, error);
    }
    this.#play();
  }

  #replace(fields: EffectFields): void {
    this.#stop();
    if (this.#busy) return void this.#waiting.unshift(fields);
    const id = this.#id;
    this.#id = NO_ID;
    ioctl(this.#descriptor, ERASE, id);
    this.#start(fields);
  }

  #startLater(fields: EffectFields): void {
    const isNew = this.#id === NO_ID;
    const upload = ioctlLater(this.#descriptor, UPLOAD, this.#effect);
    // The id that the kernel writes shows that it is done, so the effect starts even if the caller now blocks.
    const hasStarted = isNew && !this.#hasFailed && this.#awaitId();
    this.#after(upload, (error) => (error ? this.#startAfresh(fields, error) : hasStarted || this.#play()));
    if (hasStarted) this.#play();
  }

  #awaitId(): boolean {
    const deadline = Date.now() + PATIENCE;
    const hasId = (): boolean => this.#effect.readInt16LE(EffectField.id) !== NO_ID;
    for (let turn = 0; !hasId() && Date.now() < deadline && turn < PATIENCE / PAUSE; turn++) pause(PAUSE);
    return hasId();
  }

  /** Older kernels forget a device's effects when any program closes it. */
  #startAfresh(fields: EffectFields, error: unknown): void {
    if (this.#id === NO_ID || !['EINVAL', 'EACCES'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
    this.#id = NO_ID;
    this.#start(fields);
  }

  #play(): void {
    this.#id = this.#effect.readInt16LE(EffectField.id);
    this.#hasFailed = false;
    writeEvents(this.#descriptor, [[EventKind.FF, this.#id, 1]]);
    this.#isRunning = true;
  }

  /** An effect that is left there would be erased, and waited for, as the descriptor closes. */
  #stop(): void {
    const id = this.#id;
    if (this.#isRunning) writeEvents(this.#descriptor, [[EventKind.FF, id, 0]]);
    this.#isRunning = false;
    if (!this.#mayStall || id === NO_ID) return;
    this.#id = NO_ID;
    this.#after(ioctlLater(this.#descriptor, ERASE, id), () => {});
  }

  #after(call: Promise<Error | null>, then: (error: Error | null) => unknown): void {
    this.#busy = call.then((error) => {
      this.#busy = null;
      this.#attempt(() => then(error));
      while (!this.#busy && this.#waiting.length > 0) this.set(this.#waiting.shift()!);
    });
  }

  #attempt(step: () => unknown): boolean {
    try {
      step();
      return true;
    } catch (error) {
      this.#hasFailed = true;
      this.#failed(error);
      return false;
    }
  }
}
