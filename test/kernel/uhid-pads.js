import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { until } from './rig.js';

function pair(t, file, onOutput, workerData) {
  const worker = new Worker(new URL(file, import.meta.url), { execArgv: [], workerData }).on('message', onOutput);
  t.after(() => (worker.postMessage(null), once(worker, 'exit')));
  return (change) => worker.postMessage(change);
}

/** `outputs` holds the latest that was sent to its motors and lights. */
export async function pairDualSense(t) {
  const outputs = {};
  const set = pair(t, './dualsense-worker.js', (output) => Object.assign(outputs, output));
  await until(() => readdirSync('/sys/class/power_supply').length, 1);
  return { outputs, set };
}

/** `outputs` lists the output reports that it was sent. */
export async function plugRecorded(t, recording) {
  const outputs = [];
  const set = pair(t, './recorded-worker.js', (hex) => outputs.push(Buffer.from(hex, 'hex')), recording);
  await until(() => readdirSync('/sys/class/hidraw').length, 1);
  // A driver makes the pad's other nodes after its hidraw node.
  await until(() =>
    readdirSync('/sys/bus/hid/devices').every((name) => existsSync(`/sys/bus/hid/devices/${name}/input`)),
  );
  return { outputs, send: (report) => set({ report }) };
}

/** `packets` says of each rumble packet whether it ran the motors. */
export async function pairSwitchPro(t) {
  const packets = [];
  const set = pair(t, './switch-worker.js', (isRunning) => packets.push(isRunning));
  await until(() => readdirSync('/sys/class/hidraw').length, 1);
  return { packets, set };
}
