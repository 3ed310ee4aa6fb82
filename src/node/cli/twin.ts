import type { GamepadAxisEvent, GamepadButtonEvent } from '../../portable/core/events.js';
import type { VirtualGamepadEvents } from '../../portable/virtual/virtual-gamepad.js';
import { AXES, STANDARD_BUTTONS } from '../../portable/vocabulary/controls.js';
import type { Gamepad } from '../../portable/web/gamepad.js';
import type { GamepadManager } from '../manager/gamepad-manager.js';
import type { SystemGamepad } from '../virtual/system-gamepad.js';

/** An endless effect is passed on as a very long one. */
const ONE_DAY = 24 * 60 * 60 * 1000;

/** Has `twin` do what the pad's standard controls do, and sends its rumble back. Returns a function that stops. */
export function mirrorPad(manager: GamepadManager, gamepad: Gamepad, twin: SystemGamepad): () => void {
  const onButton = ({ gamepad: source, button, name, value }: GamepadButtonEvent): void => {
    if (source === gamepad && button < STANDARD_BUTTONS.length) twin.setButton(name, value);
  };
  const onAxis = ({ gamepad: source, axis, name, value }: GamepadAxisEvent): void => {
    if (source === gamepad && axis < AXES.length) twin.setAxis(name, value);
  };
  const onRumble = (command: VirtualGamepadEvents['rumble'][0]): void => {
    const actuator = gamepad.vibrationActuator;
    if (!actuator?.effects.includes('dual-rumble')) return;
    void actuator.playEffect('dual-rumble', { ...command, duration: Math.min(command.duration, ONE_DAY) });
  };
  STANDARD_BUTTONS.forEach((name, index) => twin.setButton(name, gamepad.buttons[index]!.value));
  AXES.forEach((name, index) => twin.setAxis(name, gamepad.axes[index]!));
  manager.on('buttonchange', onButton).on('axismove', onAxis);
  twin.on('rumble', onRumble);
  return () => {
    manager.off('buttonchange', onButton).off('axismove', onAxis);
    twin.off('rumble', onRumble);
  };
}
