// Measures the library beside its baselines, on real SDL2 with virtual joysticks. Each case runs in a process of its own.
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { hasKmamal } from '../support/environment.js';
import { median } from './statistics.js';
import { beside, fixed, row } from './table.js';

const START_UP_RUNS = 41;

const env = {
  ...process.env,
  SDL_GAMECONTROLLER_IGNORE_DEVICES_EXCEPT: '0xffff/0xffff',
};
const drivers = hasKmamal ? ['direct', 'kmamal'] : ['direct'];

function measure(script, args = [], flags = []) {
  const path = fileURLToPath(new URL(script, import.meta.url));
  return JSON.parse(
    execFileSync(process.execPath, ['--expose-gc', ...flags, path, ...args.map(String)], {
      env,
      stdio: 'pipe',
    }),
  );
}

const perDriver = (label, goal, results, format) => row(label, goal, ...results.map(format));

const SECTIONS = {
  frame() {
    const [four, forty] = [4, 40].map((pads) => drivers.map((driver) => measure('frame.js', [driver, pads])));
    perDriver('`getGamepads()`, 4 pads at rest, no trigger pulled yet', "1.3x SDL's bare update", four, ({ rest }) =>
      beside(rest.ours, rest.floor, 'µs'),
    );
    if (hasKmamal) {
      const { wrapper } = measure('frame.js', ['wrapper', 4]);
      perDriver(
        'At rest, against a plain wrapper',
        '15x faster',
        four,
        ({ rest }) => `${fixed(wrapper, 0)} µs: ${fixed(wrapper / rest.ours, 0)}x faster`,
      );
    }
    const bytes = drivers.map((driver) => measure('allocation.js', [driver], ['--min-semi-space-size=64']));
    perDriver(
      'Allocated at rest',
      'only the array',
      bytes,
      ({ ours, array }) => `${fixed(ours, 0)} bytes; the array is ${fixed(array, 0)}`,
    );
    perDriver('A stick moving on every pad', "2.25x SDL's bare update", four, ({ moving }) =>
      beside(moving.ours, moving.floor, 'µs'),
    );
    const growth = (at, who) => fixed(forty[at].rest[who] / four[at].rest[who], 1);
    perDriver(
      '40 pads against 4',
      "as SDL's bare update",
      four,
      (_, at) => `${growth(at, 'ours')}x; SDL ${growth(at, 'floor')}x`,
    );
    perDriver('Changes missing from the next call', 'none', four, ({ stale, checked }) => `${stale} of ${checked}`);
  },

  start() {
    const cases = [
      ['kmamal', 'bare', 0],
      ['native', 'import', 0],
      ['direct', 'import', 0],
    ];
    const runs = Array.from({ length: START_UP_RUNS }, () => cases.map((args) => measure('start-up.cjs', args).time));
    // A shared machine switches between two speeds, and a median can fall on either.
    const [kmamal, native, direct] = [0, 1, 2].map((at) => Math.min(...runs.map((run) => run[at])));
    row('Start-up on `native` with no pad', '1x `@kmamal/sdl`', beside(native, kmamal, 'ms', 1));
    row('Start-up on `direct` with no pad', '1.5x `@kmamal/sdl`', beside(direct, kmamal, 'ms', 1));

    // V8's optimiser takes 4 MB once anything wakes it, which the benchmark's own imports are enough for.
    const memoryOf = (driver, how) =>
      median(Array.from({ length: 5 }, () => measure('start-up.cjs', [driver, how, 1], ['--no-opt']).memory));
    const added = drivers.map((driver) => memoryOf(driver, 'import') - memoryOf(driver, 'bare'));
    perDriver('Added memory, with a pad', 'under 5 MB', added, (megabytes) => `${fixed(megabytes, 1)} MB`);
  },

  idle() {
    const silent = drivers.map((driver) => measure('idle.js', [driver, 'none']));
    perDriver(
      'Idle with no listener',
      'no standing timer',
      silent,
      ({ timers, cpu }) => `${timers} timer${timers === 1 ? '' : 's'}, ${fixed(cpu)}% of a core`,
    );
    const wrapper = hasKmamal ? measure('idle.js', ['wrapper']).cpu : NaN;
    const listening = drivers.map((driver) => measure('idle.js', [driver, 'gamepadconnected']));
    perDriver('Idle with a connect listener', '0.1x a plain wrapper', listening, ({ cpu }) =>
      beside(cpu, wrapper, '%'),
    );
    const active = drivers.map((driver) => measure('idle.js', [driver, 'buttondown']));
    perDriver('Idle with an input listener', 'none set', active, ({ cpu }) => `${fixed(cpu)}% of a core`);
  },

  delay() {
    for (const [interval, label, goal] of [
      ['', 'by default', '5 ms'],
      [1, 'polling every 1 ms', '2 ms'],
    ]) {
      const results = drivers.map((driver) => measure('event-delay.js', [driver, interval]));
      perDriver(`Event delay ${label}, 99th percentile`, goal, results, ({ delay }) => `${fixed(delay)} ms`);
    }
  },

  bridge() {
    for (const [transport, label] of [
      ['worker', 'to a worker'],
      ['socket', 'over loopback'],
    ]) {
      const results = drivers.map((driver) => measure('bridge-delay.js', [driver, transport]));
      perDriver(
        `Bridge ${label}, median added delay`,
        'under 1 ms',
        results,
        ({ delay, rate }) => `${fixed(delay)} ms at ${fixed(rate, 0)} Hz`,
      );
    }
  },

  guess() {
    const cell = ({ devices, whollyRight, controls }) =>
      `${whollyRight} of ${devices} devices, ${fixed(controls * 100, 1)}% of their controls`;
    const [alone, voted] = measure('guess.js', [], ['--import=tsx']).map(cell);
    const same = drivers.slice(1).map(() => 'the same code');
    row('Laid out wholly right, of pads that nothing describes', '70 and 75%', voted, ...same);
    row('The same without `dist/batocera`', 'none set', alone, ...same);
  },

  files() {
    const starts = [0, 1, 10, 100].map((scale) =>
      median(Array.from({ length: 5 }, () => measure('config-file.js', [scale]))),
    );
    const same = drivers.slice(1).map(() => 'the same code');
    row(
      'Start-up with `SDL_GAMECONTROLLERCONFIG_FILE` ten times the usual size',
      '10x the usual',
      beside(starts[2], starts[1], 'ms', 0),
      ...same,
    );
    row('The same with one past the limit', '3x a start with none', beside(starts[3], starts[0], 'ms', 0), ...same);
    for (const format of ['SDL', 'EmulationStation']) {
      const [usual, large] = [1, 10].map((scale) => measure('loading.js', [format, scale]));
      const growth = (key, unit) =>
        `${fixed(usual[key], 1)} to ${fixed(large[key], 1)} ${unit}: ${fixed(large[key] / usual[key], 1)}x`;
      row(
        `An ${format} file ten times the size`,
        'linear',
        `${growth('time', 'ms')}; ${growth('memory', 'MB')}`,
        ...drivers.slice(1).map(() => 'the same code'),
      );
    }
  },
};

console.log(`${cpus().length} cores of ${cpus()[0].model}, ${process.platform}, Node ${process.version}\n`);
row('Measure', 'Goal', ...drivers);
row('---', '---', ...drivers.map(() => '---'));
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS)) SECTIONS[name]();
