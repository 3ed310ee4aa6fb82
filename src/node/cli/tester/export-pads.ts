import { closeSync } from 'node:fs';
import { AXES, STANDARD_BUTTONS } from '../../../portable/vocabulary/controls.js';
import type { Gamepad } from '../../../portable/web/gamepad.js';
import { openUinput } from '../../linux/uinput/device.js';
import type { GamepadManager } from '../../manager/gamepad-manager.js';
import { createSystemGamepad, type SystemGamepad, type SystemGamepadOptions } from '../../virtual/system-gamepad.js';

/** An endless effect is passed on as a very long one. */
const ONE_DAY = 24 * 60 * 60 * 1000;

/** Gives each of the manager's pads a twin that the whole system sees. The promise only ever rejects. */
export function exportPads(manager: GamepadManager, identity: SystemGamepadOptions['identity']): Promise<never> {
  // Fails now, and not when the first pad arrives.
  closeSync(openUinput());
  const twins = new WeakMap<Gamepad, SystemGamepad>();

  const addTwin = async (gamepad: Gamepad): Promise<void> => {
    const twin = await createSystemGamepad({ identity });
    if (!gamepad.connected) return twin.disconnect();
    twins.set(gamepad, twin);
    STANDARD_BUTTONS.forEach((name, index) => twin.setButton(name, gamepad.buttons[index]!.value));
    AXES.forEach((name, index) => twin.setAxis(name, gamepad.axes[index]!));
    const actuator = gamepad.vibrationActuator;
    if (!actuator?.effects.includes('dual-rumble')) return;
    twin.on(
      'rumble',
      (command) =>
        void actuator.playEffect('dual-rumble', { ...command, duration: Math.min(command.duration, ONE_DAY) }),
    );
  };

  return new Promise((_, reject) => {
    manager.on('gamepadconnected', ({ gamepad }) => void addTwin(gamepad).catch(reject));
    manager.on('gamepaddisconnected', ({ gamepad }) => twins.get(gamepad)?.disconnect());
    manager.on('axismove', ({ gamepad, axis, name, value }) => {
      if (axis < AXES.length) twins.get(gamepad)?.setAxis(name, value);
    });
    manager.on('buttonchange', ({ gamepad, button, name, value }) => {
      if (button < STANDARD_BUTTONS.length) twins.get(gamepad)?.setButton(name, value);
    });
  });
}
