import { GamepadManager } from 'gamepad-node';
import { attachPad, rawSdl } from '../support/sdl-pads.js';
import { wrapperGetGamepads } from './wrapper.js';
import { timeInTurns } from './statistics.js';

const [driver, count] = [process.argv[2], Number(process.argv[3])];
const manager = driver === 'wrapper' ? null : new GamepadManager({ driver });
const pads = Array.from({ length: count }, () => attachPad());

function measureLibrary() {
  const sdl = rawSdl();
  const events = new Int32Array(128 * 14);
  const floor = () => {
    sdl.JoystickUpdate();
    sdl.PeepEvents(events, 128, 2, 0x600, 0x6ff);
  };
  const ours = () => (globalThis.kept = manager.getGamepads());
  ours();
  const calls = 20_000 / count;
  const rest = timeInTurns({ floor, ours }, calls);

  let position = 0;
  const move = () => {
    position = (position % 30_000) + 1;
    for (const pad of pads) pad.axis(0, position);
  };
  const times = timeInTurns({ move, floor: () => (move(), floor()), ours: () => (move(), ours()) }, calls);

  const checked = 10_000;
  let stale = 0;
  for (let done = 0; done < checked; done++) {
    move();
    if (ours().some(({ axes }) => axes[0] !== position / 32767)) stale++;
  }
  return {
    rest,
    moving: { floor: times.floor - times.move, ours: times.ours - times.move },
    stale,
    checked,
  };
}

console.log(JSON.stringify(manager ? measureLibrary() : timeInTurns({ wrapper: wrapperGetGamepads() }, 100)));
process.exit();
