// What the comparison with other drivers cannot show: bad reports, odd pads, and timing.
import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { HidButton } from '../../../src/portable/hid/codec.ts';
import { findCodecModel } from '../../../src/portable/hid/protocols.ts';
import { dualSense, dualShock3, dualShock4, switchPro, xbox } from '../../support/hid/index.js';
import { hasRecordings, recordedMotion } from '../../support/hid/recordings.js';
import { CENTRES, pair, REACH } from '../../support/hid/switch.js';

const OFF = { strongMagnitude: 0, weakMagnitude: 0, leftTrigger: 0, rightTrigger: 0 };
const motors = (levels, duration = 1000) => ({ motors: { levels: { ...OFF, ...levels }, duration } });

/** A codec joined to an emulated pad, on a clock that `run` moves. */
function join(pad, isBluetooth = pad.bus === 5, options = {}) {
  const [vendorId, productId] = pad.ids;
  let time = 0;
  const { Codec, extras } = findCodecModel({ vendorId, productId, name: pad.name });
  const codec = new Codec({ extras, isBluetooth, now: () => time, ...options });
  const [written, outputs, samples] = [[], {}, []];
  const decode = (report) => report && codec.decode(report, report.length);
  for (const report of codec.featureReports.map(([id]) => pad.feature(id))) if (report) codec.takeFeature(report);
  codec.want({ motion: (sample) => samples.push(sample) });
  function run(milliseconds, interval = 15) {
    for (const end = time + milliseconds; time < end; time++) {
      if (time % interval === 0) decode(pad.report(time));
      for (let report; (report = codec.nextOutput());) {
        const { note, reply } = pad.output(Buffer.from(report));
        written.push({ time, report });
        Object.assign(outputs, note);
        decode(reply);
      }
    }
  }
  return { pad, codec, run, written, outputs, samples };
}

const PADS = {
  'a DualSense on USB': () => dualSense({ isUsb: true }),
  'a DualSense on Bluetooth': () => dualSense(),
  'a DualSense clone': () => dualSense({ isClone: true }),
  'a DualShock 4 on USB': () => dualShock4({ isUsb: true }),
  'a DualShock 4 on Bluetooth': () => dualShock4(),
  'a Switch Pro pad on USB': () => switchPro({ isUsb: true }),
  'a Switch Pro pad on Bluetooth': () => switchPro(),
  'a left Joy-Con': () => switchPro({ model: 'left' }),
  'a right Joy-Con': () => switchPro({ model: 'right' }),
  'an N64 pad': () => switchPro({ model: 'n64' }),
  'a DualShock 3': () => dualShock3({ isUsb: true }),
  'an Xbox Series pad': () => xbox({ productId: 0x0b13 }),
  'an Elite 2': () => xbox({ productId: 0x0b22, length: 20 }),
};

describe.for(Object.entries(PADS))('%s', ([, create]) => {
  it('drops a report that is short, long or unknown', () => {
    const { pad, codec, run } = join(create());
    run(500);
    const report = pad.report(500);
    const before = structuredClone(codec.state);
    // An Xbox pad's report has any length from 16 on.
    const misfits =
      pad.ids[0] === 0x045e
        ? [report.subarray(0, 15)]
        : [report.subarray(0, -1), Buffer.concat([report, Buffer.of(0)])];
    const bad = [...misfits, report.subarray(0, 1), Buffer.of(), Buffer.concat([Buffer.of(0x77), report.subarray(1)])];
    const taken = bad.map((bytes) => codec.decode(Buffer.from(bytes).fill(0x5a, 1), bytes.length));
    expect(taken).not.toContain(true);
    expect(structuredClone(codec.state)).toEqual(before);
    expect(codec.decode(report, report.length)).toBe(true);
  });

  it('survives any bytes, changes nothing for those that it drops, and stays in range', () => {
    const ids = fc.constantFrom(1, 2, 4, 5, 9, 0x11, 0x12, 0x20, 0x21, 0x30, 0x31, 0x3f, 0x81);
    const lengths = fc.oneof(fc.constantFrom(2, 10, 12, 16, 17, 20, 37, 41, 49, 64, 78), fc.nat(100));
    const reports = fc.tuple(ids, lengths, fc.uint8Array({ minLength: 100, maxLength: 100 }));
    const property = fc.property(fc.array(reports, { maxLength: 12 }), (all) => {
      const { codec, run, samples } = join(create());
      run(70);
      for (const [id, length, bytes] of all) {
        const report = Uint8Array.of(id, ...bytes).subarray(0, length);
        codec.takeFeature(report);
        const before = JSON.stringify([codec.state, samples.length]);
        if (!codec.decode(report, length)) expect(JSON.stringify([codec.state, samples.length])).toBe(before);
        const { axes, touches, battery } = codec.state;
        expect(axes.every((value) => Math.abs(value + 0.5) < 32768 || value === 0x10000)).toBe(true);
        expect(touches.every(({ x, y }) => Math.abs(x) <= 1 && Math.abs(y) <= 1) && battery.percent <= 100).toBe(true);
      }
      expect(JSON.stringify(samples).replaceAll('"gyroscope":null', '')).not.toContain('null');
    });
    fc.assert(property, { seed: 22, numRuns: 120 });
  });
});

describe.for([dualSense, dualShock4].map((create) => [create.name, create]))('a %s', ([, create]) => {
  it('drops a Bluetooth report with any one bit wrong', () => {
    const { pad, codec } = join(create());
    codec.decode(pad.report(0), 78);
    const taken = Array.from({ length: 78 * 8 }, (_, bit) => {
      const report = pad.report(0);
      report[bit >> 3] ^= 1 << (bit & 7);
      return codec.decode(report, 78);
    });
    expect(taken).not.toContain(true);
    expect(codec.decode(pad.report(0), 78)).toBe(true);
  });

  it("believes a clone's constant checksum from its second report on, but not one corrupt report of a real pad's", () => {
    const taken = (...areRight) => {
      const { pad, codec } = join(create());
      return areRight.map((isRight, time) =>
        codec.decode(isRight ? pad.report(time) : pad.report(time).fill(7, 74), 78),
      );
    };
    expect(taken(false, false, false)).toEqual([false, true, true]);
    expect(taken(false, true, false, false)).toEqual([false, true, false, false]);
  });

  it('is written to after each half second of silence on Bluetooth, where the system needs that', () => {
    const probes = (pad, needsProbing) => {
      const { codec, outputs, run, written } = join(pad, undefined, { needsProbing });
      for (let silence = 0; silence <= 1200; silence += 100) run(1, void codec.noteSilence(silence));
      expect(outputs).toEqual({});
      return written.length;
    };
    expect({
      windows: probes(create(), true),
      others: probes(create(), false),
      usb: probes(create({ isUsb: true }), true),
    }).toEqual({ windows: 2, others: 0, usb: 0 });
  });

  it.for([
    ['its calibration on USB', { isUsb: true, calibration: { rate: 20, gravity: 8000, bias: 40 } }, 48, 9.81],
    ['its calibration on Bluetooth', { calibration: { rate: 20, gravity: 8000, bias: 40 } }, 48, 9.81],
    ['defaults in place of zeros', { isUsb: true, calibration: { rate: 0, gravity: 0, bias: 0 } }, 62.5, 9.58],
    ['defaults where it refuses to be asked', { isUsb: true, isClone: true }, 62.5, 9.58],
  ])('goes by %s', ([, options, degrees, gravity]) => {
    const { pad, run, samples } = join(create(options));
    Object.assign(pad.state, { gyroscope: [0, 0, 1000], accelerometer: [0, 8000, 0] });
    run(1);
    expect([(samples[0].gyroscope.z * 180) / Math.PI, samples[0].accelerometer.y]).toEqual([
      expect.closeTo(degrees),
      expect.closeTo(gravity),
    ]);
  });

  it('keeps time when its clock runs over', () => {
    const { pad, codec, samples } = join(create({ isUsb: true }));
    for (let time = 1_427_000; time <= 1_429_000; time += 100) codec.decode(pad.report(time), 64);
    expect(samples.at(-1).timestamp - samples[0].timestamp).toBeCloseTo(2000, 1);
  });
});

it.for([
  [0x01, 128, 1],
  [0x12, 142, 3],
  [0x19, 547, 3],
])('a DualShock 4 is read in report %i, which has %i bytes', ([id, length, body]) => {
  const { codec } = join(dualShock4());
  const report = Buffer.alloc(length);
  report.set([id, 0xc0]);
  report.set([255, 128, 128, 128, 0x28], body);
  report.writeUInt32LE(crc32(Buffer.concat([Buffer.of(0xa1), report.subarray(0, -4)])), length - 4);
  expect(codec.decode(report, length)).toBe(true);
  expect({ buttons: codec.state.buttons, x: codec.state.axes[0] }).toEqual({ buttons: 1, x: 32767 });
});

it('a DualShock 4 is told its motors and its light in every report, and is never left dark', () => {
  const { pad, codec } = join(dualShock4());
  const told = (outputs) => (codec.want(outputs), pad.output(Buffer.from(codec.nextOutput())).note);
  expect(told(motors({ strongMagnitude: 1 }))).toEqual({ motors: [255, 0], led: [0, 0, 64] });
  expect(told({ color: [1, 2, 3] })).toEqual({ motors: [255, 0], led: [1, 2, 3] });
  expect(told(motors({}))).toEqual({ motors: [0, 0], led: [1, 2, 3] });
});

it("a DualShock 4's light keeps the rumble of a kernel driver going", () => {
  const kernelsMotors = () => ({ ...OFF, weakMagnitude: 1 });
  const { codec, run, outputs } = join(dualShock4(), true, { hasKernelDriver: true, kernelsMotors });
  codec.want({ color: [1, 2, 3] });
  run(1);
  expect(outputs).toEqual({ motors: [0, 255], led: [1, 2, 3] });
});

it('a DualSense on Bluetooth gets its colour once its own greeting is over', () => {
  const { pad, codec, run, outputs } = join(dualSense());
  codec.want({ color: [1, 2, 3] });
  codec.decode(pad.report(-3000), 78);
  expect(codec.nextOutput()).toBeNull();
  run(1);
  expect(outputs.led).toEqual([1, 2, 3]);
});

it('a DualSense keeps rumbling through a change of its light', () => {
  const { codec, run, outputs } = join(dualSense({ isUsb: true }));
  for (const wish of [motors({ strongMagnitude: 1 }), { color: [1, 2, 3] }]) run(1, void codec.want(wish));
  expect(outputs).toEqual({ motors: [255, 0], led: [1, 2, 3] });
});

describe('a Switch Pro pad', () => {
  it.for([false, true])(
    'on USB is woken by the handshake, also where the system takes it for Bluetooth: %s',
    (isBluetooth) => {
      const { codec, run } = join(switchPro({ isUsb: true }), isBluetooth);
      run(900);
      expect([[...codec.state.axes.slice(0, 4)], codec.isBluetooth, codec.state.address]).toEqual([
        [0, 0, 0, 0],
        false,
        '112233445566',
      ]);
    },
  );

  it("goes by the player's calibration of a stick, where there is one", () => {
    const factory = [pair(REACH), pair(CENTRES[0]), pair(REACH), pair(CENTRES[2]), pair(REACH), pair(REACH)].flat();
    const players = [0xb2, 0xa1, ...pair(500), ...pair(1000), ...pair(250)];
    const { pad, codec, run } = join(switchPro({ flash: { 0x603d: factory, 0x8010: players } }));
    pad.state.sticks = [1250, 875, CENTRES[2] - REACH / 2, CENTRES[2] + REACH];
    run(500);
    expect([...codec.state.axes.slice(0, 4)]).toEqual([16384, 16384, -16384, -32768]);
  });

  it('does not throw its sticks into the corner that its first report on Bluetooth has', () => {
    const { codec } = join(switchPro());
    const sticksAfter = (hex) => (codec.decode(Buffer.from(hex, 'hex'), 12), [...codec.state.axes.slice(0, 4)]);
    expect(sticksAfter('3f0000080000ffff0000ffff')).toEqual(Array(4).fill(0x10000));
    expect(sticksAfter('3f0000080080008000800080')).toEqual([0, 0, 0, 0]);
    expect(sticksAfter('3f0000080000ffff0000ffff')).toEqual([-32768, 32767, -32768, 32767]);
  });

  it('takes no input from an answer', () => {
    const { pad, codec, run } = join(switchPro());
    run(500);
    const before = structuredClone(codec.state);
    Object.assign(pad.state, { buttons: [0xff, 0, 0], sticks: [0, 0, 0, 0] });
    const { reply } = pad.output(Buffer.of(0x01, ...Array(9).fill(0), 0x30, 1));
    codec.decode(reply, reply.length);
    expect(structuredClone(codec.state)).toEqual(before);
  });

  it('is put back in its full mode when it sends a simple report, unless it never had one', () => {
    const asked = (isClone) => {
      const { pad, codec, run, written } = join(switchPro({ isClone }));
      pad.state.mode = isClone ? 'simple' : 'full';
      run(6000);
      const before = written.length;
      pad.state.mode = 'simple';
      for (let count = 0; count < 3; count++) codec.decode(Buffer.from('3f0000080080008000800080', 'hex'), 12);
      run(500);
      return { requests: written.length - before, mode: pad.state.mode };
    };
    expect(asked(false)).toEqual({ requests: 2, mode: 'full' });
    expect(asked(true)).toEqual({ requests: 0, mode: 'simple' });
  });

  it('is told to stay on USB after 100 ms of silence', () => {
    const { codec, run, written } = join(switchPro({ isUsb: true }));
    run(900);
    written.length = 0;
    for (const silence of [0, 50, 100, 150, 200]) run(50, void codec.noteSilence(silence));
    expect([...written[0].report.subarray(0, 2)]).toEqual([0x80, 4]);
  });

  it('has its rumble refreshed, and is never written to within 30 ms', () => {
    const { codec, run, written, outputs } = join(switchPro());
    for (let frame = 0; frame < 100; frame++)
      run(4, void codec.want({ ...motors({ weakMagnitude: frame / 99 }), player: frame + 1 }));
    run(1000);
    const gaps = written.slice(1).map(({ time }, at) => time - written[at].time);
    expect([Math.min(...gaps), Math.max(...gaps), written.at(-1).time > 1350]).toEqual([30, 40, true]);
    expect(outputs).toMatchObject({ motors: [0, 100], playerLights: 0b1000 });
    run(100, void codec.want(motors({})));
    expect([outputs.motors, codec.hasOutput]).toEqual([[0, 0], false]);
  });

  it.for([8, 15])('times its samples by its rate of a report every %i ms', (interval) => {
    const { run, samples } = join(switchPro());
    run(2000, interval);
    const [from] = [samples.at(-1).timestamp, run(3000, interval)];
    expect(Math.abs(samples.at(-1).timestamp - from - 3000)).toBeLessThan(20);
  });
});

it('a Switch pad is left alone while the system may still be greeting it', () => {
  const { run, written } = join(switchPro(), true, { settlingTime: 250 });
  run(300);
  expect(written[0].time).toBe(250);
});

it.for(['left', 'right', 'n64'])("either level runs the one motor of the Switch's %s pad", (model) => {
  for (const level of ['strongMagnitude', 'weakMagnitude']) {
    const { codec, run, outputs } = join(switchPro({ model }));
    run(100, void codec.want(motors({ [level]: 1 })));
    expect(outputs.motors).toEqual([100, 100]);
  }
});

it('a DualShock 3 drops the empty report that it sends on Bluetooth, and lights its first player once it speaks', () => {
  const { codec, run, outputs } = join(dualShock3({ isUsb: true }));
  run(30);
  expect(codec.decode(Buffer.concat([Buffer.of(1, 0xff)], 49), 49)).toBe(false);
  expect([outputs.playerLights, codec.state.address, codec.state.battery.percent]).toEqual([1, '112233445566', 75]);
});

describe('an Xbox pad', () => {
  it.for([100, 2550, 2551, 30_000])('times an effect of %i ms by itself', (duration) => {
    const { codec, run, outputs } = join(xbox({ productId: 0x0b13 }));
    run(1, void codec.want(motors({ leftTrigger: 1 }, duration)));
    expect([outputs.time >= duration, outputs.time < duration * 1.01 + 10]).toEqual([true, true]);
  });

  it('is read in a longer report, as the Adaptive Controller sends, which has no motors', () => {
    const { pad, codec, run } = join(xbox({ productId: 0x0b0c, length: 55 }));
    run(1, void (pad.state.buttons[0] = 2));
    expect(codec.state.buttons).toBe(2);
    expect(findCodecModel({ vendorId: 0x045e, productId: 0x0b21 }).abilities).toEqual([]);
  });

  it.for([
    ['a 360 pad', 0x028e, ['00141124ffff0000000000000000000000000000'], ['dpadUp', 'start', 'home', 'east']],
    [
      'a One S pad',
      0x02ea,
      ['07200102015b', '2000010e4818ff03ff030000000000000000'],
      ['home', 'select', 'west', 'dpadRight', 'leftShoulder'],
    ],
    ['a Series pad', 0x0b12, ['2000012c0000ff03ff03'.padEnd(44, '0') + '01'.padEnd(52, '0')], ['firstExtra']],
    ['an Elite 2 with a profile', 0x0b00, ['200001220000ff03ff03'.padEnd(36, '0') + '0f01'.padEnd(40, '0')], []],
  ])("reads the packets of %s on Apple's driver, and nowhere else", ([, productId, reports, held]) => {
    const { Codec, extras } = findCodecModel({ vendorId: 0x045e, productId }, true);
    const codec = new Codec({ extras });
    for (const hex of reports) codec.decode(Buffer.from(hex, 'hex'), hex.length / 2);
    expect(codec.state.buttons).toBe(held.reduce((bits, name) => bits | (1 << HidButton[name]), 0));
    expect([...codec.state.axes]).toEqual([0, 0, 0, 0, 32767, 32767]);
    expect(findCodecModel({ vendorId: 0x045e, productId })).toBeUndefined();
  });

  it('has its home button and its battery in reports of their own', () => {
    const { pad, codec, run } = join(xbox({ productId: 0x02fd }));
    for (const once of [[2, 1], [4, 0x84], null]) run(15, void (pad.state.once = once));
    expect([codec.state.buttons, codec.state.battery]).toEqual([
      1 << 5,
      { level: 'low', percent: null, isCharging: false },
    ]);
  });

  it("has an Elite's paddles unless a profile gives them another use", () => {
    const { pad, codec, run } = join(xbox({ productId: 0x0b22, length: 20 }));
    const buttonsWith = (profile) => (
      run(15, void (pad.state.buttons = [0, 0, 0, profile, 0, 0b0101])),
      codec.state.buttons
    );
    expect([buttonsWith(0), buttonsWith(1)]).toEqual([0b0101 << 15, 0]);
  });
});

it.skipIf(!hasRecordings)('the recorded DualSense on a table feels 1 g, 250 times a second', () => {
  const samples = recordedMotion('dualsense-on-a-table.txt');
  const strengths = samples.map(({ accelerometer: { x, y, z } }) => Math.hypot(x, y, z));
  expect([Math.min(...strengths) > 9.5, Math.max(...strengths) < 10.4]).toEqual([true, true]);
  expect((samples.at(-1).timestamp - samples[0].timestamp) / (samples.length - 1)).toBeCloseTo(4, 1);
});
