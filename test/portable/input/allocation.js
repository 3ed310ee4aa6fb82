// Run by input.test.js with the flags that measuring needs.
import { GamepadManager } from 'gamepad-node';
import { createInput } from 'gamepad-node/input';
import { createVirtualGamepad } from 'gamepad-node/virtual';
import { bytesPerCall } from '../../support/allocation.js';
import { attachPad, RAW } from '../../support/sdl-pads.js';

const manager = new GamepadManager({ driver: 'direct' });
const pad = attachPad();
const input = createInput({
  manager,
  actions: { jump: ['south'], move: [{ stick: 'left' }, 'dpad'], special: [{ chord: ['west', 'north'] }] },
});
const virtual = new GamepadManager({ driver: 'none' });
const gestures = createInput({
  manager: virtual,
  chordsFirst: true,
  actions: {
    charge: { bindings: ['south'], hold: 1e12, context: 'game' },
    dash: { bindings: ['south'], taps: 2 },
    aim: [{ gyro: 'aim' }],
    special: [{ chord: ['west', 'south'] }],
  },
});
gestures.setContexts(['game']);
createVirtualGamepad({ manager: virtual, motion: true }).press('south');
pad.button(RAW.south, true);
pad.axis(RAW.leftX, 23_456);

let frame = 0;
const update = bytesPerCall(() => (input.update(), gestures.update(frame++)));
const control = bytesPerCall(() => (globalThis.kept = manager.getGamepads()));
console.log(JSON.stringify({ update, control }));
