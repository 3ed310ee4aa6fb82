// A Bluetooth DualSense.
import { parentPort } from 'node:worker_threads';
import { crc32 } from 'node:zlib';
import { FEATURE, INPUT, OUTPUT, runDevice, sendInput } from './uhid.js';

const [STATE, CALIBRATION, PAIRING, FIRMWARE] = [0x31, 0x05, 0x09, 0x20];
const FEATURE_SIZES = { [CALIBRATION]: 41, [PAIRING]: 20, [FIRMWARE]: 64 };

/** Bluetooth reports end in a checksum that also covers a header byte. */
function sealed(header, report) {
  report.writeUInt32LE(crc32(Buffer.concat([Buffer.of(header), report.subarray(0, -4)])), report.length - 4);
  return report;
}

function featureReport(id) {
  const report = Buffer.alloc(FEATURE_SIZES[id] ?? 8);
  report[0] = id;
  if (id === PAIRING) report.set([0x66, 0x55, 0x44, 0x33, 0x22, 0x11], 1);
  if (id === FIRMWARE) report.writeUInt16LE(0x0300, 44);
  if (id === CALIBRATION) {
    // No bias, 16 counts for a degree a second, and 8,192 for 1 g.
    const values = [
      0,
      0,
      0,
      ...[8640, -8640, 8640, -8640, 8640, -8640],
      540,
      540,
      ...[8192, -8192, 8192, -8192, 8192, -8192],
    ];
    values.forEach((value, at) => report.writeInt16LE(value, 1 + at * 2));
  }
  return sealed(0xa3, report);
}

const state = {
  sticks: [128, 128, 128, 128],
  triggers: [0, 0],
  buttons: [8, 0, 0],
  gyroscope: [0, 0, 0],
  accelerometer: [0, 8192, 0],
  fingers: [],
  battery: 9,
};

function sendState() {
  const report = Buffer.alloc(78);
  report[0] = STATE;
  const body = report.subarray(2);
  body.set([...state.sticks, ...state.triggers, 0, ...state.buttons]);
  [...state.gyroscope, ...state.accelerometer].forEach((value, at) => body.writeInt16LE(value, 15 + at * 2));
  // SDL leaves the lights alone until the pad's clock says that its start-up animation is over.
  body.writeUInt32LE(11_000_000 + Math.floor(performance.now() * 3000), 27);
  for (const at of [0, 1]) {
    const finger = state.fingers[at];
    body.writeUInt32LE(finger ? finger[0] * 2 ** 8 + finger[1] * 2 ** 20 : 0x80, 32 + at * 4);
  }
  body[52] = state.battery;
  sendInput(sealed(0xa1, report));
}

function noteOutput(report) {
  // The kernel's driver puts a sequence number and a tag before the effects; SDL 2 puts one byte.
  const effects = report.subarray(report[1] === 0x02 ? 2 : 3);
  parentPort.postMessage({
    motors: [effects[3], effects[2]],
    ...(effects[1] & 0x04 && { led: [...effects.subarray(44, 47)] }),
    ...(effects[1] & 0x10 && { playerLights: effects[43] & 0x1f }),
  });
}

runDevice({
  name: 'DualSense Wireless Controller',
  ids: [0x054c, 0x0ce6, 0x0100],
  reports: [
    [STATE, 78, INPUT],
    [STATE, 78, OUTPUT],
    ...Object.entries(FEATURE_SIZES).map(([id, size]) => [Number(id), size, FEATURE]),
  ],
  state,
  interval: 25,
  tick: sendState,
  feature: featureReport,
  output: noteOutput,
});
