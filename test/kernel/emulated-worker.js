// One of the pads in support/hid. It posts what is sent to its motors and lights, and `isSilent` takes it out of range.
import { parentPort, workerData } from 'node:worker_threads';
import * as emulators from '../support/hid/index.js';
import { runDevice } from './uhid.js';

// SDL waits only 100 ms for an answer.
const { family, overrides, interval = 5, slowFeature, sendsOnlyChanges, ...options } = workerData;
const pad = emulators[family](options);
let [ticks, sent] = [0, ''];

const sendInput = runDevice({
  ...pad,
  ...overrides,
  descriptor: Buffer.from(overrides?.descriptor ?? pad.descriptor),
  interval,
  tick() {
    const report = ticks++ % 5 === 0 && !pad.state.isSilent && pad.report(performance.now());
    if (report && !(sendsOnlyChanges && sent === JSON.stringify(pad.state))) sendInput(report);
    if (report) sent = JSON.stringify(pad.state);
  },
  feature(id) {
    if (id === slowFeature) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2000);
    return pad.feature(id);
  },
  output(report) {
    const { note, reply } = pad.output(report);
    if (note) parentPort.postMessage(note);
    if (reply) sendInput(reply);
  },
});
