import { once } from 'node:events';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { until } from './rig.js';

function pair(t, file, onOutput, workerData) {
  const worker = new Worker(new URL(file, import.meta.url), { execArgv: [], workerData }).on('message', onOutput);
  t.after(() => (worker.postMessage(null), once(worker, 'exit')));
  return (change) => worker.postMessage(change);
}

/** `outputs` holds the latest that was sent to its motors and lights, and `history` each level of the motors. */
export async function pairDualSense(t) {
  const outputs = {};
  const history = [];
  const set = pair(t, './dualsense-worker.js', (output) => history.push(Object.assign(outputs, output).motors));
  await until(() => readdirSync('/sys/class/power_supply').length, 1);
  return { outputs, history, set };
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
  return { outputs, set, send: (report) => set({ report }) };
}

/** From now until the test ends, hid-generic gets every new device, as on a kernel that has no other driver. */
export function leaveToHidGeneric(t) {
  const setting = '/sys/module/hid/parameters/ignore_special_drivers';
  writeFileSync(setting, '1');
  t.after(() => writeFileSync(setting, '0'));
}

/** `packets` says of each rumble packet whether it ran the motors. */
export async function pairSwitchPro(t, { onKernelDriver = false } = {}) {
  const [packets, outputs] = [[], {}];
  if (!onKernelDriver) leaveToHidGeneric(t);
  const set = pair(t, './switch-worker.js', (output) => {
    if ('isRunning' in output) packets.push(output.isRunning);
    Object.assign(outputs, output);
  });
  await until(() => readdirSync(onKernelDriver ? '/sys/class/power_supply' : '/sys/class/hidraw').length, 1);
  return { packets, outputs, set };
}
