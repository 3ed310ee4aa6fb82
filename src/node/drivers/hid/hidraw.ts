/** Linux. */
import { closeSync, constants, openSync, writeSync } from 'node:fs';
import { debugFailure } from '../../../portable/checks/debug.js';
import type { DescriptorSet } from '../../linux/descriptor-set.js';
import { ioctlLater, requestCode, Transfer } from '../../linux/ioctl.js';
import { libc, wouldBlock } from '../../linux/libc.js';
import { type Answer, GONE, type HidLink } from './link.js';

export class HidrawLink implements HidLink {
  /** The kernel keeps 63 reports, and then drops the new ones. */
  readonly queueTime = 40;
  readonly isPadded = false;
  readonly isBusy = false;
  readonly #descriptor: number;
  readonly #wakers: DescriptorSet | undefined;
  readonly #read = libc().read;
  #asking: Promise<unknown> | null = null;

  /** Its input makes `wakers` readable. */
  constructor(path: string, wakers?: DescriptorSet) {
    this.#descriptor = openSync(path, constants.O_RDWR | constants.O_NONBLOCK);
    this.#wakers = wakers;
    wakers?.add(this.#descriptor, true);
  }

  read(into: Uint8Array): number {
    const length = this.#read(this.#descriptor, into, into.length);
    return length >= 0 ? length : wouldBlock() ? 0 : GONE;
  }

  write(report: Uint8Array): void {
    writeSync(this.#descriptor, report);
  }

  /** On a thread of the pool, since the kernel waits 5 s for a pad that does not answer. */
  askFeature(id: number, length: number): Answer {
    const report = Buffer.alloc(length);
    report[0] = id;
    let answer: ReturnType<Answer>;
    let isFilled = false;
    const before = this.#asking;
    const asking = ioctlLater(this.#descriptor, requestCode(Transfer.BOTH, 'H', 0x07, length), report).then((error) => {
      if (error) debugFailure(`get feature report ${id}`, error);
      answer = error ? null : report;
    });
    this.#asking = Promise.all([before, asking]);
    // The bytes show the answer while the event loop is still blocked. It is taken one look later, when they are all there.
    return () => {
      if (isFilled) return report;
      isFilled = report.some((byte, at) => at > 0 && byte !== 0);
      return answer;
    };
  }

  close(): void {
    this.#wakers?.delete(this.#descriptor);
    if (this.#asking) void this.#asking.then(() => closeSync(this.#descriptor));
    else closeSync(this.#descriptor);
  }
}
