// Real Electron, and a copy of the example that has the packed tarball installed.
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import spawn from 'cross-spawn';
import { expect, vi } from 'vitest';
import { copyExample } from '../apps/example.js';
import { root, scratchFolder } from '../support/environment.js';
import { parseLines, run } from '../support/processes.js';
import { packBuild } from '../support/tools.js';

vi.setConfig({ testTimeout: 120_000, hookTimeout: 600_000 });

function findElectron() {
  const [folder, named] = [join(root, 'node_modules/electron'), process.env.ELECTRON_OVERRIDE_DIST_PATH];
  if (existsSync(join(folder, 'path.txt'))) return join(folder, 'dist', readFileSync(join(folder, 'path.txt'), 'utf8'));
  return named && join(named, 'electron');
}

export const electronPath = findElectron();
export const electronFolder = electronPath && dirname(electronPath);
export const isRoot = process.getuid?.() === 0;

export function runIn(cwd, [command, ...args], env) {
  const { status, stdout, stderr } = spawn.sync(command, args, {
    cwd,
    env: { ...process.env, ...env },
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed:\n${stdout}${stderr}`);
}

export function installExample() {
  const project = scratchFolder();
  copyExample('electron', project, packBuild(scratchFolder()));
  runIn(project, ['npm', 'install', '--ignore-scripts', '--no-audit', '--no-fund', '--prefer-offline']);
  runIn(project, [process.execPath, 'node_modules/gamepad-node/bin/gamepad-node.cjs', 'setup']);
  runIn(project, [process.execPath, 'build.js']);
  for (const file of ['support/sdl-pads.js', 'apps/watch-page.cjs'])
    cpSync(join(root, 'test', file), join(project, file.split('/')[1]));
  return project;
}

/** No name resolves, so the spell checker downloads nothing. */
const OFFLINE = ['--disable-background-networking', '--host-resolver-rules=MAP * ~NOTFOUND'];

/** `launcher` comes before the virtual display's own. */
export function runApp(cwd, command, { env, launcher = [] } = {}) {
  const display = process.platform === 'linux' ? ['xvfb-run', '--auto-servernum'] : [];
  const [first, ...rest] = [...launcher, ...display, ...command, ...OFFLINE, '--disable-gpu'];
  return run(first, rest, { cwd, env, timeout: 100_000 });
}

/** Chromium's sandbox refuses root, and Ubuntu's runners forbid its namespaces. The packed app's test has it on. */
export const runElectron = (project, script, env) =>
  runApp(project, [electronPath, script, ...(process.platform === 'linux' ? ['--no-sandbox'] : [])], { env });

const PRELUDE = `
  import assert from 'node:assert/strict';
  import { once } from 'node:events';
  import { writeSync } from 'node:fs';
  import { join } from 'node:path';
  import { setTimeout as sleep } from 'node:timers/promises';
  import { isDeepStrictEqual } from 'node:util';
  import { app, BrowserWindow, utilityProcess } from 'electron';
  import { GamepadManager } from 'gamepad-node';
  import { receiveGamepads } from 'gamepad-node/bridge';
  import { shareWithWindow } from 'gamepad-node/electron';
  import { attachPad, RAW } from './sdl-pads.js';

  const here = (path) => join(import.meta.dirname, path);
  const print = (value) => writeSync(1, JSON.stringify(value) + '\\n');
  async function until(read, expected = true) {
    for (const end = Date.now() + 20_000; !isDeepStrictEqual(await read(), expected) && Date.now() < end; ) await sleep(20);
    assert.deepEqual(await read(), expected);
  }
  async function openWindow(manager, { preload = here('dist/preload.cjs'), page = 'dist/index.html', ...options } = {}) {
    const window = new BrowserWindow({ webPreferences: { preload, sandbox: true, spellcheck: false, backgroundThrottling: false } });
    shareWithWindow(manager, window, options);
    await window.loadFile(here(page));
    await until(() => inPage(window, 'navigator.getGamepads().filter(Boolean).length'), 1);
    return window;
  }
  const inPage = (window, code) => window.webContents.executeJavaScript(code);
  const isHeld = (window) => inPage(window, 'navigator.getGamepads()[0]?.buttons[1].pressed ?? false');
  const rumble = (window) => inPage(window, 'void navigator.getGamepads()[0].vibrationActuator.pulse(1, 5000)');
  const isRunning = ({ commands }) => commands.at(-1)?.[1] > 0;
`;

/** Runs the code in a main process, with the prelude's names in scope, and resolves with what it printed. */
export async function inMain(project, code) {
  const end = `.then(() => app.quit(), (error) => (console.error(error), app.exit(1)))`;
  writeFileSync(join(project, 'case.js'), `${PRELUDE} app.whenReady().then(async () => { ${code} })${end};`);
  const { status, stdout, stderr } = await runElectron(project, 'case.js');
  expect(status, stdout + stderr).toBe(0);
  return parseLines(stdout.replace(/^(?![[{"\dtf]).*/gm, ''));
}
