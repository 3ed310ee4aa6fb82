// HID devices, made with uhid. They run in a worker because whoever asks one for a report blocks.
import { closeSync, constants, openSync, readSync, writeSync } from 'node:fs';
import { parentPort } from 'node:worker_threads';

const Uhid = {
  OUTPUT: 6,
  GET_REPORT: 9,
  GET_REPORT_REPLY: 10,
  CREATE: 11,
  INPUT: 12,
  SET_REPORT: 13,
  SET_REPORT_REPLY: 14,
};
const EVENT_SIZE = 4380;
const REFUSED = 5;
const UHID_OUTPUT_REPORT = 1;

export function createDevice({ name, bus = 5, ids, port = '', serial = '11:22:33:44:55:66', descriptor }) {
  const uhid = openSync('/dev/uhid', constants.O_RDWR | constants.O_NONBLOCK);

  function send(type, fill) {
    const event = Buffer.alloc(EVENT_SIZE);
    event.writeUInt32LE(type);
    fill(event.subarray(4));
    writeSync(uhid, event);
  }

  function answerOnce({ feature, setFeature, output }) {
    const event = Buffer.alloc(EVENT_SIZE);
    try {
      readSync(uhid, event);
    } catch {
      return false;
    }
    const type = event.readUInt32LE();
    if (type === Uhid.OUTPUT) output(event.subarray(4, 4 + event.readUInt16LE(4100)));
    if (type === Uhid.SET_REPORT) {
      const isOutput = event[9] === UHID_OUTPUT_REPORT;
      (isOutput ? output : setFeature)?.(event.subarray(12, 12 + event.readUInt16LE(10)));
      send(Uhid.SET_REPORT_REPLY, (data) => event.copy(data, 0, 4, 8));
    }
    if (type !== Uhid.GET_REPORT) return true;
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

  send(Uhid.CREATE, (data) => {
    data.write(name);
    data.write(port, 128);
    data.write(serial, 192);
    data.writeUInt16LE(descriptor.length, 256);
    data.writeUInt16LE(bus, 258);
    ids.forEach((value, at) => data.writeUInt32LE(value, 260 + at * 4));
    data.set(descriptor, 276);
  });
  return {
    sendInput: (report) =>
      send(Uhid.INPUT, (data) => {
        data.writeUInt16LE(report.length);
        report.copy(data, 2);
      }),
    answerKernel(handlers) {
      while (answerOnce(handlers));
    },
    close: () => closeSync(uhid),
  };
}

/** A message to the worker changes `state`, and null unplugs it. Returns the function that sends a report. */
export function runDevice({ state, interval, tick, ...spec }) {
  const device = createDevice(spec);
  const timer = setInterval(() => {
    device.answerKernel(spec);
    tick();
  }, interval);
  parentPort.on('message', (change) => {
    if (change) return void Object.assign(state, change);
    clearInterval(timer);
    device.close();
    parentPort.close();
  });
  return device.sendInput;
}
