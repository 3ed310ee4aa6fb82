import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { GamepadManager } from 'gamepad-node';
import { CLI, start, startProgram } from '../support/processes.js';

const { UinputDevice } = createRequire(import.meta.url)('../../dist/uinput.cjs');

export const DRIVER = process.env.TEST_DRIVER;

/** Generous, because everything here runs under emulation. */
const PATIENCE = Number(process.env.TEST_PATIENCE ?? 60_000);

/** Waits until `read()` gives `expected`. */
export async function until(read, expected = true, patience = PATIENCE) {
  const deadline = performance.now() + patience;
  let actual = read();
  while (!isDeepStrictEqual(actual, expected) && performance.now() < deadline) actual = await sleep(10).then(read);
  assert.deepEqual(actual, expected);
}

export const installedProject = (name) => `${process.env.TEST_INSTALLED}/${name}`;

/** The manager of the package as it is installed, and of one that has no mapping data. A clone's has Knulli's too. */
const managerIn = (project) => createRequire(`${installedProject(project)}/`)('gamepad-node').GamepadManager;
export const shipped = () => managerIn('shipped');
export const bare = () => managerIn('bare');

export function openManager(test, options, Manager = GamepadManager) {
  const manager = new Manager(options);
  test.after(() => manager.close());
  return manager;
}

/** Makes the device in the kernel. `effects` lists what the kernel asked of its motors, as [strong, weak]. */
export async function plug(test, spec) {
  const effects = [];
  const lengths = [];
  const note = (effect) => {
    if (effect && effect.length !== lengths.at(-1)) lengths.push(effect.length);
    const levels = effect ? [effect.strong, effect.weak] : [0, 0];
    // SDL sends a running effect again every two seconds, and erases it after stopping it.
    if (!isDeepStrictEqual(levels, effects.at(-1))) effects.push(levels);
  };
  const device = await UinputDevice.create(spec, spec.rumble ? note : undefined);
  test.after(() => device.destroy());
  return Object.assign(device, { effects, lengths });
}

export const padCount = (manager) => manager.getGamepads().filter(Boolean).length;

/** A manager, and a pad that was plugged in after it started. */
export async function connect(test, spec) {
  const manager = openManager(test);
  const device = await plug(test, spec);
  await until(() => padCount(manager), 1);
  return { manager, device, actuator: manager.getGamepads()[0].vibrationActuator };
}

/** The controls that are away from rest, to two places, since few devices have an exact centre. Null without a pad. */
export function active(manager, index = 0) {
  const [gamepad, description] = [manager.getGamepads()[index], manager.describe(index)];
  if (!gamepad || !description) return null;
  const { buttons, axes } = gamepad;
  const names = [...description.buttons, ...description.axes];
  const values = [...buttons.map(({ value }) => value), ...axes].map((value) => Number(value.toFixed(2)));
  return Object.fromEntries(names.map((name, at) => [name, values[at]]).filter(([, value]) => value !== 0));
}

export function startChild(test, code, options) {
  const program = startProgram(code, { timeout: 3 * PATIENCE, ...options });
  test.after(() => program.child.kill('SIGKILL'));
  return program;
}

export function startCli(test, args, launcher = []) {
  const [command, ...rest] = [...launcher, process.execPath, CLI, ...args];
  const program = start(command, rest, { timeout: 3 * PATIENCE });
  test.after(() => program.child.kill('SIGKILL'));
  return program;
}

/** Root without the right to override permissions, which can still read the checkout wherever that is. */
export const UNPRIVILEGED = ['setpriv', '--bounding-set', '-dac_override,-dac_read_search'];

export function setEnvironment(test, variables) {
  Object.assign(process.env, variables);
  test.after(() => Object.keys(variables).forEach((name) => delete process.env[name]));
}
