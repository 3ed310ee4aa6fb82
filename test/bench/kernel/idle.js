// How often a process's threads go back to sleep, which they do once for each wake-up.
import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { LISTENERS } from './listeners.js';
import { makePads } from './pads.js';

const SECONDS = 20;

const sleeps = () =>
  readdirSync('/proc/self/task')
    .map((task) => Number(/^voluntary_ctxt_switches:\s*(\d+)/m.exec(readFileSync(`/proc/self/task/${task}/status`))[1]))
    .reduce((sum, count) => sum + count);

const [pad] = await makePads(1);
LISTENERS[process.argv[2]](pad.path, () => {});
// V8 tidies its heap once, up to 20 seconds after a program starts.
await sleep(30_000);
const before = sleeps();
await sleep(SECONDS * 1000);
console.log((sleeps() - before) / SECONDS);
// A reader that blocks a thread of the pool would hold up the exit.
await pad.destroy();
process.exit();
