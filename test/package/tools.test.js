// The installed tarball under its users' bundlers and test runners.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { hasCorpus, root, scratchFolder } from '../support/environment.js';
import { installTools, packBuild, toolFile } from '../support/tools.js';
import { attempt, newProject, succeed, writeFiles } from './project.js';

vi.setConfig({ testTimeout: 300_000, hookTimeout: 300_000 });

const node = process.execPath;

/** Uses two entries and a user's XML. SDL does not know its pad, so a missing database shows as a warning. */
const APP = `
  import { GamepadManager, installNavigatorShim } from 'gamepad-node';
  import { serveGamepads } from 'gamepad-node/remote';
  import { createVirtualGamepad } from 'gamepad-node/virtual';
  const manager = installNavigatorShim({ mappings: '<inputList></inputList>' });
  manager.on('warning', ({ code }) => console.log(code));
  createVirtualGamepad();
  globalThis.attachPad({ known: false });
  const count = navigator.getGamepads().length;
  serveGamepads(manager, { port: 0 }).then(() => {
    console.log(manager.driver, count, manager instanceof GamepadManager);
    process.exit();
  });`;

const project = newProject({
  'app.mjs': APP,
  'hands.mjs': `import { attachPad } from './sdl-pads.mjs'; globalThis.attachPad = attachPad;`,
});

beforeAll(() =>
  succeed(project, ['npm', 'install', '--prefer-offline', '--ignore-scripts', packBuild(scratchFolder())]),
);

async function runBundle(path) {
  const { stdout, stderr } = await succeed(project, [node, '--import', './hands.mjs', path]);
  return stdout + stderr;
}

const esbuild = (format, file) => [
  toolFile('@esbuild/linux-x64@0.25', 'bin/esbuild'),
  'app.mjs',
  '--bundle',
  '--platform=node',
  `--format=${format}`,
  `--outfile=${file}`,
];

function rollup(format, file) {
  const modules = installTools('rollup@4', '@rollup/plugin-node-resolve@16');
  const resolver = join(modules, '@rollup/plugin-node-resolve/dist/es/index.js');
  writeFiles(project, {
    'rollup.config.mjs': `import resolve from ${JSON.stringify(resolver)}; export default { input: 'app.mjs', plugins: [resolve()] };`,
  });
  return [node, join(modules, 'rollup/dist/bin/rollup'), '--config', '--format', format, '--file', file];
}

function webpack(target, file) {
  const settings = { mode: 'production', target, entry: './app.mjs', output: { path: project, filename: file } };
  const code = `require(${JSON.stringify(join(installTools('webpack@5'), 'webpack'))})(${JSON.stringify(settings)}, (error, stats) => console.error(error ?? stats.toString('errors-warnings')))`;
  return [node, '-e', code];
}

function vite(format, file) {
  const build = {
    ssr: 'app.mjs',
    outDir: '.',
    emptyOutDir: false,
    rollupOptions: { output: { format, entryFileNames: file } },
  };
  writeFiles(project, {
    'vite.config.mjs': `export default ${JSON.stringify({ build, ssr: { noExternal: true }, logLevel: 'error' })}`,
  });
  return [node, join(root, 'node_modules/vite/bin/vite.js'), 'build'];
}

describe.skipIf(!hasCorpus)('a bundle', () => {
  it.for([
    ['esbuild', 'esm', esbuild],
    ['esbuild', 'cjs', esbuild],
    ['Rollup', 'es', rollup],
    ['Rollup', 'cjs', rollup],
    ['webpack', 'node', webpack],
    ['webpack', 'electron-main', webpack],
    ['Vite', 'es', vite],
    ['Vite', 'cjs', vite],
  ])('by %s for %s runs with no setting, and finds the database', async ([tool, format, command]) => {
    const file = `out/${tool}-${format}.${format.startsWith('es') ? 'mjs' : 'cjs'}`;
    const { stderr } = await succeed(project, command(format, file));
    expect([stderr.match(/warning.*/i), await runBundle(file)]).toEqual([null, 'direct 2 true\n']);
  });

  it('that is moved away needs only koffi beside it', async () => {
    const elsewhere = scratchFolder();
    await succeed(project, esbuild('cjs', join(elsewhere, 'app.cjs')));
    for (const name of ['koffi', '@koromix'])
      cpSync(join(project, 'node_modules', name), join(elsewhere, 'node_modules', name), { recursive: true });
    // One copy of koffi for the program and its pads.
    for (const name of ['hands.mjs', 'sdl-pads.mjs']) cpSync(join(project, name), join(elsewhere, name));
    expect((await succeed(elsewhere, [node, '--import', './hands.mjs', 'app.cjs'])).stdout).toBe('direct 2 true\n');
  });

  it('has one state for import and require', async () => {
    writeFiles(project, {
      'half.cjs': `exports.lib = require('gamepad-node');`,
      'both.mjs': `import { Gamepad } from 'gamepad-node'; import { lib } from './half.cjs'; console.log(lib.Gamepad === Gamepad);`,
    });
    await succeed(project, esbuild('esm', 'out/both.mjs').with(1, 'both.mjs'));
    expect([await runBundle('both.mjs'), await runBundle('out/both.mjs')]).toEqual(['true\n', 'true\n']);
  });
});

it('a failing expect on a pad gives a readable diff in Vitest', async () => {
  writeFiles(project, {
    'pad.test.mjs': `
      import { installNavigatorShim } from 'gamepad-node';
      import { createVirtualGamepad } from 'gamepad-node/virtual';
      installNavigatorShim({ driver: 'none' });
      const pad = createVirtualGamepad(), [before] = navigator.getGamepads();
      pad.press('south');
      const [after] = navigator.getGamepads();
      it('button', () => expect(after.buttons[0]).toEqual(before.buttons[0]));
      it('pad', () => expect(after).toEqual(before));`,
  });
  const { stderr } = await attempt(
    project,
    [node, join(root, 'node_modules/vitest/vitest.mjs'), 'run', '--globals', 'pad.test'],
    { NO_COLOR: '1' },
  );
  expect([stderr.match(/^\+ +"pressed": true/gm)?.length, stderr.includes('TypeError')]).toEqual([2, false]);
});

/** `fake`, `advance` and `restore` are a test runner's ways with time. */
const fakedFrames = (fake, advance, restore) => `
  test('frames follow faked time, and come back with real time', async () => {
    const { installNavigatorShim, uninstallNavigatorShim } = require('gamepad-node');
    installNavigatorShim({ driver: 'none' });
    let frames = 0, onFrame = () => {};
    const frame = () => (frames++, onFrame(), requestAnimationFrame(frame));
    ${fake};
    requestAnimationFrame(frame);
    for (let step = 0; step < 1000; step++) ${advance}(1);
    require('node:assert').ok(frames >= 55 && frames <= 65, frames + ' frames');
    ${restore};
    const alive = setTimeout(() => {}, 5000);
    await new Promise((resolve) => (onFrame = resolve));
    clearTimeout(alive);
    uninstallNavigatorShim();
  });`;

it("frames work with node:test's fake timers", async () => {
  const body = fakedFrames('mock.timers.enable()', 'mock.timers.tick', 'mock.timers.reset()');
  writeFiles(project, { 'frames.cjs': `const { mock, test } = require('node:test');${body}` });
  expect((await succeed(project, [node, '--test-reporter=tap', 'frames.cjs'])).stdout).toContain('# pass 1');
});

it.for([29, 30])("frames work with Jest %d's fake timers", async (version) => {
  const modules = installTools(`jest@${version}`, `jest-environment-jsdom@${version}`, 'react@19');
  writeFiles(project, {
    'frames.spec.cjs': fakedFrames('jest.useFakeTimers()', 'jest.advanceTimersByTime', 'jest.useRealTimers()'),
  });
  const { stderr } = await succeed(project, [
    node,
    join(modules, 'jest/bin/jest.js'),
    '--config',
    '{"testMatch":["**/frames.spec.cjs"]}',
  ]);
  expect(stderr).toMatch(/Tests: +1 passed/);
});

it.for([29, 30])('every entry loads in Jest %d with jsdom, and they share their pads', async (version) => {
  const modules = installTools(`jest@${version}`, `jest-environment-jsdom@${version}`, 'react@19');
  cpSync(join(modules, 'react'), join(project, 'node_modules/react'), { recursive: true });
  writeFiles(project, {
    'dom.spec.cjs': `
      test('loads and plays', async () => {
        const { installNavigatorShim } = require('gamepad-node');
        const manager = installNavigatorShim({ driver: 'none' });
        for (const name of ['auto', 'bridge', 'electron', 'remote', 'react']) require('gamepad-node/' + name);
        const { createInput, emulateKeys } = require('gamepad-node/input');
        const pad = require('gamepad-node/virtual').createVirtualGamepad();
        const input = createInput({ actions: { jump: ['south'], menu: [{ key: 'Enter' }] }, keyboard: window });
        emulateKeys({ south: 'Enter' });
        await new Promise((resolve) => window.addEventListener('gamepadconnected', resolve));
        pad.press('south');
        const [{ buttons }] = navigator.getGamepads();
        input.update();
        expect([input.held('jump'), input.held('menu')]).toEqual([true, true]);
        expect(buttons[0]).not.toEqual(buttons[1]);
        manager.close();
      });`,
  });
  const config = { testEnvironment: join(modules, 'jest-environment-jsdom'), testMatch: ['**/dom.spec.cjs'] };
  const { stderr } = await succeed(project, [
    node,
    join(modules, 'jest/bin/jest.js'),
    '--config',
    JSON.stringify(config),
  ]);
  expect(stderr).toMatch(/Tests: +1 passed/);
});

it('a stack trace names our functions', async () => {
  const { stderr } = await attempt(project, [
    node,
    '-e',
    `new (require('gamepad-node').GamepadManager)({ driver: 1 })`,
  ]);
  expect(stderr).toMatch(/checkOptions .*\n +at new GamepadManager /);
});
