import type { Device } from '../../../portable/core/device.js';
import { playForHost } from '../host-rumble.js';
import { type Transfer, transferReply, unlinkReply } from './protocol.js';
import { answerControl, ENDPOINT, inputReport, parseRumble } from './xbox360.js';

export const MAX_PENDING_TRANSFERS = 64;

/** Reports wait for the client to ask, so that no tap is lost. One that stops asking loses the oldest. */
const MAX_WAITING_REPORTS = 256;

/** The transfers of the one client that has the pad attached. */
export class Attachment {
  readonly #device: Device;
  readonly #send: (bytes: Buffer) => void;
  readonly #reads: Transfer[] = [];
  readonly #reports: Buffer[];
  #isLastReportMotion = false;

  constructor(device: Device, send: (bytes: Buffer) => void) {
    this.#device = device;
    this.#send = send;
    this.#reports = [inputReport(device)];
  }

  /** `isMotion`: the next such report may take its place. */
  report(isMotion: boolean): void {
    if (isMotion && this.#isLastReportMotion) this.#reports.pop();
    this.#isLastReportMotion = isMotion;
    if (this.#reports.push(inputReport(this.#device)) > MAX_WAITING_REPORTS) this.#reports.shift();
    this.#answerReads();
  }

  /** Throws if the client has too many waiting. */
  submit(transfer: Transfer): void {
    const { endpoint, isRead, setup, data } = transfer;
    if (endpoint !== ENDPOINT)
      return this.#send(transferReply(transfer, endpoint === 0 ? answerControl(setup, this.#device) : null));
    if (isRead) {
      if (this.#reads.push(transfer) > MAX_PENDING_TRANSFERS) throw new Error('it has too many transfers pending');
      return this.#answerReads();
    }
    this.#send(transferReply(transfer, data));
    const levels = parseRumble(data);
    if (levels) playForHost(this.#device, levels);
  }

  unlink(sequence: number, target: number): void {
    const at = this.#reads.findIndex((read) => read.sequence === target);
    if (at !== -1) this.#reads.splice(at, 1);
    this.#send(unlinkReply(sequence, at !== -1));
  }

  #answerReads(): void {
    while (this.#reads.length > 0 && this.#reports.length > 0)
      this.#send(transferReply(this.#reads.shift()!, this.#reports.shift()!));
  }
}
