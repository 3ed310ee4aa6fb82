// What holds for every device, whatever its layout turns out to be.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { AXES as STICKS, STANDARD_BUTTONS } from '../../../src/portable/vocabulary/controls.ts';
import { NO_MAPPINGS, playHid } from '../../support/played-devices.js';
import { choose, controlsFor, evdevDevice, onAxis, onKey, range } from '../../support/profiles.js';

const [LOW, HIGH] = [-32768, 32767];
const countedFrom = (first) => fc.integer({ min: 2, max: 16 }).map((count) => range(first, first + count - 1));
const chosenKeys = fc.subarray([307, 308, ...range(310, 318)]).map((keys) => [304, 305, ...keys]);
const furtherKeys = fc.subarray([range(544, 547), [103, 105, 106, 108], range(704, 707), [158, 172], [256, 257]]);

/** Sticks, and triggers that rest low. */
const AXES = [
  [[], []],
  [[0, 1], []],
  [[0, 1, 2, 5], []],
  [[0, 1, 3, 4], []],
  [
    [0, 1, 3, 4],
    [2, 5],
  ],
  [
    [0, 1, 2, 5],
    [3, 4],
  ],
  [
    [0, 1, 2, 5],
    [9, 10],
  ],
];

const devices = fc
  .tuple(fc.oneof(countedFrom(288), countedFrom(304), chosenKeys), furtherKeys, fc.constantFrom(...AXES), fc.boolean())
  .map(([keys, further, [sticks, triggers], hasHat]) => ({
    keys: [...keys, ...further.flat()],
    axes: [...sticks, ...triggers, ...(hasHat ? [16, 17] : [])],
    rest: Object.fromEntries(triggers.map((code) => [code, LOW])),
  }));

function check(faultsOf) {
  const faults = (declared) => {
    const device = evdevDevice(declared);
    return faultsOf(device, choose(device));
  };
  fc.assert(
    fc.property(devices, (declared) => void expect(faults(declared)).toEqual([])),
    { seed: 1, numRuns: 400 },
  );
}

it('no standard control is active at rest', () => {
  check(({ state }, { bindings }) => Object.keys(controlsFor(bindings, state)));
});

it('no key, axis or direction of a hat is lost', () => {
  check((device, choice) => {
    const onHat = (mask) => controlsFor(choice.bindings, device.state, (state) => (state.hat[0] = mask));
    return [
      ...device.codes.button.map((code) => [`key ${code}`, onKey(device, choice, code)]),
      ...device.codes.axis.map((code) => [`axis ${code}`, onAxis(device, choice, code, HIGH)]),
      ...device.codes.hat.flatMap(() => [1, 2, 4, 8].map((mask) => [`hat ${mask}`, onHat(mask)])),
    ].flatMap(([input, moved]) => (Object.keys(moved).length > 0 ? [] : input));
  });
});

/** Of a joystick or a gamepad. Each axis is a byte, and so is the hat. 32 bits of buttons follow. */
function descriptorOf({ application, buttons, usages, hasHat }) {
  const bytes = [
    [0x05, 0x01, 0x09, application, 0xa1, 0x01, 0x15, 0x00, 0x75, 0x08, 0x95, 0x01],
    usages.map((usage) => [0x09, usage, 0x26, 0xff, 0x00, 0x81, 0x02]),
    hasHat ? [0x09, 0x39, 0x25, 0x07, 0x81, 0x42] : [],
    [0x05, 0x09, 0x19, 0x01, 0x29, buttons, 0x25, 0x01, 0x75, 0x01, 0x95, buttons, 0x81, 0x02],
    [0x95, 32 - buttons, 0x81, 0x01, 0xc0],
  ];
  return Buffer.from(bytes.flat(2)).toString('hex');
}

const hidDevices = fc.record({
  application: fc.constantFrom(0x04, 0x05),
  buttons: fc.integer({ min: 2, max: 24 }),
  axes: fc.constantFrom(...AXES.filter(([, triggers]) => !triggers.includes(9))),
  isReversed: fc.boolean(),
  hasHat: fc.boolean(),
});

it.for(['darwin', 'win32'])(
  'on %s no control of a HID device is lost, and no standard one is active at rest',
  (platform) => {
    const property = fc.property(hidDevices, ({ axes: [sticks, triggers], isReversed, ...device }) => {
      const codes = [...sticks, ...triggers].sort((a, b) => (isReversed ? b - a : a - b));
      const descriptor = descriptorOf({ ...device, usages: codes.map((code) => 0x30 + code) });
      const info = { name: 'Plain Pad', vendorId: 0x1209, productId: 2, version: 1, descriptor };
      const { pads, send } = playHid(info, platform, NO_MAPPINGS);
      const values = [...codes.map((code) => (triggers.includes(code) ? 0 : 128)), ...(device.hasHat ? [8] : [])];
      const rest = [...values, 0, 0, 0, 0];
      const readAt = (report) => (send(Buffer.from(report).toString('hex')), pads[0].read());
      const atRest = readAt(rest);
      const pushes = [
        ...codes.map((_, at) => rest.with(at, 255)),
        ...(device.hasHat ? [0, 2, 4, 6] : []).map((way) => rest.with(codes.length, way)),
        ...range(0, device.buttons - 1).map((bit) => rest.with(values.length + (bit >> 3), 1 << (bit & 7))),
      ];
      const isLost = (report) =>
        Object.entries(readAt(report)).every(([name, value]) => Math.abs(value - atRest[name]) < 0.3);
      expect([...STANDARD_BUTTONS, ...STICKS].filter((name) => Math.abs(atRest[name]) > 0.05)).toEqual([]);
      expect(pushes.filter(isLost)).toEqual([]);
    });
    fc.assert(property, { seed: 2, numRuns: 200 });
  },
);
