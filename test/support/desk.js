import { createInput } from 'gamepad-node/input';
import { createVirtualGamepad } from 'gamepad-node/virtual';
import { onTestFinished } from 'vitest';
import { openManager } from './managers.js';

export const WASD = { keys: { up: 'KeyW', down: 'KeyS', left: 'KeyA', right: 'KeyD' } };

export function setUpDesk(actions, options) {
  const manager = openManager({ driver: 'none' });
  const keyboard = new EventTarget();
  const input = createInput({ actions, manager, keyboard, ...options });
  onTestFinished(() => input.close());
  const send = (type, details) => keyboard.dispatchEvent(Object.assign(new Event(type), details));
  /** Sends "+Space" as a keydown and "-Space" as a keyup, and runs a frame. */
  const frame = (...changes) => {
    for (const change of changes) send(change[0] === '+' ? 'keydown' : 'keyup', { code: change.slice(1) });
    input.update();
    return input;
  };
  return { manager, input, send, frame, plug: (options) => createVirtualGamepad({ manager, ...options }) };
}
