// Plugs, presses, plays effects and cuts the link at random, for a number of minutes. Each step is checked at the far end.
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { GamepadManager } from 'gamepad-node';
import { connectGamepads, serveGamepads } from 'gamepad-node/remote';
import { createDevice } from '../../kernel/uhid.js';
import { until } from '../../kernel/rig.js';
import { dualSense } from '../../support/hid/sony.js';
import { seededRandom } from '../../support/random.js';
import { makePads } from './pads.js';

const minutes = Number(process.argv[2]);
const random = seededRandom(33);
const token = 'a token, for the soak';
const counts = { plugs: 0, presses: 0, effects: 0, drops: 0 };

writeFileSync('/sys/module/hid/parameters/ignore_special_drivers', '1');
const near = new GamepadManager({ driver: 'native' });
const far = new GamepadManager({ driver: 'none' });
const server = await serveGamepads(near, { token, port: 0 });
const sockets = new Set();
const relay = createServer((client) => {
  const upstream = connect(Number(new URL(server.url).port), '127.0.0.1');
  for (const [one, other] of [
    [client, upstream],
    [upstream, client],
  ]) {
    sockets.add(one.on('error', () => {}).on('close', () => sockets.delete(one) && other.destroy()));
    one.pipe(other);
  }
}).listen(0, '127.0.0.1');
await once(relay, 'listening');
connectGamepads(`ws://127.0.0.1:${relay.address().port}`, { token, manager: far }).on('linkdown', () => {});

async function plugEvdev() {
  const [device] = await makePads(1);
  return { press: (isDown) => device.report(['key', 304, Number(isDown)]), unplug: () => device.destroy() };
}

/** On our own codec, whose motors nothing else would stop. */
function plugHid() {
  const pad = dualSense({ isUsb: true });
  const device = createDevice({ ...pad, serial: '', port: `usb-${counts.plugs}` });
  const outputs = { motors: [0, 0] };
  const timer = setInterval(() => {
    device.answerKernel({ ...pad, output: (report) => Object.assign(outputs, pad.output(report).note) });
    device.sendInput(pad.report(performance.now()));
  }, 40);
  return {
    outputs,
    press: (isDown) => (pad.state.buttons[0] = isDown ? 0x28 : 8),
    unplug: () => (clearInterval(timer), device.close()),
  };
}

const pads = [];
const farPads = () => far.getGamepads().filter(Boolean);
const isQuiet = () => pads.every(({ outputs }) => !outputs?.motors.some(Boolean));
const agree = () =>
  until(() => ({ pads: farPads().length, held: farPads().filter(({ buttons }) => buttons[0].pressed).length }), {
    pads: pads.length,
    held: pads.filter(({ isDown }) => isDown).length,
  });

const STEPS = {
  async plugs() {
    if (pads.length > random(4)) return pads.splice(random(pads.length), 1)[0].unplug();
    // Emulated DualSenses share one address, and two would be taken for one pad.
    pads.push(random(2) && !pads.some(({ outputs }) => outputs) ? plugHid() : await plugEvdev());
  },
  presses() {
    const pad = pads[random(pads.length)];
    pad?.press((pad.isDown = !pad.isDown));
  },
  effects() {
    for (const { index, vibrationActuator } of farPads()) {
      void vibrationActuator?.playEffect('dual-rumble', { duration: [20, 5000][random(2)], strongMagnitude: 1 });
      far.getHardware(index).setTrigger?.('left', { type: ['resistance', 'off'][random(2)] });
    }
  },
  async drops() {
    for (const socket of sockets) socket.destroy();
    await once(server, 'join');
    await until(isQuiet);
  },
};

const countShells = () =>
  readdirSync('/proc').filter((name) => {
    try {
      return /^\d+$/.test(name) && readFileSync(`/proc/${name}/cmdline`, 'utf8').includes('gamepad-node-guardian');
    } catch {
      return false;
    }
  }).length;

async function runFor(time) {
  for (const end = performance.now() + time; performance.now() < end; await sleep(30)) {
    const name = random(100) === 0 ? 'drops' : ['plugs', 'effects', 'presses', 'presses'][random(4)];
    await STEPS[name]();
    counts[name]++;
    await agree();
  }
  for (const pad of pads.splice(0)) await pad.unplug();
  await agree();
  await until(() => sockets.size, 2);
  await sleep(2000);
  globalThis.gc();
  const { heapUsed, rss } = process.memoryUsage();
  return {
    heap: heapUsed / 1e6,
    rss: rss / 1e6,
    descriptors: readdirSync('/proc/self/fd').length,
    shells: countShells(),
  };
}

const PARTS = 6;
const samples = [];
while (samples.length < PARTS) samples.push(await runFor((minutes * 60_000) / PARTS));
console.log(JSON.stringify({ counts, samples }));
process.exit();
