// Devices that none of us made up, as uinput specifications. A device in `gamepad-node doctor --json` has the same form.
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, sharedFolder } from '../support/environment.js';
import { parseLines } from '../support/processes.js';
import { rangesOf } from '../support/usual-ranges.js';
import { until } from './rig.js';

const read = (path) => (existsSync(path) ? parseLines(readFileSync(path, 'utf8')) : []);

export function specOf(device) {
  return {
    name: device.name ?? device.label,
    bus: device.bus,
    vendorId: device.vendor,
    productId: device.product,
    version: device.version,
    keys: device.keys,
    axes: rangesOf(device).map(([code, min, max, value, flat]) => ({ code, min, max, value, flat })),
    relativeAxes: device.rel,
    properties: device.props,
    rumble: device.hasForceFeedback,
  };
}

export const CAPTURES = [
  join(sharedFolder, 'real-devices/devices.jsonl'),
  join(root, 'test/fixtures/devices.jsonl'),
].flatMap(read);
export const REPORTS = ['cases', 'more-cases', 'further-cases', 'newer-cases'].flatMap((name) =>
  read(join(sharedFolder, `reported-devices/${name}.jsonl`)),
);
export const RECORDINGS = read(join(sharedFolder, 'hid-recordings/devices.jsonl'));
export const PLAIN_PADS = read(join(sharedFolder, 'hid-recordings/plain-pads.jsonl'));
export const BLUETOOTH_SESSIONS = read(join(sharedFolder, 'hid-recordings/bluetooth.jsonl'));
export const NINTENDO_AND_MORE = read(join(sharedFolder, 'hid-recordings/nintendo-and-more.jsonl'));

/** Every control by its short name: `b0`, `a2`. */
export function readControls(manager, index = 0) {
  const { buttons, axes } = manager.getGamepads()[index];
  return Object.fromEntries([
    ...buttons.map(({ value }, at) => [`b${at}`, value]),
    ...axes.map((value, at) => [`a${at}`, value]),
  ]);
}

export function assertNeutral(manager, index = 0, tolerance = 0.05) {
  const isStandard = (name) => name.startsWith('b') || Number(name.slice(1)) < 4;
  const held = Object.entries(readControls(manager, index)).filter(
    ([name, value]) => isStandard(name) && Math.abs(value) > tolerance,
  );
  assert.deepEqual(held, []);
}

export const differences = (before, after, tolerance = 0.1) =>
  Object.keys(after)
    .filter((name) => Math.abs(after[name] - before[name]) > tolerance)
    .map((name) => (name.startsWith('a') ? name + (after[name] > before[name] ? '+' : '-') : name));

/** Whether a step has moved what it should, and nothing else. */
export const isAsExpected = ({ moves, includes }, moved) =>
  includes ? moved.includes(includes) : moved.length === 1 && [moved[0], 'any'].includes(moves);

/** Sends each of a recording's reports, and lists those that do not move their control alone. */
export async function findWrongSteps(read, pad, { steps, rest, otherRest, pads = 1 }, { tolerance, patience } = {}) {
  const indexes = Array.from({ length: pads }, (_, index) => index);
  const atRest = indexes.map(read);
  const moved = (index) => differences(atRest[index], read(index), tolerance);
  const wrong = [];
  for (const step of steps) {
    const own = step.pad ?? 0;
    pad.send(step.report);
    await until(() => moved(own).length > 0, true, patience).catch(() => {});
    const others = indexes.filter((index) => index !== own).flatMap(moved);
    if (!isAsExpected(step, moved(own)) || others.length > 0)
      wrong.push(`${step.moves ?? step.includes} moves ${[...moved(own), ...others].join(' ') || 'nothing'}`);
    pad.send(step.release ?? (own === 0 ? rest : otherRest));
    await until(() => moved(own), []);
  }
  return wrong;
}

export async function checkSteps(manager, pad, recording, options) {
  assert.deepEqual(
    await findWrongSteps((index) => readControls(manager, index), pad, recording, options),
    options?.knownWrong ?? [],
  );
}

/** The controls that an event moves, as `b0` or `a2+`. The device is put back afterwards. */
export function movedBy(manager, device, [kind, code, value], rest) {
  const before = readControls(manager);
  device.report([kind, code, value]);
  const after = readControls(manager);
  device.report([kind, code, rest]);
  return differences(before, after);
}

/** Each way that a finger could work the device, with the value to go back to. */
export function gesturesOf({ keys, axes }) {
  return [
    ...keys.map((code) => [['key', code, 1], 0]),
    ...axes.flatMap(({ code, min, max, value }) =>
      [min, max].filter((end) => end !== value).map((end) => [['axis', code, end], value]),
    ),
  ];
}
