// The contract's bench in a real kernel: the pads of sdl-pads.js, as uinput devices.
import { closeSync, constants, mkdirSync, openSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { compileDatabase } from '../../../src/node/database/compile.ts';
import { guidOf } from '../../support/profiles.js';
import { EVENT_SIZE, request } from './uinput.js';

/** The kernel's buffer holds about a hundred events. */
export const TRAITS = { source: 'The bench', burst: 20, hasTriggerMotors: false };

const BUTTONS =
  'a b x y back guide start leftstick rightstick leftshoulder rightshoulder dpup dpdown dpleft dpright misc1 paddle1 paddle2';
const AXES = 'leftx lefty rightx righty lefttrigger righttrigger';

const rounds = new Int32Array(new SharedArrayBuffer(8));
const { port1: port, port2 } = new MessageChannel();
new Worker(new URL('./motor-worker.js', import.meta.url), {
  workerData: { port: port2, rounds },
  transferList: [port2],
  execArgv: [],
}).unref();

const attached = new Set();
const commandsOf = [];
const lines = new Set();

/** Waits until the worker has seen all that has happened so far. */
function catchUp() {
  for (const goal = rounds[0] + 2; Atomics.load(rounds, 0) < goal;) Atomics.wait(rounds, 0, rounds[0], 5);
  for (let note; (note = receiveMessageOnPort(port)?.message);) {
    const [id, ...command] = note;
    // The kernel stops an effect once more as it erases it.
    if (String(command) !== String(commandsOf[id].at(-1))) commandsOf[id].push(command);
  }
}

/** Through a downloaded database, since the native driver has no lines of its own. */
export function teachLine(line) {
  if (lines.has(line)) return;
  const bytes = Buffer.from(`${[...lines.add(line)].join('\n')}\n`);
  const folder = join(process.env.XDG_DATA_HOME, 'gamepad-node');
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    join(folder, 'mappings.db'),
    compileDatabase([{ source: { name: TRAITS.source, format: 'sdl' }, bytes }]).content,
  );
}

const keyOf = (number) => (number < 16 ? 0x120 + number : 0x2c0 + number - 16);

export function attachPad(options = {}) {
  const {
    name = 'Test Pad',
    known = true,
    buttons = 15,
    axes = 6,
    hats = 0,
    vendorId = 0x1209,
    productId = known ? 1 : 2,
  } = options;
  const { rumble = true, held = {}, refusesRumble = false } = options;
  const fields = (names, letter, count) =>
    names
      .split(' ')
      .slice(0, count)
      .map((control, at) => `${control}:${letter}${at}`);
  const guid = guidOf({ vendor: vendorId, product: productId, version: 0 });
  if (known) teachLine([guid, 'Known', ...fields(BUTTONS, 'b', buttons), ...fields(AXES, 'a', axes)].join());

  const descriptor = openSync('/dev/uinput', constants.O_RDWR | constants.O_NONBLOCK);
  const addAxis = (...values) => request(descriptor, 1, 4, Buffer.from(Int32Array.of(...values, 0, 0, 0).buffer));
  for (const type of [1, 3, ...(rumble ? [0x15] : [])]) request(descriptor, 1, 100, type);
  for (let number = 0; number < buttons; number++) request(descriptor, 1, 101, keyOf(number));
  for (let code = 0; code < axes; code++) addAxis(code, held[code] ?? (known && code >= 4 ? -32768 : 0), -32768, 32767);
  for (let code = 16; code < 16 + hats * 2; code++) addAxis(code, 0, -1, 1);
  if (rumble) request(descriptor, 1, 107, 0x50);
  const setup = Buffer.alloc(92);
  [3, vendorId, productId].forEach((value, at) => setup.writeUInt16LE(value, at * 2));
  setup.write(name, 8);
  setup.writeUInt32LE(rumble ? 4 : 0, 88);
  request(descriptor, 1, 3, setup);
  request(descriptor, 0, 1);
  const id = commandsOf.push([]) - 1;
  port.postMessage({ descriptor, pad: { id, refusesRumble } });

  const send = (...events) => {
    const data = Buffer.alloc((events.length + 1) * EVENT_SIZE);
    events.forEach(([type, code, value], at) => {
      data.writeUInt32LE(type + code * 0x10000, at * EVENT_SIZE + 16);
      data.writeInt32LE(value, at * EVENT_SIZE + 20);
    });
    writeSync(descriptor, data);
  };
  const pad = {
    get commands() {
      catchUp();
      return commandsOf[id];
    },
    button: (number, isDown) => send([1, keyOf(number), Number(isDown)]),
    axis: (number, value) => send([3, number, value]),
    axes: (values) => send(...Object.entries(values).map(([number, value]) => [3, Number(number), value])),
    hat: (number, mask) =>
      send(
        [3, 16 + number * 2, Math.sign(mask & 2) - Math.sign(mask & 8)],
        [3, 17 + number * 2, Math.sign(mask & 4) - (mask & 1)],
      ),
    report() {},
    tap: (number) => [true, false].forEach((isDown) => pad.button(number, isDown)),
    detach() {
      if (!attached.delete(pad)) return;
      request(descriptor, 0, 2);
      port.postMessage({ descriptor });
      catchUp();
      closeSync(descriptor);
    },
  };
  attached.add(pad);
  return pad;
}

export function detachAll() {
  for (const pad of attached) pad.detach();
}
