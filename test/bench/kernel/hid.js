// A DualSense on USB with no kernel driver, in another thread. It reports every 4 ms, and a press at once.
import { once } from 'node:events';
import { constants, openSync, readdirSync, readSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { GamepadManager } from 'gamepad-node';
import koffi from 'koffi';
import { createDevice } from '../../kernel/uhid.js';
import { bytesPerCall } from '../../support/allocation.js';
import { dualSense } from '../../support/hid/sony.js';
import { seededRandom } from '../../support/random.js';
import { sharedNow } from '../statistics.js';

const [WARM_UP, SAMPLES] = [400, 300];
const [BUTTONS_AT, CROSS] = [8, 0x20];
const Phase = { RESTING: 0, PRESSING: 1, OVER: 2 };

function listenBare(pressed) {
  const fd = openSync(`/dev/${readdirSync('/sys/class/hidraw')[0]}`, constants.O_RDONLY | constants.O_NONBLOCK);
  const report = Buffer.alloc(64);
  let wasDown = 0;
  globalThis.kept = koffi.node.poll(fd, { readable: true }, () => {
    readSync(fd, report);
    if (report[BUTTONS_AT] & CROSS & ~wasDown) pressed();
    wasDown = report[BUTTONS_AT] & CROSS;
  });
}

if (isMainThread) {
  const [, , contender, measure] = process.argv;
  const shared = {
    phase: new Int32Array(new SharedArrayBuffer(4)),
    pressedAt: new Float64Array(new SharedArrayBuffer(8)),
  };
  writeFileSync('/sys/module/hid/parameters/ignore_special_drivers', '1');
  const hands = new Worker(new URL(import.meta.url), { workerData: shared, execArgv: [] });
  await once(hands, 'message');
  await sleep(1500);
  const manager = contender === 'bare' ? null : new GamepadManager({ driver: contender });
  while (manager && !manager.getGamepads()[0]) await sleep(50);
  let result;
  if (measure === 'allocation') {
    await sleep(1000);
    const gamepads = manager.getGamepads();
    const bytesOf = (call) => bytesPerCall(() => (globalThis.kept = call()), 10_000);
    result = { ours: bytesOf(() => manager.getGamepads()), array: bytesOf(() => gamepads.slice()) };
  } else {
    const delays = [];
    const pressed = () => delays.push(sharedNow() - shared.pressedAt[0]);
    if (manager) manager.on('buttondown', pressed);
    else listenBare(pressed);
    shared.phase[0] = Phase.PRESSING;
    while (delays.length < WARM_UP + SAMPLES) await sleep(500);
    result = delays.slice(WARM_UP, WARM_UP + SAMPLES);
  }
  console.log(JSON.stringify(result));
  manager?.close();
  shared.phase[0] = Phase.OVER;
  await once(hands, 'exit');
  process.exit();
} else {
  const pad = dualSense({ isUsb: true });
  const device = createDevice(pad);
  const random = seededRandom(1);
  parentPort.postMessage('plugged');
  for (let tick = 0; workerData.phase[0] !== Phase.OVER; tick++) {
    Atomics.wait(workerData.phase, 0, workerData.phase[0], 3.5 + random(1000) / 1000);
    device.answerKernel(pad);
    const isPress = workerData.phase[0] === Phase.PRESSING && tick % 4 === 0;
    pad.state.buttons[0] = isPress ? 8 | CROSS : 8;
    const report = pad.report(performance.now());
    if (isPress) workerData.pressedAt[0] = sharedNow();
    device.sendInput(report);
  }
  device.close();
}
