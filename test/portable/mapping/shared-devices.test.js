// Every device in the shared folder, on each system's numbering. The kernel tests make the same ones in a real kernel.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { Catalog } from '../../../src/node/database/catalog.ts';
import { AXES, STANDARD_BUTTONS } from '../../../src/portable/vocabulary/controls.ts';
import { hasCorpus, sharedFolder } from '../../support/environment.js';
import { NO_MAPPINGS, playEvdev, playHid } from '../../support/played-devices.js';
import { parseLines } from '../../support/processes.js';
import { rangesOf } from '../../support/usual-ranges.js';

function readAll(name) {
  const folder = join(sharedFolder, name);
  const files = existsSync(folder) ? readdirSync(folder).filter((file) => file.endsWith('.jsonl')) : [];
  return files.flatMap((file) => parseLines(readFileSync(join(folder, file), 'utf8')));
}

function catalogWith(mappings) {
  const catalog = new Catalog(() => {});
  if (mappings) catalog.add('the case', mappings);
  return catalog;
}

const SOURCES = { 'the database': catalogWith, 'no database': () => NO_MAPPINGS };

/** A thumb never moves a stick quite straight, and a real stick rests off its centre. */
const [THUMB, REST] = [0.3, 0.15];

const activeIn = (controls) => [...STANDARD_BUTTONS, ...AXES].filter((name) => Math.abs(controls[name]) > REST);

/** As the files name them: `b6`, `a2+`. */
function movedBetween(before, after, { buttonNames, axisNames }) {
  const shortName = (name) =>
    buttonNames.includes(name)
      ? `b${buttonNames.indexOf(name)}`
      : `a${axisNames.indexOf(name)}${after[name] > before[name] ? '+' : '-'}`;
  return Object.keys(after)
    .filter((name) => Math.abs(after[name] - before[name]) > THUMB)
    .map(shortName);
}

const isAsExpected = ({ moves, includes, never }, moved) =>
  !moved.includes(never) &&
  (includes ? moved.includes(includes) : moved.length === 1 && [moved[0], 'any'].includes(moves));

/** Pads of several layouts share each of these ids. Only Linux tells them apart, by its driver's rumble or the maker's name. */
const KNOWN_WRONG = {
  'darwin 3727': ['b3 moves b2', 'b1 moves b3', 'b2 moves b1'],
  // Its Windows line has select and home the other way round from its descriptor's order.
  'win32 12880': ['b8 moves b16', 'b16 moves b8'],
  'win32 3727': ['b3 moves b2', 'b1 moves b3', 'b2 moves b1'],
};

beforeEach(() => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
});

describe.skipIf(!hasCorpus).for(Object.keys(SOURCES))('with %s', (database) => {
  const isKnown = database === 'the database';

  const evdevCases = [...readAll('real-devices'), ...readAll('reported-devices')].filter(
    ({ isJoystick = true, isController = true }) => isJoystick && isController,
  );
  it.for(evdevCases.map((it) => [it.label, it]))(
    'evdev: %s',
    ([, { vendor, product, mappings, checks = [], ...it }]) => {
      const ranges = rangesOf({ ...it, vendor });
      const node = {
        ...it,
        name: it.name ?? it.label,
        vendorId: vendor,
        productId: product,
        ranges,
        relativeAxes: it.rel ?? [],
      };
      const { hidden, device, read, show } = playEvdev(
        { ...node, feedback: it.hasForceFeedback ? [0x50] : [] },
        SOURCES[database](mappings),
      );
      // Only a line makes a pad of one that has no joystick's keys.
      if (hidden) return expect([isKnown, hidden]).toEqual([false, 'none of its keys is a joystick button']);
      const rest = read();
      if (it.isNeutral ?? it.isJoystick) expect(activeIn(rest)).toEqual([]);
      const wrong = checks.flatMap((check) => {
        show(check.key ? [check.key] : [], check.key ? {} : { [check.abs]: check.to });
        const moved = movedBetween(rest, read(), device);
        return (isKnown ? isAsExpected(check, moved) : moved.length > 0)
          ? []
          : `${check.key ?? check.abs} moves ${moved}`;
      });
      expect(wrong).toEqual([]);
    },
  );

  it('a Switch Online SNES pad under hid-generic goes by its protocol, and not by the line that has its GUID', () => {
    const keys = Array.from({ length: 16 }, (_, at) => 0x130 + at);
    const ids = { name: 'SNES Controller', bus: 5, vendorId: 0x057e, productId: 0x2017, version: 1 };
    const { read, show } = playEvdev(
      { ...ids, keys, ranges: [16, 17].map((code) => [code, -1, 1, 0]) },
      SOURCES[database](),
    );
    expect([2, 4, 9, 15].flatMap((at) => (show([keys[at]]), activeIn(read())))).toEqual([
      'west',
      'leftShoulder',
      'start',
      'rightTrigger',
    ]);
  });

  const recordings = ['darwin', 'win32'].flatMap((platform) =>
    readAll('hid-recordings').map((it) => [platform, it.label, it]),
  );
  it.for(recordings)('%s: %s', ([platform, , recording]) => {
    const { vendor, product, bus, rest, otherRest, steps } = recording;
    const info = { ...recording, vendorId: vendor, productId: product, connection: bus === 5 ? 'bluetooth' : 'usb' };
    const { pads, send, settle } = playHid(info, platform, SOURCES[database](), vi.advanceTimersByTime);
    expect(pads.flatMap(({ read }) => activeIn(read()))).toEqual([]);
    settle(rest, otherRest ?? rest);
    const rests = pads.map(({ read }) => read());
    expect(rests.flatMap(activeIn)).toEqual([]);
    const wrong = steps.flatMap(({ pad = 0, report, release, ...step }) => {
      send(report);
      const moved = movedBetween(rests[pad], pads[pad].read(), pads[pad].device);
      send(release ?? (pad === 0 ? rest : otherRest));
      return (isKnown ? isAsExpected(step, moved) : moved.length > 0)
        ? []
        : `${step.moves ?? step.includes} moves ${moved}`;
    });
    expect(wrong).toEqual((isKnown && KNOWN_WRONG[`${platform} ${vendor}`]) || []);
  });
});
