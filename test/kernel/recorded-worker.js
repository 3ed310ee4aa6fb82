// A pad of ../shared/hid-recordings. It sends each report that it is given, and repeats the last.
import { parentPort, workerData } from 'node:worker_threads';
import { runDevice } from './uhid.js';

const {
  name,
  bus,
  vendor,
  product,
  version,
  descriptor,
  features = [],
  answers = [],
  rest,
  serial,
  interval = 25,
} = workerData;
const state = { report: rest };

const sendInput = runDevice({
  name,
  bus,
  serial,
  ids: [vendor, product, version],
  descriptor: Buffer.from(descriptor, 'hex'),
  state,
  interval,
  tick: () => state.report && sendInput(Buffer.from(state.report, 'hex')),
  feature: (id) =>
    state.isDeaf ? null : features.map((hex) => Buffer.from(hex, 'hex')).find(([first]) => first === id),
  output(report) {
    parentPort.postMessage(report.toString('hex'));
    // A Switch pad's answer repeats the subcommand, and the address and length that were asked for.
    const answer = answers.find((hex) => hex.slice(28, 40) === report.toString('hex', 10, 16));
    if (answer) sendInput(Buffer.from(answer, 'hex'));
  },
});

parentPort.on('message', (change) => change?.report && sendInput(Buffer.from(change.report, 'hex')));
