import { clearInterval, setInterval } from 'node:timers';
import type { OpenDevice } from './open-device.js';

/** The host's one timer that reads, between polls, the devices whose input the system would not keep for that long. */
export class Sampler {
  #devices: readonly OpenDevice[] = [];
  #isBeingPolled = false;
  #interval = Infinity;
  #timer: NodeJS.Timeout | undefined;

  follow(opened: readonly OpenDevice[], isBeingPolled: boolean = this.#isBeingPolled): void {
    this.#isBeingPolled = isBeingPolled;
    this.#devices = opened.filter(
      (device) => device.sampleMs < Infinity && (isBeingPolled || device.isSampledUnpolled),
    );
    const interval = Math.min(...this.#devices.map(({ sampleMs }) => sampleMs));
    if (interval === this.#interval) return;
    this.#interval = interval;
    clearInterval(this.#timer);
    if (interval < Infinity)
      this.#timer = setInterval(() => this.#devices.forEach((it) => it.sample()), interval).unref();
  }
}
