// A DualSense and a DualShock 4, as far as drivers talk to them. They frame the bytes in `state`, and know no button's name.
import { crc32 } from 'node:zlib';
import { describeSony, FEATURE, INPUT, OUTPUT } from './descriptors.js';

export const ADDRESS = [0x66, 0x55, 0x44, 0x33, 0x22, 0x11];

/** Bluetooth reports end in a checksum that also covers a header byte. */
const checksum = (header, report) => crc32(Buffer.concat([Buffer.of(header), report.subarray(0, -4)]));

function sealed(header, report) {
  report.writeUInt32LE(checksum(header, report), report.length - 4);
  return report;
}

/** `rate` is its counts for a degree a second, and `gravity` those for 1 g. */
function writeCalibration(report, { rate, gravity, bias }, hasPositivesFirst) {
  const [positive, negative] = [bias + rate * 540, bias - rate * 540];
  const turns = hasPositivesFirst
    ? [positive, positive, positive, negative, negative, negative]
    : [positive, negative, positive, negative, positive, negative];
  const values = [bias, bias, bias, ...turns, 540, 540, gravity, -gravity, gravity, -gravity, gravity, -gravity];
  values.forEach((value, at) => report.writeInt16LE(value, 1 + at * 2));
}

function writeSensors({ gyroscope, accelerometer, fingers }, body, motionAt, fingersAt) {
  [...gyroscope, ...accelerometer].forEach((value, at) => body.writeInt16LE(value, motionAt + at * 2));
  for (const at of [0, 1]) {
    const finger = fingers[at];
    body.writeUInt32LE(finger ? at + finger[0] * 2 ** 8 + finger[1] * 2 ** 20 : 0x80, fingersAt + at * 4);
  }
}

/** On Bluetooth a pad starts in its simple mode. A clone refuses every feature report, and so stays there. */
function sonyPad(
  { isUsb, isClone, isVacant, takesAnyLink, calibration = { rate: 16, gravity: 8192, bias: 0 } },
  model,
) {
  let isSimple = !isUsb;
  const state = {
    ...{ sticks: [128, 128, 128, 128], triggers: [0, 0], buttons: [8, 0, 0] },
    ...{ gyroscope: [0, 0, 0], accelerometer: [0, 8192, 0], fingers: [], battery: 9, isVacant },
  };
  const features = Object.entries(model.features).map(([id, size]) => [Number(id), size, FEATURE]);
  const reports = isUsb
    ? [[...model.usbOutput, OUTPUT]]
    : [
        [model.bluetoothId, 78, INPUT],
        [model.bluetoothId, 78, OUTPUT],
      ];
  return {
    name: model.name,
    bus: isUsb ? 3 : 5,
    ids: [0x054c, model.productId, 0x0100],
    descriptor: describeSony(isUsb ? 64 : 10, [...reports, ...features]),
    state,
    report(time) {
      if (isSimple) return Buffer.of(1, ...state.sticks, ...state.buttons, ...state.triggers);
      const report = Buffer.alloc(isUsb ? 64 : 78);
      const header = isUsb ? [1] : model.bluetoothHeader;
      report.set(header);
      model.writeState(state, report.subarray(header.length), time);
      return isUsb ? report : sealed(0xa1, report);
    },
    feature(id) {
      if (isClone || !model.features[id]) return undefined;
      isSimple = false;
      const report = Buffer.alloc(model.features[id]);
      report[0] = id;
      model.writeFeature(report, calibration);
      return isUsb ? report : sealed(0xa3, report);
    },
    output(report) {
      const isBluetooth = report[0] === model.bluetoothId;
      if (isBluetooth === Boolean(isUsb) && !takesAnyLink) return {};
      if (isBluetooth && checksum(0xa2, report) !== report.readUInt32LE(74)) return {};
      return { note: model.readOutput(report, isBluetooth) };
    },
  };
}

export const dualSense = (options = {}) =>
  sonyPad(options, {
    name: 'DualSense Wireless Controller',
    productId: options.productId ?? 0x0ce6,
    features: { 0x05: 41, 0x09: 20, 0x20: 64 },
    usbOutput: [0x02, 48],
    bluetoothId: 0x31,
    bluetoothHeader: [0x31, 0],
    writeState(state, body, time) {
      body.set([...state.sticks, ...state.triggers, 0, ...state.buttons]);
      // Lights are left alone until the pad's clock says that its start-up animation is over.
      body.writeUInt32LE((11_000_000 + Math.floor(time * 3000)) % 2 ** 32, 27);
      writeSensors(state, body, 15, 32);
      body[52] = state.battery;
    },
    writeFeature(report, calibration) {
      if (report[0] === 0x05) writeCalibration(report, calibration, false);
      if (report[0] === 0x09) report.set(ADDRESS, 1);
      if (report[0] === 0x20) report.writeUInt16LE(0x0300, 44);
    },
    readOutput(report, isBluetooth) {
      // The kernel's driver puts a sequence number and a tag before the effects; SDL 2 puts one byte.
      const effects = report.subarray(!isBluetooth ? 1 : report[1] === 0x02 ? 2 : 3);
      return {
        // A report without the flags for rumble stops it.
        motors: effects[0] & 0x01 || effects[38] & 0x04 ? [effects[3], effects[2]] : [0, 0],
        ...(effects[0] & 0x04 && { rightTrigger: effects.subarray(10, 21).toString('hex') }),
        ...(effects[0] & 0x08 && { leftTrigger: effects.subarray(21, 32).toString('hex') }),
        ...(effects[1] & 0x04 && { led: [...effects.subarray(44, 47)] }),
        ...(effects[1] & 0x10 && { playerLights: effects[43] & 0x1f }),
      };
    },
  });

export const dualShock4 = (options = {}) =>
  sonyPad(options, {
    name: 'Wireless Controller',
    productId: options.productId ?? 0x09cc,
    features: { 0x02: 37, 0xa3: 49, ...(options.isUsb ? { 0x12: 16, 0x81: 7 } : { 0x05: 41 }) },
    usbOutput: [0x05, 32],
    bluetoothId: 0x11,
    bluetoothHeader: [0x11, 0xc0, 0],
    writeState(state, body, time) {
      body.set([...state.sticks, ...state.buttons, ...state.triggers]);
      body.writeUInt16LE(Math.floor(time * 187.5) % 2 ** 16, 9);
      writeSensors(state, body, 12, 34);
      body[29] = state.battery;
      body[30] = state.isVacant ? 0x04 : 0;
      body[32] = 1;
    },
    writeFeature(report, calibration) {
      if (report[0] === 0x02 || report[0] === 0x05) writeCalibration(report, calibration, !options.isUsb);
      if (report[0] === 0x12 || report[0] === 0x81) report.set(ADDRESS, 1);
    },
    readOutput(report, isBluetooth) {
      const [flags, , , weak, strong, ...rest] = report.subarray(isBluetooth ? 3 : 1);
      return { ...(flags & 1 && { motors: [strong, weak] }), ...(flags & 2 && { led: rest.slice(0, 3) }) };
    },
  });
