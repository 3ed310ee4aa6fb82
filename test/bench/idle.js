import { createHook } from 'node:async_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { GamepadManager } from 'gamepad-node';
import { attachPad } from '../support/sdl-pads.js';
import { wrapperGetGamepads } from './wrapper.js';
import { median } from './statistics.js';

const [driver, event] = process.argv.slice(2);
const WINDOWS = 5;
const WINDOW_TIME = 5000;

let timers = 0;
const isOurs = () =>
  /\/dist\/\S+\.cjs/.test(new Error().stack.split('\n').find((line, at) => at > 2 && !line.includes('node:')) ?? '');
const hook = createHook({ init: (_, type) => void (type === 'Timeout' && isOurs() && timers++) }).enable();

const manager = driver === 'wrapper' ? null : new GamepadManager({ driver });
for (let count = 0; count < 4; count++) attachPad();
if (manager) manager.getGamepads();
else wrapperGetGamepads();
if (manager && event !== 'none') manager.on(event, () => {});
await sleep(1000);
hook.disable();
globalThis.gc();
await sleep(1000);

// The median window, since V8 tidies its heap once while a process idles.
const percentages = [];
while (percentages.length < WINDOWS) {
  const before = process.cpuUsage();
  await sleep(WINDOW_TIME);
  const { user, system } = process.cpuUsage(before);
  percentages.push((user + system) / 10 / WINDOW_TIME);
}
if (manager && event !== 'none' && timers === 0) throw new Error('the count of timers does not see ours');
console.log(JSON.stringify({ timers, cpu: median(percentages) }));
process.exit();
