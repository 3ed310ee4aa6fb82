import { hubOf } from '../../../portable/globals/installation.js';
import { createVirtualGamepad } from '../../../portable/virtual/virtual-gamepad.js';
import type { ButtonName } from '../../../portable/vocabulary/controls.js';
import type { GamepadManager } from '../../manager/gamepad-manager.js';

const PRESSES: readonly ButtonName[] = [
  'south',
  'east',
  'north',
  'west',
  'dpadUp',
  'dpadRight',
  'dpadDown',
  'dpadLeft',
  'leftShoulder',
  'rightShoulder',
  'select',
  'home',
  'start',
  'leftStick',
  'rightStick',
  'touchpad',
];

const PRESS_TIME = 0.5;

/** A virtual pad that goes through all of its controls, until the manager closes. */
export function startDemo(manager: GamepadManager): void {
  const pad = createVirtualGamepad({
    manager,
    name: 'Demo Pad',
    family: 'playstation',
    extraButtons: ['touchpad'],
    connection: 'bluetooth',
    triggerRumble: true,
    motion: true,
  });
  pad.setBattery('full', { percent: 80 });
  const startedAt = performance.now();
  const timer = setInterval(() => {
    const seconds = (performance.now() - startedAt) / 1000;
    const turn = Math.floor(seconds / PRESS_TIME) % PRESSES.length;
    PRESSES.forEach((name, at) => pad.setButton(name, Number(at === turn && seconds % PRESS_TIME < PRESS_TIME / 2)));
    pad.setMotion({ gyroscope: { x: 0, y: Math.cos(seconds), z: 0 } });
    pad.setAxis('leftX', Math.cos(seconds * 2));
    pad.setAxis('leftY', Math.sin(seconds * 2));
    pad.setAxis('rightX', Math.sin(seconds * 1.3) * 0.7);
    pad.setAxis('rightY', Math.sin(seconds * 2.6) * 0.7);
    pad.setButton('leftTrigger', Math.max(0, Math.sin(seconds * 1.5)));
    pad.setButton('rightTrigger', Math.max(0, -Math.sin(seconds * 1.5)));
  }, 16);
  hubOf(manager, 'manager').watch({ demand: 'nothing', keepsAlive: false, closed: () => clearInterval(timer) });
}
