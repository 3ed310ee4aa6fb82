import { closeSync } from 'node:fs';
import type { Gamepad } from '../../../portable/web/gamepad.js';
import { openUinput } from '../../devices/linux/uinput/device.js';
import type { GamepadManager } from '../../manager/gamepad-manager.js';
import { createSystemGamepad, type SystemGamepadOptions } from '../../virtual/system-gamepad.js';
import { mirrorPad } from '../twin.js';

/** Gives each of the manager's pads a twin that the whole system sees. The promise only ever rejects. */
export function exportPads(manager: GamepadManager, identity: SystemGamepadOptions['identity']): Promise<never> {
  // Fails now, and not when the first pad arrives.
  closeSync(openUinput());
  const removers = new WeakMap<Gamepad, () => void>();

  const addTwin = async (gamepad: Gamepad): Promise<void> => {
    const twin = await createSystemGamepad({ identity });
    if (!gamepad.connected) return twin.disconnect();
    const stop = mirrorPad(manager, gamepad, twin);
    removers.set(gamepad, () => {
      stop();
      twin.disconnect();
    });
  };

  return new Promise((_, reject) => {
    manager.on('gamepadconnected', ({ gamepad }) => void addTwin(gamepad).catch(reject));
    manager.on('gamepaddisconnected', ({ gamepad }) => removers.get(gamepad)?.());
  });
}
