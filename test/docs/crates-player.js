// Preloaded into the example game: plays one move a frame on a virtual pad, with a restart, a pause, a bump into a wall and an undo.
import { setTimeout as sleep } from 'node:timers/promises';
import { createVirtualGamepad } from 'gamepad-node/virtual';

const FALSE_START = ['dpadLeft', 'north', 'start', 'dpadDown', 'start'];
const MOVES = [...FALSE_START, 'dpadUp', 'dpadUp', 'east', 'dpadRight', 'dpadDown', 'dpadUp', 'stick', 'stick'];

async function play() {
  while (!globalThis.requestAnimationFrame) await sleep(5);
  const pad = createVirtualGamepad();
  let bumps = 0;
  pad.on('rumble', ({ strongMagnitude }) => (bumps += Math.sign(strongMagnitude)));
  process.on('exit', () => console.log(`bumps: ${bumps}`));

  for (const move of MOVES) {
    await new Promise(requestAnimationFrame);
    for (const value of [1, 0]) {
      if (move === 'stick') pad.setAxis('leftX', value);
      else pad.setButton(move, value);
      if (move === 'north' && value === 1) await sleep(1200);
    }
  }
}

void play();
