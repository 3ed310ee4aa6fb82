import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { root } from './environment.js';

export const CLI = join(root, 'bin/gamepad-node.cjs');

/** Starts a command. `output` fills as it runs, and `ended` resolves with all of it and how the process ended. */
export function start(command, args, { env, cwd = root, timeout = 25_000 } = {}) {
  const child = spawn(command, args, { cwd, env: { ...process.env, ...env }, timeout, killSignal: 'SIGKILL' });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const ended = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status, signal) => resolve({ ...output, status, signal }));
  });
  return { child, output, ended };
}

export const run = (command, args, options) => start(command, args, options).ended;
export const runCli = (args, options) => run(process.execPath, [CLI, ...args], options);

const PRELUDE = `
  import * as lib from 'gamepad-node';
  import { attachPad } from ${JSON.stringify(new URL('./sdl-pads.js', import.meta.url).href)};
  import { setTimeout as sleep } from 'node:timers/promises';
  const print = (value) => process.getBuiltinModule('node:fs').writeSync(1, JSON.stringify(value) + '\\n');
`;

/** A program of its own, with `lib`, `attachPad`, `sleep` and `print` in scope. */
export function startProgram(code, { nodeArgs = [], launcher = [], ...options } = {}) {
  const [command, ...args] = [...launcher, process.execPath, ...nodeArgs, '--input-type=module', '-e', PRELUDE + code];
  return start(command, args, options);
}

export const parseLines = (text) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));

export async function runProgram(code, options) {
  const result = await startProgram(code, options).ended;
  return { ...result, printed: parseLines(result.stdout) };
}
