// A Bluetooth Switch Pro pad, as far as drivers talk to one. It posts what is sent to its motors and lights.
import { parentPort } from 'node:worker_threads';
import { INPUT, OUTPUT, runDevice, sendInput } from './uhid.js';

const [SUBCOMMAND, RUMBLE, REPLY, FULL_STATE] = [0x01, 0x10, 0x21, 0x30];
const [DEVICE_INFO, READ_FLASH, PLAYER_LIGHTS, HOME_LIGHT] = [0x02, 0x10, 0x30, 0x38];
const SIZE = 49;

const NEUTRAL = Buffer.of(0x00, 0x01, 0x40, 0x40);

/** Two 12-bit numbers in three bytes. */
const pair = (value) => [value & 0xff, (value >> 8) | ((value & 0xf) << 4), value >> 4];
const [CENTRE, REACH] = [pair(2048), pair(1500)];
const STICK_CALIBRATION = { address: 0x603d, bytes: [...REACH, ...CENTRE, ...REACH, ...CENTRE, ...REACH, ...REACH] };

const state = { buttons: [0, 0, 0] };
let counter = 0;

function report(id) {
  const bytes = Buffer.alloc(SIZE);
  bytes.set([id, counter++ & 0xff, 0x8e, ...state.buttons, ...CENTRE, ...CENTRE]);
  return bytes;
}

function answer(request) {
  if (request[0] === RUMBLE) return parentPort.postMessage({ isRunning: !request.subarray(2, 6).equals(NEUTRAL) });
  if (request[0] !== SUBCOMMAND) return;
  if (request[10] === PLAYER_LIGHTS) parentPort.postMessage({ playerLights: request[11] });
  if (request[10] === HOME_LIGHT) parentPort.postMessage({ homeLight: request[12] });
  const reply = report(REPLY);
  reply.set([0x80, request[10]], 13);
  if (request[10] === DEVICE_INFO) reply.set([4, 0, 3, 2, 1, 2, 3, 4, 5, 6], 15);
  if (request[10] === READ_FLASH) {
    reply.fill(0xff, 20).set(request.subarray(11, 16), 15);
    if (request.readUInt32LE(11) === STICK_CALIBRATION.address) reply.set(STICK_CALIBRATION.bytes, 20);
  }
  sendInput(reply);
}

let ticks = 0;
runDevice({
  name: 'Pro Controller',
  ids: [0x057e, 0x2009, 0x0001],
  reports: [
    [REPLY, SIZE, INPUT],
    [FULL_STATE, SIZE, INPUT],
    [SUBCOMMAND, SIZE, OUTPUT],
    [RUMBLE, SIZE, OUTPUT],
  ],
  state,
  // SDL waits only 100 ms for an answer.
  interval: 5,
  tick: () => ticks++ % 5 === 0 && sendInput(report(FULL_STATE)),
  output: answer,
});
