// Many recorded pads in one thread. Each sends a report only when it is given one.
import { parentPort, workerData } from 'node:worker_threads';
import { createDevice } from './uhid.js';

const pads = workerData.map(({ name, bus, vendor, product, version, descriptor }, at) =>
  createDevice({
    name,
    bus,
    ids: [vendor, product, version],
    serial: `pad ${at}`,
    descriptor: Buffer.from(descriptor, 'hex'),
  }),
);
const handlersOf = ({ isMute }) => ({ feature: () => (isMute ? null : undefined), output() {} });
const timer = setInterval(() => pads.forEach((pad, at) => pad.answerKernel(handlersOf(workerData[at]))), 200);

parentPort.on('message', (change) => {
  if (change) return pads[change.at].sendInput(Buffer.from(change.report, 'hex'));
  clearInterval(timer);
  pads.forEach((pad) => pad.close());
  parentPort.close();
});
