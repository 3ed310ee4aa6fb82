// Runs inside the virtual machine, on uinput pads. Each case has a process of its own, and the contenders take turns.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { median, medianPair, percentile } from '../statistics.js';
import { beside, fixed, row } from '../table.js';

const DRIVERS = ['native', 'direct'];
const PEERS = ['@kmamal/sdl', 'input-event'];

function measure(script, ...args) {
  const flags = ['--expose-gc', '--min-semi-space-size=16'].slice(
    0,
    script === 'frame.js' || args.includes('allocation') ? 2 : 1,
  );
  const path = fileURLToPath(new URL(script, import.meta.url));
  return JSON.parse(
    execFileSync(process.execPath, [...flags, path, ...args.map(String)], { stdio: ['ignore', 'pipe', 'inherit'] }),
  );
}

const SECTIONS = {
  frame() {
    // Where V8 puts its compiled code differs by process, and with it the time.
    const runs = Array.from({ length: 7 }, () => DRIVERS.map((driver) => measure('frame.js', driver)));
    const results = DRIVERS.map((_, at) => runs.map((run) => run[at]));
    const middle = (processes, name, digits) => {
      const { ours, floor, lowest, highest } = medianPair(processes.map((result) => result[name]));
      return `${beside(ours, floor, 'µs', digits)} (${fixed(lowest, 2)} to ${fixed(highest, 2)})`;
    };
    row(
      '`getGamepads()`, 4 pads at rest, no trigger pulled yet',
      "0.7x SDL's bare update",
      ...results.map((processes) => middle(processes, 'rest', 1)),
    );
    row(
      'A stick moving on every pad',
      '1.0x on native, 2x on SDL',
      ...results.map((processes) => middle(processes, 'moving', 0)),
    );
    row(
      'Allocated at rest',
      'only the array',
      ...results.map((processes) => {
        const most = (name) => fixed(Math.max(...processes.map(({ bytes }) => bytes[name])), 0);
        return `${most('ours')} bytes; the array is ${most('array')}`;
      }),
    );
    const sum = (processes, name) => processes.reduce((total, result) => total + result[name], 0);
    row(
      'Changes missing from the next call',
      'none',
      ...results.map((all) => `${sum(all, 'stale')} of ${sum(all, 'checked')}`),
    );
  },

  plug() {
    const names = ['bare', ...DRIVERS];
    const rounds = Array.from({ length: 7 }, () => names.map((name) => measure('plug.js', name)));
    for (const [label, goal, when] of [
      ['the first pad is plugged in', 3, 'first'],
      ['a later one is plugged in', 1.5, 'later'],
      ['one is unplugged', 1.5, 'unplugged'],
    ]) {
      const [bare, ...ours] = names.map((_, at) => median(rounds.flatMap((round) => round[at][when])));
      row(`The longest gap in a loop as ${label}`, `${goal}x bare SDL`, ...ours.map((it) => beside(it, bare, 'ms', 1)));
    }
  },

  idle() {
    const wakeUps = (name) => fixed(measure('idle.js', name), 1);
    row('Wake-ups a second, with a pad and an input listener', '1 on native, 10 on SDL', ...DRIVERS.map(wakeUps));
    for (const peer of PEERS) row(`The same for \`${peer}\``, 'a peer', wakeUps(peer), '');
  },

  delay() {
    const delays = Object.fromEntries(['bare', ...DRIVERS, ...PEERS].map((name) => [name, []]));
    for (let round = 0; round < 12; round++)
      for (const name of Object.keys(delays)) delays[name].push(...measure('delay.js', name));
    for (const [label, fraction] of [
      ['median', 0.5],
      ['99th percentile', 0.99],
    ]) {
      const cell = (name) => beside(percentile(delays[name], fraction), percentile(delays.bare, fraction), 'ms');
      row(`Delay from the kernel to \`buttondown\`, ${label}`, '1.5x a bare reader', ...DRIVERS.map(cell));
      for (const peer of PEERS) row(`The same for \`${peer}\``, 'a peer', cell(peer), '');
    }
  },

  hid() {
    const delays = Object.fromEntries(['bare', ...DRIVERS].map((name) => [name, []]));
    for (let round = 0; round < 9; round++)
      for (const name of Object.keys(delays)) delays[name].push(...measure('hid.js', name));
    const cell = (name) => beside(percentile(delays[name], 0.5), percentile(delays.bare, 0.5), 'ms');
    row('A HID pad: delay to `buttondown`, median', '1.5x a bare reader', ...DRIVERS.map(cell));
    const bytes = ({ ours, array }) => `${fixed(ours, 0)} bytes; the array is ${fixed(array, 0)}`;
    row(
      'A HID pad: allocated at rest',
      'only the array',
      ...DRIVERS.map((driver) => bytes(measure('hid.js', driver, 'allocation'))),
    );
  },

  load() {
    const cell = ({ rate, sent, heard, cpu, growth }) =>
      `${heard} of ${sent} at ${fixed(rate, 0)} Hz; ${fixed(cpu, 0)}% of a core; heap ${growth < 0 ? '' : '+'}${fixed(growth, 0)} kB`;
    row(
      '8 pads at 1,000 Hz for a minute',
      'nothing lost, flat memory',
      ...DRIVERS.map((driver) => cell(measure('load.js', driver))),
    );
  },
};

/** It takes half an hour, so it runs only when it is named. A step that goes wrong ends it with an error. */
function soak() {
  const { counts, samples } = measure('soak.js', 30);
  const series = (name, digits) => samples.map((sample) => fixed(sample[name], digits)).join(', ');
  row(
    'Soak: steps',
    'no stuck control',
    Object.entries(counts)
      .map(([name, count]) => `${count} ${name}`)
      .join(', '),
    '',
  );
  row('Soak: heap, every 5 minutes', 'flat', `${series('heap', 1)} MB`, '');
  row('Soak: resident memory', 'flat', `${series('rss', 0)} MB`, '');
  row('Soak: descriptors', 'flat', series('descriptors', 0), '');
  row('Soak: shells left', 'none', series('shells', 0), '');
}

row('Measure', 'Goal', ...DRIVERS);
row('---', '---', '---', '---');
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS))
  ({ ...SECTIONS, soak })[name]();
