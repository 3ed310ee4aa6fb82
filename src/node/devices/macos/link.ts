import type * as NodeHid from 'node-hid';
import { debugFailure } from '../../../portable/checks/debug.js';
import { causeOf } from '../../../portable/checks/text.js';
import { OpenRefusal } from '../driver.js';
import { type Answer, GONE, type HidLink } from '../hid/link.js';

function refusalOf(error: unknown): unknown {
  const cause = causeOf(error);
  if (/exclusive/i.test(cause)) return OpenRefusal.held();
  if (/no such|not found|offline|doesn't exist/i.test(cause)) return error;
  const fix = 'Allow this program under Privacy & Security, Input Monitoring in the system settings.';
  return /permi|privilege/i.test(cause)
    ? new OpenRefusal('it may not be opened', fix, 'NO_PERMISSION')
    : new OpenRefusal(cause);
}

/**
 * It uses node-hid's synchronous interface, since motors must be stopped as the process ends. So it is polled: the interface
 * that waits takes the reports away from a loop that never yields.
 */
export class NodeHidLink implements HidLink {
  /** hidapi keeps 30 reports on macOS. */
  readonly queueTime = 20;
  readonly wakesHost = false;
  readonly isPadded = false;
  readonly isBusy = false;
  readonly #device: NodeHid.HID;

  constructor(library: typeof NodeHid, path: string) {
    try {
      this.#device = new library.HID(path, { nonExclusive: true });
    } catch (error) {
      throw refusalOf(error);
    }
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
    this.#device.write(Buffer.from(report));
  }

  askFeature(id: number, length: number): Answer {
    try {
      const report = Uint8Array.from(this.#device.getFeatureReport(id, length));
      return () => report;
    } catch (error) {
      debugFailure(`get feature report ${id}`, error);
      return () => null;
    }
  }

  close(): void {
    this.#device.close();
  }
}
