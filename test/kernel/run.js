// `npm run test:kernel -- [guest...] [suite...]` runs some of them.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setUp } from '../../bin/setup.js';
import { hasKmamal, root, sharedFolder } from '../support/environment.js';
import { bundleParsers } from '../support/hid/all-descriptors.js';
import { otherRuntimes } from '../support/tools.js';
import { bundlePage } from './browser-page.js';
import { checkConsole } from './console-check.js';
import { compileGames, installForGuests, prepareWine } from './installed.js';
import { STAND_IN } from './macos.cjs';
import { prepareGuest, requireTools } from './machine.js';

const BASICS = ['positions', 'situations', 'feedback'];
const EVERY_DRIVER = [
  ...BASICS,
  'backend',
  'waking',
  'captures',
  'recordings',
  'stalls',
  'dualsense',
  'system-pads',
  'identity',
  'forces',
  'fitting',
  'silence',
  'ways-out',
];

/** Each has a driver, which the native ones arrive at with no option given unless they have SDL too. The longest come first. */
const PLAIN_DRIVERS = ['hid-dr', 'hid-pl', 'hid-xinmo'];

const GUESTS = {
  direct: { driver: 'direct', suites: [...EVERY_DRIVER, 'differential', 'hidapi', 'beside-kmamal', 'udev'] },
  native: {
    driver: 'native',
    withoutSdl: true,
    suites: [...EVERY_DRIVER, 'first-use', 'executables', 'usb', 'udev'],
  },
  'other-drivers': { driver: 'direct', suites: ['other-drivers'] },
  'linux-6.12': { driver: 'native', hasSdlToo: true, series: '6.12', suites: ['kernel-drivers', 'joy-cons'] },
  nintendo: { driver: 'native', hasSdlToo: true, suites: ['nintendo', 'joy-cons', 'needs-sdl'] },
  wine: { driver: 'native', withoutSdl: true, suites: ['wine'] },
  codecs: { driver: 'native', withoutSdl: true, suites: ['codecs'] },
  'plain-pads': {
    driver: 'native',
    withoutSdl: true,
    modules: PLAIN_DRIVERS,
    suites: ['plain', 'bluetooth', 'descriptors', 'presence'],
  },
  capture: { driver: 'native', withoutSdl: true, suites: ['doctor-capture'] },
  'hand-over': { driver: 'native', hasSdlToo: true, modules: PLAIN_DRIVERS, suites: ['get-mappings'] },
  macos: { driver: 'native', withoutSdl: true, suites: ['macos-pads'] },
  'wine-plain': { driver: 'native', withoutSdl: true, suites: ['wine-plain-pads'] },
  kmamal: { driver: 'kmamal', suites: [...BASICS, 'hidapi', 'beside-kmamal'] },
  browser: { driver: 'native', modules: ['joydev'], suites: ['browser'] },
  // conda-forge's Bun needs AVX2.
  'other-runtimes': { driver: 'native', withoutSdl: true, cpu: 'Haswell-noTSX,check=off', suites: ['runtimes'] },
  contract: { driver: 'native', withoutSdl: true },
  arm64: { driver: 'native', architecture: 'arm64', suites: ['positions', 'layouts'] },
  arm: { driver: 'native', architecture: 'arm', suites: ['positions', 'layouts'] },
};

const CONTRACT = [
  'node_modules/vitest/vitest.mjs',
  'run',
  '--mode=kernel',
  '--configLoader=native',
  '--no-cache',
  '--reporter=tap-flat',
];

function stop(message) {
  console.error(message);
  process.exit(1);
}

setUp();
requireTools();
if (!existsSync(join(root, 'dist/all-mappings.db')))
  stop('The kernel tests need the mapping database: see docs/internals/mapping.md.');
const lack = (message) => (process.env.CI ? stop : console.error)(message);
if (!hasKmamal) lack('@kmamal/sdl is missing; .ci/build-kmamal compiles it.');
if (!existsSync(join(sharedFolder, 'real-devices'))) lack(`There are no captured devices in ${sharedFolder}.`);

const words = process.argv.slice(2);
const [guestNames, suiteNames] = [true, false].map((isGuest) => words.filter((word) => word in GUESTS === isGuest));
const isChosen = (names, name) => names.length === 0 || names.includes(name);
const chosen = Object.entries(GUESTS)
  .filter(([name]) => isChosen(guestNames, name) && (hasKmamal || name !== 'kmamal'))
  .map(([name, guest]) => ({ ...guest, name, suites: guest.suites?.filter((suite) => isChosen(suiteNames, suite)) }))
  .filter(({ suites }) => (suites ? suites.length > 0 : suiteNames.length === 0));

if (chosen.length === 0) stop(`No guest runs ${words.join(' ')}.`);

// The guests have no network, and a download beside one would upset its timing.
if (chosen.some(({ suites }) => suites?.includes('runtimes'))) otherRuntimes();
if (chosen.some(({ suites }) => suites?.includes('browser'))) bundlePage();
const installed = installForGuests();
if (chosen.some(({ suites }) => suites?.includes('executables'))) compileGames(installed);
if (chosen.some(({ suites }) => suites?.some((suite) => suite.startsWith('wine')))) prepareWine(installed);
await bundleParsers();
execFileSync('gcc', ['-shared', '-fPIC', '-o', STAND_IN, join(root, 'test/kernel/iokit.c')]);
const queue = chosen.map(({ driver, suites, ...guest }) => {
  const args = suites ? ['--test-reporter=spec', join(root, 'test/kernel/guest.js'), ...suites] : CONTRACT;
  const env = {
    TEST_DRIVER: driver,
    ...(process.env.TEST_PATIENCE && { TEST_PATIENCE: process.env.TEST_PATIENCE }),
    TEST_INSTALLED: installed,
    ...((driver !== 'native' || guest.hasSdlToo) && { GAMEPAD_NODE_DRIVER: driver }),
  };
  return { name: guest.name, boot: prepareGuest({ ...guest, args, env }) };
});

const total = { pass: 0, fail: 0 };
const failed = [];

async function runGuests() {
  for (let guest; (guest = queue.shift());) {
    const { name, boot } = guest;
    const counts = { pass: 0, fail: 0 };
    const status = await boot((line) => {
      console.log(`${name}: ${line}`);
      const [, outcome, number] = /^\S+ (pass|fail) (\d+)/.exec(line) ?? [];
      if (outcome) counts[outcome] = Number(number);
      if (/^(not )?ok \d/.test(line)) counts[line.startsWith('ok') ? 'pass' : 'fail']++;
    });
    for (const outcome of ['pass', 'fail']) total[outcome] += counts[outcome];
    if (status !== 0 || counts.pass === 0) failed.push(name);
  }
}

if (words.length === 0) await checkConsole();
await Promise.all([runGuests(), runGuests()]);
console.log(`kernel: ${total.pass} passed, ${total.fail} failed`);
if (failed.length > 0) stop(`These guests failed or did not finish: ${failed.join(', ')}.`);
