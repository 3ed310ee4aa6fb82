// What the kernel rig's oracles cannot show: bad reports, odd pads, and timing.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { findCodecModel } from '../../../src/portable/hid/protocols.ts';
import { dualSense, dualShock4, switchPro, xbox } from '../../support/hid/index.js';
import { hasRecordings, recordedMotion } from '../../support/hid/recordings.js';
import { CENTRES, pair, REACH } from '../../support/hid/switch.js';

const OFF = { strongMagnitude: 0, weakMagnitude: 0, leftTrigger: 0, rightTrigger: 0 };
const motors = (levels, duration = 1000) => ({ motors: { levels: { ...OFF, ...levels }, duration } });

/** A codec joined to an emulated pad, on a clock that `run` moves. */
function join(pad, isBluetooth = pad.bus === 5) {
  const [vendorId, productId] = pad.ids;
  let time = 0;
  const { Codec, extras } = findCodecModel({ vendorId, productId });
  const codec = new Codec({ extras, isBluetooth, now: () => time });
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
  'an Xbox Series pad': () => xbox({ productId: 0x0b13 }),
  'an Elite 2': () => xbox({ productId: 0x0b22, length: 20 }),
};

describe.for(Object.entries(PADS))('%s', ([, create]) => {
  it('drops a report that is short, long or unknown', () => {
    const { pad, codec, run } = join(create());
    run(500);
    const report = pad.report(500);
    const before = structuredClone(codec.state);
    const bad = [report.subarray(0, -1), report.subarray(0, 1), Buffer.of(), Buffer.concat([report, Buffer.of(0)])];
    bad.push(Buffer.concat([Buffer.of(0x77), report.subarray(1)]));
    // One of its firmwares has a report that is a byte shorter.
    if (report.length === 17) bad[0] = report.subarray(0, -2);
    const taken = bad.map((bytes) => codec.decode(Buffer.from(bytes).fill(0x5a, 1), bytes.length));
    expect([taken.filter(Boolean), structuredClone(codec.state), codec.decode(report, report.length)]).toEqual([
      [],
      before,
      true,
    ]);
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
      expect(JSON.stringify(samples)).not.toContain('null');
    });
    fc.assert(property, { seed: 22, numRuns: 120 });
  });
});

describe.for([dualSense, dualShock4].map((create) => [create.name, create]))('a %s', ([, create]) => {
  it('drops a Bluetooth report with any one bit wrong', () => {
    const { pad, codec } = join(create());
    const taken = Array.from({ length: 78 * 8 }, (_, bit) => {
      const report = pad.report(0);
      report[bit >> 3] ^= 1 << (bit & 7);
      return codec.decode(report, 78);
    });
    expect([taken.includes(true), codec.decode(pad.report(0), 78)]).toEqual([false, true]);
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

describe('an Xbox pad', () => {
  it.for([100, 2550, 2551, 30_000])('times an effect of %i ms by itself', (duration) => {
    const { codec, run, outputs } = join(xbox({ productId: 0x0b13 }));
    run(1, void codec.want(motors({ leftTrigger: 1 }, duration)));
    expect([outputs.time >= duration, outputs.time < duration * 1.01 + 10]).toEqual([true, true]);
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
