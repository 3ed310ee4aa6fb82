/** USB/IP, as in the kernel's Documentation/usb/usbip_protocol.rst. Numbers are big-endian. */

const VERSION = 0x0111;
const Operation = { LIST: 0x8005, IMPORT: 0x8003 } as const;
const Command = { SUBMIT: 1, UNLINK: 2, SUBMITTED: 3, UNLINKED: 4 } as const;

const OPERATION_SIZE = 8;
const BUS_ID_SIZE = 32;
const HEADER_SIZE = 48;
const PATH_SIZE = 256;
const FULL_SPEED = 2;

/** Far more than any packet that a pad takes. */
const MAX_WRITE = 4096;

/** The most that a control request can ask for. */
const MAX_READ = 0xffff;

export const BUS_ID = '1-1';

/** Linux's error numbers, which the protocol uses on every system. */
const Status = { OK: 0, STALLED: -32, UNLINKED: -104 } as const;

export interface Transfer {
  readonly type: 'submit';
  readonly sequence: number;
  readonly isRead: boolean;
  readonly endpoint: number;
  readonly length: number;
  readonly setup: Buffer;
  readonly data: Buffer;
}

export type UsbRequest =
  | { readonly type: 'list' }
  | { readonly type: 'import'; readonly busId: string }
  | { readonly type: 'unlink'; readonly sequence: number; readonly target: number }
  | Transfer;

type Step = readonly [request: UsbRequest, size: number] | null;

function parseOperation(bytes: Buffer): Step {
  if (bytes.length < OPERATION_SIZE) return null;
  if (bytes.readUInt16BE(0) !== VERSION) throw new Error('it does not speak version 1.1.1 of USB/IP');
  const operation = bytes.readUInt16BE(2);
  if (operation === Operation.LIST) return [{ type: 'list' }, OPERATION_SIZE];
  if (operation !== Operation.IMPORT) throw new Error(`it asked for the unknown operation ${operation}`);
  const size = OPERATION_SIZE + BUS_ID_SIZE;
  if (bytes.length < size) return null;
  return [{ type: 'import', busId: bytes.toString('latin1', OPERATION_SIZE, size).split('\0', 1)[0]! }, size];
}

function parseCommand(bytes: Buffer): Step {
  if (bytes.length < HEADER_SIZE) return null;
  const word = (offset: number): number => bytes.readUInt32BE(offset);
  const [command, sequence, direction, endpoint, length, packets] = [
    word(0),
    word(4),
    word(12),
    word(16),
    word(24),
    word(32),
  ];
  if (command === Command.UNLINK) return [{ type: 'unlink', sequence, target: word(20) }, HEADER_SIZE];
  if (command !== Command.SUBMIT) throw new Error(`it sent the unknown command ${command}`);
  if (direction > 1 || endpoint > 15) throw new Error('it named no endpoint');
  if (packets !== 0 && packets !== 0xffffffff) throw new Error('it asked for an isochronous transfer');
  const isRead = direction === 1;
  if (length > (isRead ? MAX_READ : MAX_WRITE)) throw new Error(`it asked for a transfer of ${length} bytes`);
  const size = HEADER_SIZE + (isRead ? 0 : length);
  if (bytes.length < size) return null;
  const [setup, data] = [bytes.subarray(40, HEADER_SIZE), bytes.subarray(HEADER_SIZE, size)];
  return [{ type: 'submit', sequence, isRead, endpoint, length, setup, data }, size];
}

/** One client's bytes as requests. It never holds more than one unfinished request. */
export class RequestParser {
  #rest: Buffer = Buffer.alloc(0);
  #hasImported = false;

  /** Throws with the cause at the first request that is malformed or too large. */
  *parse(chunk: Buffer): Generator<UsbRequest> {
    this.#rest = Buffer.concat([this.#rest, chunk]);
    for (let step; (step = this.#hasImported ? parseCommand(this.#rest) : parseOperation(this.#rest));) {
      this.#rest = this.#rest.subarray(step[1]);
      this.#hasImported ||= step[0].type === 'import';
      yield step[0];
    }
  }
}

function words(...values: number[]): Buffer {
  const bytes = Buffer.alloc(values.length * 4);
  values.forEach((value, at) => bytes.writeInt32BE(value | 0, at * 4));
  return bytes;
}

const operationReply = (operation: number, status: number): Buffer =>
  words((VERSION << 16) | (operation & 0x7fff), status);

/** From its USB descriptor. It has one configuration, with one interface. */
function describeDevice(device: Buffer): Buffer {
  const names = Buffer.alloc(PATH_SIZE + BUS_ID_SIZE);
  names.write(`/gamepad-node/${BUS_ID}`);
  names.write(BUS_ID, PATH_SIZE);
  const ids = Buffer.from(device.subarray(8, 14)).swap16();
  return Buffer.concat([names, words(1, 1, FULL_SPEED), ids, device.subarray(4, 7), Buffer.of(1, 1, 1)]);
}

export function listReply(device: Buffer, interfaceClass: readonly number[]): Buffer {
  return Buffer.concat([
    operationReply(Operation.LIST, 0),
    words(1),
    describeDevice(device),
    Buffer.of(...interfaceClass, 0),
  ]);
}

/** Null refuses. */
export function importReply(device: Buffer | null): Buffer {
  return device
    ? Buffer.concat([operationReply(Operation.IMPORT, 0), describeDevice(device)])
    : operationReply(Operation.IMPORT, 1);
}

/** Null stalls. A write is taken whole. */
export function transferReply({ sequence, isRead, length }: Transfer, answer: Buffer | null): Buffer {
  const data = answer && isRead ? answer.subarray(0, length) : Buffer.alloc(0);
  const [status, done] = answer ? [Status.OK, isRead ? data.length : length] : [Status.STALLED, 0];
  return Buffer.concat([words(Command.SUBMITTED, sequence, 0, 0, 0, status, done, 0, 0, 0, 0, 0), data]);
}

export function unlinkReply(sequence: number, wasPending: boolean): Buffer {
  return words(Command.UNLINKED, sequence, 0, 0, 0, wasPending ? Status.UNLINKED : Status.OK, 0, 0, 0, 0, 0, 0);
}
