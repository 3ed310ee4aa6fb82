import { once } from 'node:events';
import * as Net from 'node:net';
import type { Device, DeviceObserver } from '../../../portable/core/device.js';
import type { Report } from '../../../portable/core/report.js';
import { anInteger, checkOptions, satisfying } from '../../../portable/util/arguments.js';
import { debugFailure } from '../../../portable/util/debug.js';
import { causeOf, printable } from '../../../portable/util/text.js';
import { playForHost, VirtualGamepad } from '../../../portable/virtual/virtual-gamepad.js';
import type { SystemGamepad } from '../system-gamepad.js';
import {
  BUS_ID,
  importReply,
  listReply,
  RequestParser,
  type Transfer,
  transferReply,
  unlinkReply,
  type UsbRequest,
} from './protocol.js';
import { answerControl, DEVICE_DESCRIPTOR, ENDPOINT, inputReport, INTERFACE_CLASS, parseRumble } from './xbox360.js';

const MAX_PENDING_TRANSFERS = 64;

/** Reports wait for the client to ask, so that no tap is lost. One that stops asking loses the oldest. */
const MAX_WAITING_REPORTS = 256;

/** The transfers of the one client that has the pad attached. */
class Attachment {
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

export const DEFAULT_USB_PORT = 3240;

const MAX_CLIENTS = 16;
const MAX_UNSENT_BYTES = 1024 * 1024;

/** For a client that connects and asks for nothing, and for one whose machine is gone. */
const PATIENCE = 5000;

export interface UsbGamepadOptions {
  /** By default 127.0.0.1. USB/IP has no authentication: whoever reaches the port can read the pad and rumble it. */
  host?: string;
  /** By default 3240; 0 picks a free one. */
  port?: number;
}

export type UsbGamepad = SystemGamepad & { readonly port: number };

const OPTIONS = {
  host: satisfying<string>('a host name or address', (value) => typeof value === 'string' && value !== ''),
  port: anInteger(0, 65535),
};

/** Lists the pad to anybody, and lets one client at a time attach it. */
class UsbServer implements DeviceObserver {
  readonly server = Net.createServer({
    noDelay: true,
    keepAlive: true,
    keepAliveInitialDelay: PATIENCE,
  });
  readonly #device: Device;
  readonly #sockets = new Set<Net.Socket>();
  #attached: { readonly socket: Net.Socket; readonly attachment: Attachment } | null = null;

  constructor(device: Device) {
    this.#device = device;
    this.server.maxConnections = MAX_CLIENTS;
    this.server.on('connection', (socket) => this.#serve(socket));
    device.observe(this);
  }

  reported(report: Report): void {
    let isMotion = true;
    for (let at = 0; at < report.length; at++)
      if (!report.isAxis(at) && Number.isInteger(this.#device.buttons[report.index(at)])) isMotion = false;
    this.#attached?.attachment.report(isMotion);
  }

  statusChanged(): void {}

  unplugged(): void {
    this.server.close();
    for (const socket of this.#sockets) socket.destroy();
  }

  #serve(socket: Net.Socket): void {
    const parser = new RequestParser();
    const timer = setTimeout(() => socket.destroy(), PATIENCE);
    this.#sockets.add(socket);
    socket.on('error', (error) => debugFailure('keep a USB/IP client', error));
    socket.on('data', (chunk) => {
      try {
        for (const request of socket.writable ? parser.parse(chunk) : [])
          if (socket.writable) this.#answer(socket, request);
        if (this.#attached?.socket === socket) clearTimeout(timer);
      } catch (error) {
        debugFailure('answer a USB/IP client, which is closed', error);
        socket.destroy();
      }
    });
    socket.on('close', () => {
      clearTimeout(timer);
      this.#sockets.delete(socket);
      if (this.#attached?.socket !== socket) return;
      this.#attached = null;
      playForHost(this.#device, {});
    });
  }

  #answer(socket: Net.Socket, request: UsbRequest): void {
    if (request.type === 'list') return void socket.end(listReply(DEVICE_DESCRIPTOR, INTERFACE_CLASS));
    if (request.type === 'submit') return this.#attached?.attachment.submit(request);
    if (request.type === 'unlink') return this.#attached?.attachment.unlink(request.sequence, request.target);
    if (request.busId !== BUS_ID || this.#attached) return void socket.end(importReply(null));
    const send = (bytes: Buffer): void =>
      void (socket.writableLength > MAX_UNSENT_BYTES ? socket.destroy() : socket.write(bytes));
    this.#attached = { socket, attachment: new Attachment(this.#device, send) };
    send(importReply(DEVICE_DESCRIPTOR));
  }
}

/**
 * Serves a wired Xbox 360 pad over USB/IP, with the bus id 1-1. It keeps the process alive until `disconnect()`.
 *
 * @example
 * const pad = await createUsbGamepad();
 * pad.press('south');
 */
export async function createUsbGamepad(options?: UsbGamepadOptions): Promise<UsbGamepad> {
  const { host = '127.0.0.1', port = DEFAULT_USB_PORT } = checkOptions('createUsbGamepad', options, OPTIONS);
  const pad = new VirtualGamepad({});
  const { server } = new UsbServer(pad.device);
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    throw new Error(`createUsbGamepad: cannot listen on ${printable(host)} port ${port}: ${causeOf(error)}`, {
      cause: error,
    });
  }
  // A connection that cannot be accepted concerns that client alone.
  server.on('error', (error) => debugFailure('accept a USB/IP client', error));
  return Object.assign(pad, { port: (server.address() as Net.AddressInfo).port });
}
