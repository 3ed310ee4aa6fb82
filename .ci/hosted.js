// What .github/workflows runs on macOS, Windows and Linux, as `node .ci/hosted.js STEP...`. Our own CI runs it too.
import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import spawn from 'cross-spawn';
import { root } from '../test/support/environment.js';
import { ON_EVERY_SYSTEM } from '../test/support/suites.js';
import { packBuild } from '../test/support/tools.js';

const TIME_LIMIT = 20 * 60_000;

const scratch = mkdtempSync(join(tmpdir(), 'gamepad-node-hosted-'));
// Windows keeps a program's files for a moment after it has ended.
process.on('exit', () => rmSync(scratch, { recursive: true, force: true, maxRetries: 10 }));

function run(cwd, [command, ...args], { env, output = 'inherit' } = {}) {
  console.log(`> ${command} ${args.join(' ')}`);
  const options = { cwd, env: { ...process.env, ...env }, stdio: ['ignore', output, 'inherit'], timeout: TIME_LIMIT };
  const { status, error, stdout } = spawn.sync(command, args, options);
  assert.equal(status, 0, `${command} failed: ${error?.message ?? `status ${status}`}`);
  return stdout?.toString();
}

let packed;
const tarball = () => (packed ??= packBuild(join(scratch, 'packed')));
const NPM_INSTALL = ['npm', 'install', '--ignore-scripts', '--no-audit', '--no-fund', '--prefer-offline'];
const CLI = [process.execPath, 'node_modules/gamepad-node/bin/gamepad-node.cjs'];

function checkDoctor(project, driver) {
  const report = JSON.parse(run(project, [...CLI, 'doctor', '--json', '--driver', driver], { output: 'pipe' }));
  const { version } = JSON.parse(readFileSync(join(root, 'package.json')));
  const problems = report.problems.filter((problem) => !problem.startsWith('There is no /dev/input'));
  assert.deepEqual({ version: report.version, driver: report.driver, problems }, { version, driver, problems: [] });
}

/** The system's libraries load and their functions bind, first with no SDL and then with it. A worker can end. */
function install() {
  const project = join(scratch, 'project');
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true }');
  run(project, [...NPM_INSTALL, tarball()]);
  checkDoctor(project, 'native');
  const reader = "new (require('gamepad-node').GamepadManager)({ driver: 'native' }).getGamepads()";
  run(project, [process.execPath, '-e', `new worker_threads.Worker(${JSON.stringify(reader)}, { eval: true })`]);
  run(project, [...CLI, 'setup']);
  checkDoctor(project, 'direct');
  run(project, [...CLI, 'doctor']);
}

/** The other suites need a POSIX shell and signals. Without `CI`, a test may skip for a tool that the runner lacks. */
function tests() {
  run(root, ['npm', 'test', '--', ...(process.platform === 'win32' ? ON_EVERY_SYSTEM : [])], { env: { CI: '' } });
}

/** Electron's package downloads its binary when it is first asked for the path. */
function electron() {
  createRequire(import.meta.url)('electron');
  run(root, ['npm', 'run', 'test:electron', '--', 'example']);
}

const STEPS = { install, tests, electron };

const names = process.argv.slice(2);
assert(names.length > 0 && names.every((name) => name in STEPS), `Name some of: ${Object.keys(STEPS).join(', ')}`);
for (const name of names) STEPS[name]();
