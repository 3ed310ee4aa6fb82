/** All input and output is overlapped, so nothing waits. */
import { canWatch } from '../../../ffi/readable.js';
import { blockFor } from '../../../system/block.js';
import { type Answer, GONE, type HidLink } from '../../hid/link.js';
import { handles, openFile, windows } from './kernel32.js';

const [MAXIMUM_WAIT_OBJECTS, INFINITE] = [64, 0xffffffff];

/** The first breaks off a wait. None is ever closed, which must not happen under a wait, so they are used again. */
const all: number[] = [];
const free: number[] = [];

/** Lets a program sleep until a HID device has input: a thread of the pool waits for the events that their reads set. */
export class InputEvents {
  inUse = 0;
  readonly #listeners = new Set<() => void>();
  #isWaiting = false;

  /** 0 if there is none to be had. A worker gets none, since it could not be terminated during a wait. */
  take(): number {
    const create = (isManualReset: number): number => windows().CreateEventW(null, isManualReset, 0, null);
    if (!canWatch() || (free.length === 0 && all.length === MAXIMUM_WAIT_OBJECTS)) return 0;
    if (all.length === 0) all.push(create(0));
    if (free.length === 0) free.push((all[all.length] = create(1)));
    this.inUse++;
    this.#breakOff();
    return free.pop()!;
  }

  giveBack(event: number): void {
    if (event === 0) return;
    windows().ResetEvent(event);
    free.push(event);
    this.inUse--;
  }

  readonly watch = (wake: () => void): (() => void) => {
    this.#listeners.add(wake);
    void this.#wait();
    return () => void (this.#listeners.delete(wake) && this.#breakOff());
  };

  /** The process cannot exit while the thread waits. */
  close(): void {
    this.#listeners.clear();
    this.#breakOff();
  }

  #breakOff(): void {
    if (this.#isWaiting) windows().SetEvent(all[0]!);
  }

  async #wait(): Promise<void> {
    if (this.#isWaiting) return;
    this.#isWaiting = true;
    while (this.#listeners.size > 0) {
      await windows().WaitForMultipleObjects.later(all.length, handles(...all), 0, INFINITE);
      for (const wake of this.#listeners) wake();
    }
    this.#isWaiting = false;
  }
}

const [GENERIC_READ, GENERIC_WRITE, LMEM_ZEROINIT] = [0x80000000, 0x40000000, 0x40];
const [ERROR_IO_INCOMPLETE, ERROR_IO_PENDING, ERROR_DEVICE_NOT_CONNECTED] = [996, 997, 1167];
const IOCTL_HID_GET_FEATURE = 0xb0192;
const [OVERLAPPED_SIZE, MOST_BUFFERS] = [32, 512];
const [UNDER_WAY, FAILED] = [-2, -1];

/** A write that takes longer than this many milliseconds is stuck, and is cancelled. */
const WRITE_TIME = 1000;

function writeError(number: number): Error {
  const code = number === ERROR_DEVICE_NOT_CONNECTED ? 'ENODEV' : undefined;
  return Object.assign(new Error(`Windows gave error ${number}`), { code });
}

/** One overlapped call at a time. Its memory is the system's: a worker's own may be freed while Windows still writes to it. */
class Transfer {
  readonly size: number;
  readonly overlapped: number;
  readonly data: number;
  isUnderWay = false;
  error = 0;
  readonly #handle: number;
  readonly #length = new Uint32Array(1);

  /** `event` is set whenever a call has ended. */
  constructor(handle: number, size: number, event: number = 0) {
    this.#handle = handle;
    this.size = size;
    this.overlapped = windows().LocalAlloc(LMEM_ZEROINIT, OVERLAPPED_SIZE + size);
    this.data = this.overlapped + OVERLAPPED_SIZE;
    // An OVERLAPPED ends in its event, after two pointers and an offset of eight bytes.
    const hEvent = handles(event);
    windows().copyIn(this.overlapped + 2 * hEvent.byteLength + 8, hEvent, hEvent.byteLength);
  }

  /** Windows takes only reports of the device's longest length. */
  fill(report: Uint8Array): void {
    const padded = new Uint8Array(this.size);
    padded.set(report.subarray(0, this.size));
    windows().copyIn(this.data, padded, this.size);
  }

  /** Takes what the call returned. */
  started(result: number): boolean {
    this.error = result ? ERROR_IO_PENDING : windows().GetLastError();
    return (this.isUnderWay = this.error === ERROR_IO_PENDING);
  }

  /** The length that was moved, `UNDER_WAY` or `FAILED`. */
  finish(): number {
    if (!this.isUnderWay) return FAILED;
    const isDone = windows().GetOverlappedResult(this.#handle, this.overlapped, this.#length, 0) !== 0;
    this.error = isDone ? 0 : windows().GetLastError();
    this.isUnderWay = this.error === ERROR_IO_INCOMPLETE;
    return isDone ? this.#length[0]! : this.isUnderWay ? UNDER_WAY : FAILED;
  }

  /** After the call has been cancelled. Memory that a driver does not let go of is left to it. */
  free(): void {
    for (let turn = 0; this.finish() === UNDER_WAY && turn < 50; turn++) blockFor(1);
    if (!this.isUnderWay) windows().LocalFree(this.overlapped);
  }
}

/** The longest report of each kind. */
export interface ReportLengths {
  readonly input: number;
  readonly output: number;
  readonly feature: number;
}

export class WindowsLink implements HidLink {
  readonly queueTime = 250;
  readonly wakesHost: boolean;
  readonly isPadded = true;
  readonly needsProbing = true;
  readonly #events: InputEvents;
  readonly #event: number;
  readonly #handle: number;
  readonly #input: Transfer;
  readonly #output: Transfer;
  readonly #feature: Transfer;
  #writtenAt = 0;
  #writeError: Error | null = null;

  constructor(path: string, lengths: ReportLengths, mayWrite: boolean, events: InputEvents) {
    const handle = (this.#handle = openFile(path, mayWrite ? GENERIC_READ + GENERIC_WRITE : GENERIC_READ));
    windows().HidD_SetNumInputBuffers(handle, MOST_BUFFERS);
    this.#events = events;
    this.#event = events.take();
    this.wakesHost = this.#event !== 0;
    this.#input = new Transfer(handle, lengths.input, this.#event);
    this.#output = new Transfer(handle, lengths.output);
    this.#feature = new Transfer(handle, lengths.feature);
  }

  get isBusy(): boolean {
    const output = this.#output;
    if (!output.isUnderWay) return false;
    if (output.finish() === FAILED) this.#writeError ??= writeError(output.error);
    if (output.isUnderWay && !this.#writeError && performance.now() - this.#writtenAt > WRITE_TIME) {
      this.#writeError = new Error('the write is stuck');
      windows().CancelIoEx(this.#handle, output.overlapped);
    }
    return output.isUnderWay;
  }

  takeWriteError(): Error | null {
    const error = this.#writeError;
    this.#writeError = null;
    return error;
  }

  read(into: Uint8Array): number {
    const input = this.#input;
    if (!input.isUnderWay)
      input.started(windows().ReadFile(this.#handle, input.data, input.size, null, input.overlapped));
    const length = Math.min(input.finish(), into.length);
    if (length > 0) windows().copyOut(into, input.data, length);
    return length === UNDER_WAY ? 0 : length === FAILED ? GONE : length;
  }

  write(report: Uint8Array): void {
    const output = this.#output;
    output.fill(report);
    this.#writtenAt = performance.now();
    if (!output.started(windows().WriteFile(this.#handle, output.data, output.size, null, output.overlapped)))
      throw writeError(output.error);
  }

  /** No pad that has a codec here needs one written. */
  askFeature(id: number, length: number): Answer {
    const feature = this.#feature;
    const { data, size, overlapped } = feature;
    if (size < length) return () => null;
    feature.fill(Uint8Array.of(id));
    feature.started(
      windows().DeviceIoControl(this.#handle, IOCTL_HID_GET_FEATURE, data, size, data, size, null, overlapped),
    );
    return () => {
      const result = feature.finish();
      if (result < 0) return result === UNDER_WAY ? undefined : null;
      const report = new Uint8Array(length);
      windows().copyOut(report, data, length);
      return report;
    };
  }

  close(): void {
    windows().CancelIoEx(this.#handle, 0);
    for (const transfer of [this.#input, this.#output, this.#feature]) transfer.free();
    windows().CloseHandle(this.#handle);
    this.#events.giveBack(this.#event);
  }
}
