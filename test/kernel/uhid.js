// A HID device, made with uhid. It runs in a worker because whoever asks it for a report blocks.
import { closeSync, constants, openSync, readSync, writeSync } from 'node:fs';
import { parentPort } from 'node:worker_threads';

const Uhid = { OUTPUT: 6, GET_REPORT: 9, GET_REPORT_REPLY: 10, CREATE: 11, INPUT: 12 };
const EVENT_SIZE = 4380;
const REFUSED = 5;

const uhid = openSync('/dev/uhid', constants.O_RDWR | constants.O_NONBLOCK);

function send(type, fill) {
  const event = Buffer.alloc(EVENT_SIZE);
  event.writeUInt32LE(type);
  fill(event.subarray(4));
  writeSync(uhid, event);
}

export function sendInput(report) {
  send(Uhid.INPUT, (data) => {
    data.writeUInt16LE(report.length);
    report.copy(data, 2);
  });
}

function answerKernel({ feature, output }) {
  const event = Buffer.alloc(EVENT_SIZE);
  try {
    readSync(uhid, event);
  } catch {
    return false;
  }
  if (event.readUInt32LE() === Uhid.OUTPUT) output(event.subarray(4, 4 + event.readUInt16LE(4100)));
  if (event.readUInt32LE() !== Uhid.GET_REPORT) return true;
  const report = feature(event[8]);
  // Null is no answer at all.
  if (report === null) return true;
  send(Uhid.GET_REPORT_REPLY, (data) => {
    event.copy(data, 0, 4, 8);
    if (!report) return void data.writeUInt16LE(REFUSED, 4);
    data.writeUInt16LE(report.length, 6);
    report.copy(data, 8);
  });
  return true;
}

/** A message to the worker changes `state`, and null unplugs it. */
export function runDevice({
  name,
  bus = 5,
  ids,
  port = '',
  serial = '11:22:33:44:55:66',
  descriptor,
  state,
  interval,
  tick,
  ...handlers
}) {
  send(Uhid.CREATE, (data) => {
    data.write(name);
    data.write(port, 128);
    data.write(serial, 192);
    data.writeUInt16LE(descriptor.length, 256);
    data.writeUInt16LE(bus, 258);
    ids.forEach((value, at) => data.writeUInt32LE(value, 260 + at * 4));
    data.set(descriptor, 276);
  });
  const timer = setInterval(() => {
    while (answerKernel(handlers));
    tick();
  }, interval);
  parentPort.on('message', (change) => {
    if (change) return void Object.assign(state, change);
    clearInterval(timer);
    closeSync(uhid);
    parentPort.close();
  });
}
