import { GamepadManager } from 'gamepad-node';
import { onTestFinished } from 'vitest';

/** A manager that closes with the test. */
export function openManager(options) {
  const manager = new GamepadManager(options);
  onTestFinished(() => manager.close());
  return manager;
}

export { logEvents } from './event-log.js';

export function collectWarnings(manager) {
  const warnings = [];
  manager.on('warning', ({ code, message }) => warnings.push({ code, message }));
  return warnings;
}

/** The controls of one pad that are away from rest, by name. */
export function activeControls(manager, index = 0) {
  const { buttons, axes } = manager.getGamepads()[index];
  const names = [...manager.describe(index).buttons, ...manager.describe(index).axes];
  const values = [...buttons.map(({ value }) => value), ...axes];
  return Object.fromEntries(names.map((name, at) => [name, values[at]]).filter(([, value]) => !Object.is(value, 0)));
}

export const nextTurn = () => new Promise((resolve) => setImmediate(resolve));
