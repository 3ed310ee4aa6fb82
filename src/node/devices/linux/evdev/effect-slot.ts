import { blockFor } from '../../../system/block.js';
import { EFFECT_SIZE, EffectField, EventKind, EVIOCRMFF, EVIOCSFF, writeEvents } from '../sys/input.js';
import { ioctl, ioctlLater } from '../sys/libc.js';

const NO_ID = -1;

/** How many milliseconds a uinput pad gets to take a new effect before the caller goes on. One that runs takes microseconds. */
const PATIENCE = 50;
const WAIT_STEP = 0.05;

export type EffectFields = Partial<Record<keyof typeof EffectField, number>>;

/**
 * One force-feedback effect of a device. The kernel hands an upload or an erasure for a uinput device to the program that
 * made it, and waits up to 30 s for the answer, so those are made on another thread.
 */
export class EffectSlot {
  readonly #fd: number;
  readonly #mayStall: boolean;
  readonly #failed: (error: unknown) => void;
  readonly #effect = Buffer.alloc(EFFECT_SIZE);
  /** What to play after the upload in `#busy`. Null is a stop. */
  #next: EffectFields | null | undefined;
  #refusedLater: (() => void) | undefined;
  /** An upload that the device has not been seen to take yet. */
  #busy: Promise<void> | null = null;
  /** Calls that only have to end before the file descriptor is closed. */
  readonly #unsettled = new Set<Promise<unknown>>();
  #id = NO_ID;
  #waveform: number | undefined;
  #isRunning = false;
  /** When the effect ends by itself, on the `performance.now()` clock. */
  #runsUntil = 0;
  #hasFailed = false;

  constructor(fd: number, mayStall: boolean, failed: (error: unknown) => void) {
    this.#fd = fd;
    this.#mayStall = mayStall;
    this.#failed = failed;
  }

  /** Resolves when the file descriptor may be closed without waiting. Null if it may now. */
  get settled(): Promise<void> | null {
    const calls = [...this.#unsettled, ...(this.#busy ? [this.#busy] : [])];
    return calls.length > 0 ? Promise.all(calls).then(() => this.settled ?? undefined) : null;
  }

  /** Plays the effect in place of the one before, or for null stops. Returns false if the device refused at once. */
  set(fields: EffectFields | null, refusedLater?: () => void): boolean {
    this.#refusedLater = refusedLater;
    if (!this.#busy) return this.#attempt(() => (fields ? this.#start(fields) : this.#stop()));
    this.#next = fields;
    // A stop asks nothing of the device's program, so it need not wait for the event loop.
    return fields !== null || this.#attempt(() => this.#silence());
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
      ioctl(this.#fd, EVIOCSFF, effect);
    } catch (error) {
      return this.#startAfresh(fields, error);
    }
    this.#play();
  }

  #replace(fields: EffectFields): void {
    this.#stop();
    if (this.#id !== NO_ID) ioctl(this.#fd, EVIOCRMFF, this.#id);
    this.#id = NO_ID;
    this.#start(fields);
  }

  #startLater(fields: EffectFields): void {
    const isNew = this.#id === NO_ID;
    const earlier = [...this.#unsettled];
    const upload = ioctlLater(this.#fd, EVIOCSFF, this.#effect);
    // The id that the kernel writes shows that it is done, so the effect starts even if the caller now blocks.
    if (isNew && !this.#hasFailed && this.#awaitId()) {
      this.#track(upload);
      return this.#play();
    }
    const ended = Promise.all([upload, ...earlier]).then(([error]) => error);
    this.#after(ended, (error) => {
      // A device with room for one effect may still have had the one before.
      if (earlier.length > 0 && error?.code === 'ENOSPC') this.#start(fields);
      else if (error) this.#startAfresh(fields, error);
      else if (isNew || this.#next !== null) this.#play();
    });
  }

  #awaitId(): boolean {
    const deadline = Date.now() + PATIENCE;
    const hasId = (): boolean => this.#effect.readInt16LE(EffectField.id) !== NO_ID;
    for (let turn = 0; !hasId() && Date.now() < deadline && turn < PATIENCE / WAIT_STEP; turn++) blockFor(WAIT_STEP);
    return hasId();
  }

  /** Older kernels forget a device's effects when any program closes it. */
  #startAfresh(fields: EffectFields, error: unknown): void {
    if (this.#id === NO_ID || !['EINVAL', 'EACCES'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
    [this.#id, this.#isRunning] = [NO_ID, false];
    this.#start(fields);
  }

  #play(): void {
    this.#id = this.#effect.readInt16LE(EffectField.id);
    this.#hasFailed = false;
    const now = performance.now();
    // The upload alone changes an effect that is running. Starting it again would take a wave back to its first phase.
    const keepsPhase = this.#waveform !== undefined && this.#isRunning && now < this.#runsUntil;
    if (!keepsPhase) writeEvents(this.#fd, [[EventKind.FF, this.#id, 1]]);
    this.#isRunning = true;
    this.#runsUntil = now + this.#effect.readUInt16LE(EffectField.length);
  }

  /** An effect that is left there would be erased, and waited for, as the file descriptor closes. */
  #stop(): void {
    const id = this.#id;
    this.#silence();
    if (!this.#mayStall || id === NO_ID) return;
    this.#id = NO_ID;
    this.#track(ioctlLater(this.#fd, EVIOCRMFF, id));
  }

  #silence(): void {
    const wasRunning = this.#isRunning;
    this.#isRunning = false;
    if (wasRunning) writeEvents(this.#fd, [[EventKind.FF, this.#id, 0]]);
  }

  #track(call: Promise<unknown>): void {
    const ended: Promise<unknown> = call.then(() => this.#unsettled.delete(ended));
    this.#unsettled.add(ended);
  }

  #after(call: Promise<Error | null>, then: (error: NodeJS.ErrnoException | null) => unknown): void {
    this.#busy = call.then((error) => {
      this.#busy = null;
      let isTaken = this.#attempt(() => then(error));
      const next = this.#next;
      if (next !== undefined && !this.#busy) {
        this.#next = undefined;
        isTaken = this.set(next, this.#refusedLater);
      }
      if (!isTaken && !this.#busy) this.#refusedLater?.();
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
