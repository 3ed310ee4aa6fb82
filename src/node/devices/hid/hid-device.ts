import { blockFor } from '../../system/block.js';
import type { DeviceIdentity, Origin } from '../driver.js';
import { OpenDevice } from '../open-device.js';
import { GONE, type HidInfo, type HidLink, READ_SIZE } from './link.js';

/** More than any system keeps, so that a device that never stops cannot hold a poll. */
const MAX_REPORTS = 1024;

/** A device that is read report by report. */
export abstract class HidDevice extends OpenDevice {
  isGone = false;
  protected readonly link: HidLink;
  readonly #info: HidInfo;
  readonly #report = new Uint8Array(READ_SIZE);

  constructor(identity: DeviceIdentity, info: HidInfo, link: HidLink) {
    super(identity);
    this.link = link;
    this.#info = info;
    this.connection = info.connection;
    this.sampleMs = link.queueTime;
    this.wakesHost = link.wakesHost;
  }

  origin(): Origin {
    return { serial: this.#info.serial, port: this.#info.port };
  }

  poll(): boolean {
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
    // The turns are counted too, since a test runner may have stopped the clock.
    for (let turn = 0; this.poll() && !isReady() && turn < patience && performance.now() < deadline; turn++)
      blockFor(1);
  }

  protected dispose(): void {
    this.link.close();
  }
}
