// What holds for every device, whatever its layout turns out to be.
import fc from 'fast-check';
import { expect, it } from 'vitest';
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
