import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { until } from './rig.js';

function pair(t, file, onOutput, workerData) {
  const worker = new Worker(new URL(file, import.meta.url), { execArgv: [], workerData }).on('message', onOutput);
  const ended = once(worker, 'exit');
  const set = (change) => (worker.postMessage(change), change ? undefined : ended);
  t.after(() => set(null));
  return set;
}

/** Drivers add the two kinds of node in either order, and hid-generic adds no event node for vendor data alone. */
const isBound = (folder) =>
  existsSync(`${folder}/hidraw`) &&
  readdirSync(`${folder}/hidraw`).some((name) => existsSync(`/dev/${name}`)) &&
  (existsSync(`${folder}/input`) || /=hid-generic/.test(readFileSync(`${folder}/uevent`, 'utf8')));
const countBound = () =>
  readdirSync('/sys/bus/hid/devices').filter((name) => isBound(`/sys/bus/hid/devices/${name}`)).length;

/**
 * Plugs in one of the pads in support/hid. `outputs` holds the latest that was sent to its motors and lights, `history` each
 * level of the motors, and `packets` whether each of a Switch pad's rumble packets ran them. `set(null)` unplugs it.
 */
export async function plugEmulated(t, options) {
  const [outputs, history, packets, before] = [{}, [], [], countBound()];
  const note = (output) => {
    history.push(Object.assign(outputs, output).motors);
    if ('isRunning' in output) packets.push(output.isRunning);
  };
  const set = pair(t, './emulated-worker.js', note, options);
  await until(countBound, before + 1);
  return { outputs, history, packets, set };
}

export async function pairDualSense(t) {
  const pad = await plugEmulated(t, { family: 'dualSense' });
  await until(() => readdirSync('/sys/class/power_supply').length, 1);
  return pad;
}

/** `outputs` lists the output reports that it was sent. */
export async function plugRecorded(t, recording) {
  const [outputs, before] = [[], countBound()];
  const set = pair(t, './recorded-worker.js', (hex) => outputs.push(Buffer.from(hex, 'hex')), recording);
  await until(countBound, before + 1);
  return { outputs, set, send: (report) => set({ report }) };
}

export async function plugRecordings(t, recordings) {
  const set = pair(t, './many-worker.js', () => {}, recordings);
  await until(countBound, recordings.length);
  return recordings.map((_, at) => ({ send: (report) => set({ at, report }) }));
}

/** From now until the test ends, hid-generic gets every new device, as on a kernel that has no other driver. */
export function leaveToHidGeneric(t) {
  const setting = '/sys/module/hid/parameters/ignore_special_drivers';
  writeFileSync(setting, '1');
  t.after(() => writeFileSync(setting, '0'));
}

export async function pairSwitchPro(t, { onKernelDriver = false } = {}) {
  if (!onKernelDriver) leaveToHidGeneric(t);
  const pad = await plugEmulated(t, { family: 'switchPro' });
  await until(() => readdirSync(onKernelDriver ? '/sys/class/power_supply' : '/sys/class/hidraw').length, 1);
  return pad;
}
