import { GamepadManager } from 'gamepad-node';
import { bytesPerCall } from '../../support/allocation.js';
import { rawSdl } from '../../support/sdl-pads.js';
import { medianPair, timeInTurns } from '../statistics.js';
import { makePads } from './pads.js';

const pads = await makePads(4);
const manager = new GamepadManager({ driver: process.argv[2] });
const ours = () => (globalThis.kept = manager.getGamepads());

const sdl = rawSdl();
const events = new Int32Array(128 * 14);
const floor = () => {
  sdl.JoystickUpdate();
  sdl.PeepEvents(events, 128, 2, 0x600, 0x6ff);
};

let position = 0;
function move() {
  position = (position % 30_000) + 1000;
  for (const pad of pads) pad.report(['axis', 0, position]);
}

/** Microseconds for the call alone, with every stick moved before each. */
function timeMoving(call) {
  let total = 0;
  for (let done = 0; done < 200; done++) {
    move();
    const startedAt = performance.now();
    call();
    total += performance.now() - startedAt;
  }
  return total * 5;
}

/** SDL has its joysticks open only for the floor's turns, or our SDL would read them too. */
function withJoysticks(measure) {
  const joysticks = pads.map((_, at) => sdl.JoystickOpen(at));
  floor();
  const result = measure();
  for (const joystick of joysticks) sdl.JoystickClose(joystick);
  ours();
  return result;
}

const atRest = (call) => timeInTurns({ call }, 100).call;

/** The round with the median ratio. The host's speed changes by the second, and the two turns of a round share it. */
function inTurns(time, count) {
  const rounds = Array.from({ length: count }, () => ({ floor: withJoysticks(() => time(floor)), ours: time(ours) }));
  return medianPair(rounds.slice(count / 2));
}

const rest = inTurns(atRest, 12);
const bytes = { ours: bytesPerCall(ours), array: bytesPerCall(() => (globalThis.kept = new Array(pads.length))) };
const moving = inTurns(timeMoving, 120);
const checked = 2000;
const isStale = () => (move(), ours().some(({ axes }) => axes[0] !== position / 32767));
console.log(
  JSON.stringify({
    rest,
    bytes,
    moving,
    checked,
    stale: Array.from({ length: checked }, isStale).filter(Boolean).length,
  }),
);
process.exit();
