// A pad of ../shared/hid-recordings. It sends the report that it was last given.
import { parentPort, workerData } from 'node:worker_threads';
import { runDevice, sendInput } from './uhid.js';

const { name, bus, vendor, product, version, descriptor, features = [], rest, interval = 25 } = workerData;
const state = { report: rest };

runDevice({
  name,
  bus,
  ids: [vendor, product, version],
  descriptor: Buffer.from(descriptor, 'hex'),
  state,
  interval,
  tick: () => state.report && sendInput(Buffer.from(state.report, 'hex')),
  feature: (id) =>
    state.isDeaf ? null : features.map((hex) => Buffer.from(hex, 'hex')).find(([first]) => first === id),
  output: (report) => parentPort.postMessage(report.toString('hex')),
});
