// Another thread presses a button at random moments; the delay runs from its write to the listener.
import { once } from 'node:events';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { seededRandom } from '../../support/random.js';
import { sharedNow } from '../statistics.js';
import { LISTENERS } from './listeners.js';
import { makePads } from './pads.js';

const [WARM_UP, SAMPLES] = [500, 500];

if (isMainThread) {
  const shared = {
    heard: new Int32Array(new SharedArrayBuffer(4)),
    pressedAt: new Float64Array(new SharedArrayBuffer(8)),
  };
  const hands = new Worker(new URL(import.meta.url), { workerData: shared, execArgv: [] });
  const [path] = await once(hands, 'message');
  const delays = [];
  LISTENERS[process.argv[2]](path, () => {
    delays.push(sharedNow() - shared.pressedAt[0]);
    Atomics.add(shared.heard, 0, 1);
    Atomics.notify(shared.heard, 0);
    if (delays.length < WARM_UP + SAMPLES) return;
    console.log(JSON.stringify(delays.slice(WARM_UP)));
    hands.once('exit', () => process.exit());
  });
  process.on(
    'uncaughtException',
    (error) => delays.length < WARM_UP + SAMPLES && process.exit(console.error(error) ?? 1),
  );
  hands.postMessage('go');
} else {
  const [pad] = await makePads(1);
  parentPort.postMessage(pad.path);
  await once(parentPort, 'message');
  const random = seededRandom(1);
  const pause = (time) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, time);
  pause(500);
  for (let sample = 0; sample < WARM_UP + SAMPLES; sample++) {
    pause(4 + random(4000) / 1000);
    workerData.pressedAt[0] = sharedNow();
    pad.report(['key', 304, 1]);
    if (Atomics.wait(workerData.heard, 0, sample, 10_000) === 'timed-out') throw new Error('A press was not heard.');
    pause(2);
    pad.report(['key', 304, 0]);
  }
  // A reader that blocks a thread of the pool would hold up the exit.
  await pad.destroy();
}
