// Eight pads, each with a report every millisecond from another thread: a button changes and a stick moves in each.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { isMainThread, parentPort, Worker } from 'node:worker_threads';
import { makePads } from './pads.js';

const SECONDS = 60;

/** Of this thread alone, in hundredths of a second. */
function ticksUsed() {
  const fields = readFileSync(`/proc/self/task/${process.pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return Number(fields[11]) + Number(fields[12]);
}

const heapSize = () => (globalThis.gc(), process.memoryUsage().heapUsed / 1000);

if (isMainThread) {
  const hands = new Worker(new URL(import.meta.url), { execArgv: [] });
  await once(hands, 'message');
  let heard = 0;
  const manager = new (await import('gamepad-node')).GamepadManager({ driver: process.argv[2] });
  manager.on('buttonchange', () => heard++);
  async function play(seconds, interval) {
    heard = 0;
    hands.postMessage([seconds, interval]);
    const [sent] = await once(hands, 'message');
    await sleep(200);
    return sent;
  }
  await play(10, 2);
  const [heap, ticks] = [heapSize(), (await sleep(1000), ticksUsed())];
  const sent = await play(SECONDS, 1);
  const cpu = (ticksUsed() - ticks) / SECONDS;
  console.log(JSON.stringify({ sent, heard, rate: sent / 8 / SECONDS, cpu, growth: heapSize() - heap }));
  process.exit();
} else {
  const pads = await makePads(8);
  const cell = new Int32Array(new SharedArrayBuffer(4));
  let round = 0;
  parentPort.on('message', ([seconds, interval]) => {
    const [startedAt, first] = [performance.now(), round];
    for (let dueAt = startedAt; performance.now() < startedAt + seconds * 1000; dueAt += interval) {
      Atomics.wait(cell, 0, 0, dueAt - performance.now());
      round++;
      for (const pad of pads) pad.report(['key', 304, round % 2], ['axis', 0, round % 30_000]);
    }
    parentPort.postMessage((round - first) * pads.length);
  });
  parentPort.postMessage('ready');
}
