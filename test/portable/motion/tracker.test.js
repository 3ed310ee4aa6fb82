import { createMotionTracker } from 'gamepad-node/motion';
import { describe, expect, it } from 'vitest';
import { hasRecordings, recordedMotion } from '../../support/hid/recordings.js';

const DEGREE = Math.PI / 180;
const LEVEL = { x: 0, y: 9.80665, z: 0 };
const STILL = { x: 0, y: 0, z: 0 };

const degreesBetween = (a, b) =>
  (2 * Math.acos(Math.min(1, Math.abs(a.x * b.x + a.y * b.y + a.z * b.z + a.w * b.w)))) / DEGREE;
const near = (vector) =>
  Object.fromEntries(Object.entries(vector).map(([axis, value]) => [axis, expect.closeTo(value)]));

/** Returns a function that plays the samples on in a loop, with a turn about the vertical added, and gives the degrees turned. */
function loop(samples) {
  const tracker = createMotionTracker();
  let count = 0;
  const play = (seconds, degreesASecond = 0) => {
    const before = { ...tracker.orientation };
    const up = Object.values(tracker.gravity).map((part) => (part / 9.80665) * degreesASecond * DEGREE);
    for (const end = count + seconds * 250; count < end; count++) {
      const { gyroscope, accelerometer } = samples[count % samples.length];
      const [x, y, z] = Object.values(gyroscope).map((rate, at) => rate + up[at]);
      tracker.update({ gyroscope: { x, y, z }, accelerometer, timestamp: count * 4 });
    }
    return degreesBetween(before, tracker.orientation);
  };
  return { tracker, play };
}

describe.skipIf(!hasRecordings)('on the recorded DualSense', () => {
  const onATable = () => loop(recordedMotion('dualsense-on-a-table.txt'));

  it('lying still, it drifts by less than a quarter of a degree a minute', () => {
    const { play } = onATable();
    play(10);
    expect(Math.max(play(60), play(60), play(300) / 5)).toBeLessThan(0.25);
  });

  it.for([10, -10, 2, 1, -1])('a steady turn of 90 degrees at %i a second reads within 1', (rate) => {
    const { play } = onATable();
    play(10);
    expect([Math.abs(play(90 / Math.abs(rate), rate) - 90) < 1, play(60) < 0.25]).toEqual([true, true]);
  });

  it('in a hand, gravity stays where the accelerometer finds it, and nothing is taken for bias', () => {
    const tracker = createMotionTracker();
    const errors = recordedMotion('dualsense-in-play.txt').map((sample) => {
      tracker.update(sample);
      const [a, g] = [sample.accelerometer, tracker.gravity];
      return Math.acos((a.x * g.x + a.y * g.y + a.z * g.z) / Math.hypot(a.x, a.y, a.z) / 9.80666) / DEGREE;
    });
    expect(errors.toSorted((a, b) => a - b)[errors.length >> 1]).toBeLessThan(5);
  });
});

it('starts at the true tilt, and recenter() takes out the heading alone', () => {
  const tilted = { x: 0, y: 9.80665 * Math.cos(0.5), z: -9.80665 * Math.sin(0.5) };
  const { tracker, play } = loop([{ gyroscope: STILL, accelerometer: tilted }]);
  const noseUp = near({ x: Math.sin(0.25), y: 0, z: 0, w: Math.cos(0.25) });
  play(0.004);
  expect([tracker.orientation, tracker.gravity]).toEqual([noseUp, near(tilted)]);
  expect(play(1, 70)).toBeCloseTo(70, 1);
  tracker.recenter();
  expect([tracker.orientation, tracker.gravity]).toEqual([noseUp, near(tilted)]);
});

it('follows a bias that wanders with heat', () => {
  const sample = { gyroscope: { ...STILL }, accelerometer: LEVEL };
  const { play } = loop([sample]);
  for (let minute = 0; minute < 10; minute++) play(60, void (sample.gyroscope.y += 0.05 * DEGREE));
  play(300);
  expect(play(60)).toBeLessThan(0.25);
});

it('takes a pad upside down, a missing sensor, and a clock that jumps', () => {
  const tracker = createMotionTracker();
  tracker.update({ gyroscope: null, accelerometer: { ...LEVEL, y: -LEVEL.y }, timestamp: 9000 });
  for (const timestamp of [0, 0, 60_000])
    tracker.update({ gyroscope: { x: 5, y: 0, z: 0 }, accelerometer: null, timestamp });
  expect(tracker.gravity).toEqual(near({ ...LEVEL, y: -LEVEL.y }));
});

it.for([
  [null, /sample must be an object/],
  [{ gyroscope: STILL, accelerometer: LEVEL }, /sample\.timestamp/],
  [{ gyroscope: { ...STILL, y: NaN }, accelerometer: LEVEL, timestamp: 0 }, /sample\.gyroscope/],
  [{ gyroscope: STILL, timestamp: 0 }, /sample\.accelerometer/],
])('refuses %j', ([sample, message]) => {
  expect(() => createMotionTracker().update(sample)).toThrow(
    expect.objectContaining({ name: 'TypeError', message: expect.stringMatching(message) }),
  );
});
