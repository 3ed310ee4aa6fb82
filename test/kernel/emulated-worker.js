// One of the pads in support/hid. It posts what is sent to its motors and lights, and `isSilent` takes it out of range.
import { parentPort, workerData } from 'node:worker_threads';
import * as emulators from '../support/hid/index.js';
import { runDevice } from './uhid.js';

// SDL waits only 100 ms for an answer.
const { family, overrides, interval = 5, ...options } = workerData;
const pad = emulators[family](options);
let ticks = 0;

const sendInput = runDevice({
  ...pad,
  ...overrides,
  interval,
  tick() {
    const report = ticks++ % 5 === 0 && !pad.state.isSilent && pad.report(performance.now());
    if (report) sendInput(report);
  },
  output(report) {
    const { note, reply } = pad.output(report);
    if (note) parentPort.postMessage(note);
    if (reply) sendInput(reply);
  },
});
