// Run by input.test.js with the flags that measuring needs.
import { GamepadManager } from 'gamepad-node';
import { createInput } from 'gamepad-node/input';
import { bytesPerCall } from '../../support/allocation.js';
import { attachPad, RAW } from '../../support/sdl-pads.js';

const manager = new GamepadManager({ driver: 'direct' });
const pad = attachPad();
const input = createInput({
  manager,
  actions: { jump: ['south'], move: [{ stick: 'left' }, 'dpad'], special: [{ chord: ['west', 'north'] }] },
});
pad.button(RAW.south, true);
pad.axis(RAW.leftX, 23_456);

const update = bytesPerCall(() => input.update());
const control = bytesPerCall(() => (globalThis.kept = manager.getGamepads()));
console.log(JSON.stringify({ update, control }));
