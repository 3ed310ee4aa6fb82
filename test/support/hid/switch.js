// The pads of the Switch's family, as far as drivers talk to one.
import { describeOpaque, INPUT, OUTPUT } from './descriptors.js';
import { ADDRESS } from './sony.js';

const [SUBCOMMAND, RUMBLE, REPLY, FULL_STATE, USB, USB_REPLY] = [0x01, 0x10, 0x21, 0x30, 0x80, 0x81];
const [DEVICE_INFO, MODE, READ_FLASH, PLAYER_LIGHTS, HOME_LIGHT, SENSORS] = [0x02, 0x03, 0x10, 0x30, 0x38, 0x40];

/** Two 12-bit numbers in three bytes. */
export const pair = (x, y = x) => [x & 0xff, (x >> 8) | ((y & 0xf) << 4), y >> 4];
const words = (...values) => [...Buffer.from(Int16Array.from(values).buffer)];

/** No two of its axes rest at the same reading, and none in the middle. */
export const CENTRES = [1900, 2100, 2200, 2000];
export const REACH = 1400;

const FLASH = {
  0x603d: [
    pair(REACH),
    pair(...CENTRES.slice(0, 2)),
    pair(REACH),
    pair(...CENTRES.slice(2)),
    pair(REACH),
    pair(REACH),
  ].flat(),
  0x6020: words(0, 0, 0, 16384, 16384, 16384, 0, 0, 0, 13371, 13371, 13371),
};

/** What each calls itself, its product id, and what it answers when it is asked what it is. */
export const SWITCH_MODELS = {
  pro: ['Pro Controller', 0x2009, 3],
  left: ['Joy-Con (L)', 0x2006, 1],
  right: ['Joy-Con (R)', 0x2007, 2],
  leftInGrip: ['Joy-Con Charging Grip', 0x200e, 1],
  rightInGrip: ['Joy-Con Charging Grip', 0x200e, 2],
  emptyGrip: ['Joy-Con Charging Grip', 0x200e, 0],
  nes: ['NES Controller (R)', 0x2007, 10],
  snes: ['SNES Controller', 0x2017, 11],
  n64: ['N64 Controller', 0x2019, 12],
  genesis: ['MD/Gen Control Pad', 0x2017, 13],
  powerA: ['Lic Pro Controller', 0, 6],
};

/** From the lowest bit of a full report on, by hid-nintendo's names. */
const BITS = 'Y X B A SR_R SL_R R ZR MINUS PLUS RSTICK LSTICK HOME CAP - - DOWN UP RIGHT LEFT SR_L SL_L L ZL'.split(
  ' ',
);

/** The three bytes of `state.buttons` with these held. */
export function holding(...names) {
  const bits = names.reduce((all, name) => all | (1 << BITS.indexOf(name)), 0);
  return [bits & 0xff, (bits >> 8) & 0xff, bits >> 16];
}

/** On USB it says nothing before its handshake. A clone answers no subcommand. */
export function switchPro({ model = 'pro', isUsb = /grip/i.test(model), isClone, flash = FLASH } = {}) {
  const [name, productId, type] = SWITCH_MODELS[model];
  const address = [...ADDRESS.slice(0, -1), model === 'pro' ? ADDRESS.at(-1) : type];
  const size = isUsb ? 64 : 49;
  const state = {
    buttons: [0, 0, 0],
    sticks: CENTRES,
    gyroscope: [0, 0, 0],
    accelerometer: [0, 0, 4096],
    battery: 0x8e,
    // Another program can make it 'simple', in which it says nothing until something moves, or 'asleep'.
    mode: 'full',
  };
  let [counter, isAwake, isSensing] = [0, !isUsb, false];

  function controls(id) {
    const bytes = Buffer.alloc(size);
    const [left, right] = [pair(...state.sticks.slice(0, 2)), pair(...state.sticks.slice(2))];
    bytes.set([id, counter++ & 0xff, state.battery, ...state.buttons, ...left, ...right, 0x0c]);
    return bytes;
  }

  function answer(request) {
    const reply = controls(REPLY);
    reply.set([0x80, request[10]], 13);
    if (request[10] === MODE && state.mode === 'simple') state.mode = 'full';
    if (request[10] === SENSORS) isSensing = request[11] === 1;
    if (request[10] === DEVICE_INFO) reply.set([4, 0, type, 2, ...address.toReversed()], 15);
    if (request[10] === READ_FLASH) {
      reply.fill(0xff, 20).set(request.subarray(11, 16), 15);
      const wanted = request.readUInt32LE(11);
      for (const [start, bytes] of Object.entries(flash))
        if (wanted >= start && wanted < Number(start) + bytes.length) reply.set(bytes.slice(wanted - start), 20);
    }
    return reply;
  }

  return {
    name,
    ...(model !== 'pro' && { serial: `11:22:33:44:55:${type.toString(16).padStart(2, '0')}` }),
    bus: isUsb ? 3 : 5,
    ids: [productId && 0x057e, productId, 0x0001],
    descriptor: describeOpaque([
      ...[REPLY, FULL_STATE, USB_REPLY].map((id) => [id, size, INPUT]),
      ...[SUBCOMMAND, RUMBLE, USB].map((id) => [id, size, OUTPUT]),
    ]),
    state,
    report() {
      const report = controls(FULL_STATE);
      for (const at of isSensing ? [13, 25, 37] : []) report.set(words(...state.accelerometer, ...state.gyroscope), at);
      return isAwake && type > 0 && state.mode === 'full' ? report : null;
    },
    feature: () => undefined,
    output(request) {
      if (request[0] === USB && isUsb) {
        isAwake ||= request[1] === 2;
        if (request[1] === 4 && state.mode === 'asleep') state.mode = 'full';
        return { reply: Buffer.concat([Buffer.of(USB_REPLY, request[1], 0, type, ...address)], size) };
      }
      if (request[0] === USB || !isAwake || type === 0) return {};
      // The steps of the left actuator's low band and of the right one's high band.
      const motors = [Math.max(0, request[5] - 0x40) * 2 + (request[4] >> 7), request[7] >> 1];
      const note = {
        motors,
        ...(request[0] === RUMBLE && { isRunning: motors.some(Boolean) }),
        ...(request[10] === PLAYER_LIGHTS && { playerLights: request[11] }),
        ...(request[10] === HOME_LIGHT && { homeLight: request[12] }),
      };
      return { note, reply: request[0] === SUBCOMMAND && !isClone ? answer(request) : undefined };
    },
  };
}
