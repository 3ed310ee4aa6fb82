import { clearInterval, setInterval } from 'node:timers';
import { pause } from '../../system/pause.js';
import type { DeviceIdentity } from '../driver.js';
import { OpenDevice } from '../open-device.js';
import { GONE, type HidLink, READ_SIZE } from './link.js';

/** More than any system keeps, so that a device that never stops cannot hold a poll. */
const MAX_REPORTS = 1024;

/** A device that is read report by report. The system drops reports that wait too long, so it also reads between polls. */
export abstract class HidDevice extends OpenDevice {
  isGone = false;
  protected readonly link: HidLink;
  readonly #report = new Uint8Array(READ_SIZE);
  readonly #timer: NodeJS.Timeout;

  constructor(identity: DeviceIdentity, link: HidLink) {
    super(identity);
    this.link = link;
    this.#timer = setInterval(() => this.read(), link.queueTime).unref();
  }

  /** Returns false once the device is gone. */
  read(): boolean {
    for (let count = 0; count < MAX_REPORTS && this.isOpen && !this.isGone; count++) {
      const length = this.link.read(this.#report);
      if (length === 0) break;
      if (length === GONE) this.isGone = true;
      else this.take(this.#report, length);
      this.commit();
    }
    return !this.isGone;
  }

  protected abstract take(report: Uint8Array, length: number): void;

  /** So that a program's first look finds what is held. */
  protected readUntil(isReady: () => boolean, patience: number): void {
    const deadline = performance.now() + patience;
    // By turns too, since a test runner may have stopped the clock.
    for (let turn = 0; this.read() && !isReady() && turn < patience && performance.now() < deadline; turn++) pause(1);
  }

  protected dispose(): void {
    clearInterval(this.#timer);
    this.link.close();
  }
}
