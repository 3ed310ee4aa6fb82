import { createRequire } from 'node:module';

const BUTTONS = [
  'a',
  'b',
  'x',
  'y',
  'leftShoulder',
  'rightShoulder',
  'back',
  'start',
  'leftStick',
  'rightStick',
  'dpadUp',
  'dpadDown',
  'dpadLeft',
  'dpadRight',
  'guide',
];
const AXES = ['leftStickX', 'leftStickY', 'rightStickX', 'rightStickY'];

/** What one would write first: each control read from @kmamal/sdl's controller getters, with a listener attached. */
export function wrapperGetGamepads() {
  const sdl = createRequire(import.meta.url)('@kmamal/sdl');
  sdl.controller.on('deviceAdd', () => {});
  const controllers = sdl.controller.devices.map((device) => sdl.controller.openDevice(device));
  const button = (value) => ({ value, pressed: value > 0.1, touched: value > 0 });
  return () =>
    controllers.map((controller, index) => ({
      index,
      buttons: [
        ...BUTTONS.map((name) => button(Number(controller.buttons[name]))),
        button(controller.axes.leftTrigger),
        button(controller.axes.rightTrigger),
      ],
      axes: AXES.map((name) => controller.axes[name]),
    }));
}
