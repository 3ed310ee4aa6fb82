import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { serveGamepads } from 'gamepad-node/remote';
import { createVirtualGamepad } from 'gamepad-node/virtual';
import ts from 'typescript';
import { expect, it, onTestFinished } from 'vitest';
import { root, scratchFolder } from '../support/environment.js';
import { openManager } from '../support/managers.js';
import { start, startProgram } from '../support/processes.js';
import { openTerminal } from '../support/pty.js';
import { typeErrors } from '../support/type-check.js';

const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  'CHANGELOG.md',
  ...readdirSync('docs', { recursive: true })
    .filter((name) => name.endsWith('.md') && !name.includes('node_modules'))
    .map((name) => `docs/${name}`),
];

/** What a sample prints once it has done its job. */
const SUCCESS =
  /^(jump|dash|turned|loaded 1|warning BAD_MAPPING|connected|pressed south|rumble 1|replayed|bound .*south|system pad:|sent keydown|usbip --tcp-port \d)/m;

// Inside the package, so that its own name resolves.
const folder = join(root, '.cache/samples');
rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });

// The package tests run the React sample, since they install Ink.
const samples = PAGES.filter((page) => page !== 'docs/reference/react.md').flatMap((page) =>
  [...readFileSync(page, 'utf8').matchAll(/```(js|ts)\n(.*?)```/gs)].map(([, language, code], at) => {
    const name = `${page.replace(/^docs\/|\.md$/g, '').replace('/', '-')}-${at + 1}`;
    writeFileSync(join(folder, `${name}.${language}`), code);
    writeFileSync(join(folder, `${name}.run.js`), ts.transpile(code, { target: 'es2022', module: 'es2022' }));
    return { name, source: join(folder, `${name}.${language}`) };
  }),
);

it('every sample and the example game type-check', { timeout: 120_000 }, async () => {
  expect(samples.length).toBeGreaterThan(10);
  expect(
    await typeErrors([...samples.map(({ source }) => source), 'docs/examples/crates.js', 'docs/examples/robot.js']),
  ).toBe('');
});

it.for(samples)('the sample $name runs', async ({ name }) => {
  const hands = new URL('./busy-hands.js', import.meta.url).href;
  const { child, output } = start(process.execPath, ['--import', hands, join(folder, `${name}.run.js`)], {
    cwd: scratchFolder(),
  });
  onTestFinished(() => child.kill('SIGKILL'));
  await expect.poll(() => output).toEqual({ stdout: expect.stringMatching(SUCCESS), stderr: '' });
});

it('a virtual pad plays the example game to a win', async () => {
  const player = new URL('./crates-player.js', import.meta.url).href;
  const terminal = openTerminal(process.execPath, ['--import', player, 'docs/examples/crates.js'], {
    env: { GAMEPAD_NODE_DRIVER: 'none' },
  });
  onTestFinished(() => terminal.child.kill('SIGKILL'));
  expect([(await terminal.ended).exitCode, terminal.text()]).toEqual([
    0,
    expect.stringMatching(/You win in 5 moves!\s+bumps: 1/),
  ]);
});

it('the example robot drives only from a press of the dead-man button until its release or a lost link', async () => {
  const manager = openManager({ driver: 'none' });
  const pad = createVirtualGamepad({ manager });
  pad.press('leftShoulder');
  const settings = { token: 'a token, for tests', port: 0 };
  const server = await serveGamepads(manager, settings);
  const { url } = server;
  const { child, output } = start(process.execPath, ['docs/examples/robot.js', url], {
    env: { GAMEPAD_NODE_TOKEN: settings.token },
  });
  onTestFinished(() => child.kill('SIGKILL'));
  const prints = (...lines) => expect.poll(() => output.stdout.trim().split('\n')).toEqual(lines);
  pad.setAxis('leftY', -1);
  await prints('pad');
  pad.release('leftShoulder');
  pad.press('leftShoulder');
  await prints('pad', 'wheels 1.0 1.0');
  await server.close();
  await serveGamepads(manager, { ...settings, port: Number(new URL(url).port) });
  await prints('pad', 'wheels 1.0 1.0', 'wheels 0.0 0.0', 'pad');
  pad.release('leftShoulder');
  pad.setAxis('leftY', 1);
  pad.press('leftShoulder');
  await prints('pad', 'wheels 1.0 1.0', 'wheels 0.0 0.0', 'pad', 'wheels -1.0 -1.0');
});

it.for([
  ['its pad', (sharer) => sharer.kill('SIGUSR2')],
  ['its sharer', (sharer) => sharer.kill('SIGSTOP')],
])('the example robot stops by itself when %s goes quiet', async ([, silence]) => {
  const sharer = startProgram(`
    const manager = new lib.GamepadManager({ driver: 'none' });
    const pad = (await import('gamepad-node/virtual')).createVirtualGamepad({ manager, continuous: true });
    const { url, token } = await (await import('gamepad-node/remote')).serveGamepads(manager, { port: 0 });
    process.on('SIGHUP', () => (pad.setAxis('leftY', -1), pad.press('leftShoulder'))).on('SIGUSR2', () => pad.setSilent(true));
    print([url, token]);`);
  onTestFinished(() => sharer.child.kill('SIGKILL'));
  await expect.poll(() => sharer.output.stdout).toMatch('\n');
  const [url, token] = JSON.parse(sharer.output.stdout);
  const { child, output } = start(process.execPath, ['docs/examples/robot.js', url], {
    env: { GAMEPAD_NODE_TOKEN: token },
  });
  onTestFinished(() => child.kill('SIGKILL'));
  await expect.poll(() => output.stdout).toBe('pad\n');
  sharer.child.kill('SIGHUP');
  await expect.poll(() => output.stdout).toBe('pad\nwheels 1.0 1.0\n');
  silence(sharer.child);
  await expect.poll(() => output.stdout).toBe('pad\nwheels 1.0 1.0\nwheels 0.0 0.0\n');
});

it.for(PAGES)('the links and source paths in %s lead somewhere', (page) => {
  const text = readFileSync(page, 'utf8');
  const anchorsOf = (path) =>
    [...readFileSync(path, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const brokenLinks = [...text.matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)].filter(([, file, anchor]) => {
    const path = file ? join(dirname(page), file) : page;
    return !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor));
  });
  const brokenPaths = [...text.matchAll(/`([\w/-]+\.ts)`/g)].filter(([, path]) => !existsSync(join('src', path)));
  expect([...brokenLinks, ...brokenPaths].map(([found]) => found)).toEqual([]);
});
