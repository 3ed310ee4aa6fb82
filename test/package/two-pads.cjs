// A virtual pad of SDL's and one of ours, read after Bun has collected its garbage.
const { GamepadManager } = require('../../dist/index.cjs');
const { createVirtualGamepad } = require('../../dist/virtual.cjs');

const manager = new GamepadManager();
const sdl = (globalThis.kept = require('koffi').load('libSDL2-2.0.so.0'));
const index = sdl.func('int SDL_JoystickAttachVirtual(int, int, int, int)')(1, 6, 15, 0);
const joystick = sdl.func('void *SDL_JoystickOpen(int)')(index);
manager.getGamepads();
sdl.func('int SDL_JoystickSetVirtualButton(void *, int, uint8)')(joystick, 0, 1);
createVirtualGamepad({ manager }).press('south');
setTimeout(() => {
  globalThis.Bun?.gc(true);
  console.log([manager.driver, ...manager.getGamepads().map(({ buttons }) => buttons[0].pressed)].join(' '));
  manager.close();
}, 50);
