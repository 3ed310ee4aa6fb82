import type * as NodeHid from 'node-hid';
import type { FeatureRequest } from '../../../portable/hid/codec.js';
import { debugFailure } from '../../../portable/util/debug.js';
import { causeOf } from '../../../portable/util/text.js';
import { OpenRefusal } from '../driver.js';
import { type Answer, GONE, type HidLink } from '../hid/link.js';
import { DeviceThread } from './device-thread.js';

export const INPUT_MONITORING_FIX =
  'Allow this program, or the terminal that runs it, under Privacy & Security, Input Monitoring in the system settings, ' +
  'and start it again.';

function refusalOf(error: unknown): unknown {
  const cause = causeOf(error);
  if (/exclusive/i.test(cause)) return OpenRefusal.held();
  if (/no such|not found|offline|doesn't exist/i.test(cause)) return error;
  return /permi|privilege/i.test(cause)
    ? new OpenRefusal('it may not be opened', INPUT_MONITORING_FIX, 'NO_PERMISSION')
    : new OpenRefusal(cause);
}

/** It is polled: node-hid's interface that waits takes the reports away from a loop that never yields. */
export class NodeHidLink implements HidLink {
  /** hidapi keeps 30 reports on macOS. */
  readonly queueTime = 20;
  readonly wakesHost = false;
  readonly isPadded = false;
  /** As long as SDL waits. */
  readonly settlingTime = 250;
  readonly #device: NodeHid.HID;
  readonly #thread: DeviceThread;
  #writeError: Error | null = null;

  constructor(library: typeof NodeHid, path: string) {
    try {
      this.#device = new library.HID(path, { nonExclusive: true });
    } catch (error) {
      throw refusalOf(error);
    }
    this.#thread = new DeviceThread(path, this.#device);
  }

  get isBusy(): boolean {
    return this.#thread.isBusy;
  }

  read(into: Uint8Array): number {
    try {
      const report = this.#device.readTimeout(0);
      into.set(report.length > into.length ? report.slice(0, into.length) : report);
      return report.length;
    } catch (error) {
      debugFailure('read a HID device, which is taken to be gone', error);
      return GONE;
    }
  }

  write(report: Uint8Array): void {
    this.#thread.call('write', [[...report]], ({ error }) => (this.#writeError = error ?? null));
  }

  takeWriteError(): Error | null {
    const error = this.#writeError;
    this.#writeError = null;
    return error;
  }

  askFeature(...[id, length, sent]: FeatureRequest): Answer {
    let answer: ReturnType<Answer>;
    const values = sent ? [Array.from({ length }, (_, at) => [id, ...sent][at] ?? 0)] : [id, length];
    this.#thread.call(sent ? 'sendFeatureReport' : 'getFeatureReport', values, ({ result, error }) => {
      if (error) debugFailure(`${sent ? 'set' : 'get'} feature report ${id}`, error);
      answer = error ? null : Uint8Array.from(sent ? [id] : (result as number[]));
    });
    return () => (this.#thread.collect(), answer);
  }

  close(): void {
    this.#thread.close();
    this.#device.close();
  }
}
