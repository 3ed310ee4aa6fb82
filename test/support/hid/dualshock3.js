// A DualShock 3. It says nothing until it has been woken, which differs by link.
import { describeOpaque, FEATURE, INPUT, OUTPUT } from './descriptors.js';
import { ADDRESS } from './sony.js';

const LENGTH = 49;

export function dualShock3({ isUsb } = {}) {
  const state = {
    buttons: [0, 0, 0],
    sticks: [128, 128, 128, 128],
    triggers: [0, 0],
    accelerometer: [511, 511, 398],
    battery: 4,
  };
  let isAwake = false;
  return {
    name: 'PLAYSTATION(R)3 Controller',
    bus: isUsb ? 3 : 5,
    ids: [0x054c, 0x0268, 0x0111],
    descriptor: describeOpaque([INPUT, OUTPUT, FEATURE].map((kind) => [1, LENGTH, kind])),
    state,
    report() {
      const report = Buffer.alloc(LENGTH);
      report.set([1, 0, ...state.buttons, 0, ...state.sticks]);
      report.set(state.triggers, 18);
      report[30] = state.battery;
      state.accelerometer.forEach((value, at) => report.writeUInt16BE(value, 41 + at * 2));
      return isAwake ? report : null;
    },
    feature(id) {
      isAwake ||= isUsb && id === 0xf5;
      if (id === 0xf5) return Buffer.of(0xf5, 0, 1, 2, 3, 4, 5, 6);
      return id === 0xf2 ? Buffer.concat([Buffer.of(0xf2, 0xff, 0xff, 0, ...ADDRESS.toReversed())], 17) : undefined;
    },
    setFeature(report) {
      isAwake ||= !isUsb && report.toString('hex') === 'f442030000';
    },
    output: (report) =>
      report.length > 10 ? { note: { motors: [report[5], report[3]], playerLights: report[10] >> 1 } } : {},
  };
}
