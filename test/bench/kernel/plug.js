// The longest gap in a loop that asks for the pads every millisecond, while another thread plugs and unplugs them.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { isMainThread, parentPort, Worker } from 'node:worker_threads';
import { rawSdl } from '../../support/sdl-pads.js';
import { makePads } from './pads.js';

/** Returns a frame, which gives the number of pads. */
function bareSdl() {
  process.env.SDL_JOYSTICK_DISABLE_UDEV = '1';
  const sdl = rawSdl();
  const [GAMECONTROLLER, ADDED, REMOVED, WORDS] = [0x2000, 0x605, 0x606, 14];
  sdl.InitSubSystem(GAMECONTROLLER);
  const [events, opened] = [new Int32Array(128 * WORDS), new Map()];
  return () => {
    sdl.JoystickUpdate();
    for (let at = 0, end = sdl.PeepEvents(events, 128, 2, 0x600, 0x6ff) * WORDS; at < end; at += WORDS) {
      const [type, , which] = events.subarray(at);
      if (type === ADDED) opened.set(sdl.JoystickGetDeviceInstanceID(which), sdl.GameControllerOpen(which));
      if (type === REMOVED) (sdl.GameControllerClose(opened.get(which)), opened.delete(which));
    }
    return opened.size;
  };
}

async function ours(driver) {
  const manager = new (await import('gamepad-node')).GamepadManager({ driver });
  return () => manager.getGamepads().filter(Boolean).length;
}

if (isMainThread) {
  const hands = new Worker(new URL(import.meta.url), { execArgv: [] });
  await once(hands, 'message');
  const frame = process.argv[2] === 'bare' ? bareSdl() : await ours(process.argv[2]);
  let [pads, longest, last] = [0, 0, performance.now()];
  setInterval(() => {
    pads = frame();
    const now = performance.now();
    [longest, last] = [Math.max(longest, now - last), now];
  }, 1);
  await sleep(3000);
  const gaps = [];
  for (const wanted of [1, 2, 3, 2, 1]) {
    longest = 0;
    hands.postMessage(wanted);
    while (pads !== wanted) await sleep(100);
    await sleep(400);
    gaps.push(longest);
  }
  console.log(JSON.stringify({ first: gaps.slice(0, 1), later: gaps.slice(1, 3), unplugged: gaps.slice(3) }));
  await hands.terminate();
  process.exit();
} else {
  // The first is made before the start, so that this thread's own code is compiled.
  (await makePads(1))[0].destroy();
  const pads = [];
  parentPort.on('message', async (wanted) =>
    wanted > pads.length ? pads.push(...(await makePads(1))) : pads.pop().destroy(),
  );
  parentPort.postMessage('ready');
}
