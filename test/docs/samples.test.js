import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { serveGamepads } from 'gamepad-node/remote';
import { createVirtualGamepad } from 'gamepad-node/virtual';
import { expect, it, onTestFinished } from 'vitest';
import { scratchFolder } from '../support/environment.js';
import { openManager } from '../support/managers.js';
import { start, startProgram } from '../support/processes.js';
import { openTerminal } from '../support/pty.js';
import { PAGES, writeSamples } from './samples.js';

/** What each sample prints first, while a pad's bottom button is pressed again and again. */
const OUTPUTS = {
  'README-1': 'jump 0\n',
  'getting-started-1': 'pressed south\n',
  'guides-accessibility-1': 'connected [ 0 ]\n',
  'guides-accessibility-2': /^bound \{"version":6,"actions":\{"look":\[\{"stick":"right"\}\],"jump":\["south"\]\}/,
  'guides-actions-1': 'jump 0 0 0\n',
  'guides-actions-2': 'dash\n',
  'guides-actions-3': 'Press a button to jump with.\nbound {"version":6,"actions":{"jump":["south"]},"players":{}}\n',
  'guides-hardware-1': 'connected null {\n  rumble: true,\n  triggerRumble: false,\n',
  'guides-hardware-2': 'jump { x: 0, y: 0, z: 0, w: 1 }\n',
  'guides-keyboard-1': 'jump, by gamepad\n',
  'guides-keyboard-2': 'sent keydown\n',
  'guides-mappings-1': 'loaded 1 []\n',
  'guides-multiplayer-1': 'jump 0\n',
  'guides-service-1': /^pressed south -?0\n/,
  'guides-sharing-1': 'pressed south 1\n',
  'guides-sharing-2': 'pressed south\n',
  'guides-system-pads-1': /^system pad: (made|Error: Cannot make a pad for the whole system)/,
  'guides-system-pads-2': /^usbip --tcp-port \d+ attach --remote 127\.0\.0\.1 --busid 1-1\n/,
  'guides-testing-1': 'rumble 1\nrumble 0\n',
  'guides-testing-2': /^replayed \d+ (true|false)\n/,
  'guides-wheels-1': 'Press the gas pedal.\nbound south\nTurn the wheel.\n',
  'guides-wheels-2': 'another pad\n',
  'guides-wheels-3': /^Wait a second, .*\npressed south at 0%\nsaved \[\]\n/,
  'reference-index-1': 'pressed south \n',
  'reference-motion-1': /^turned \{ x: 0, y: 0\.479\d+, z: 0, w: 0\.877\d+ \}\n/,
  'reference-npm-package-1': /^connected [\da-f]{32} 0\n/,
  'troubleshooting-1':
    'warning BAD_MAPPING Skipped the mappings option:1: "not a mapping" is not a GUID of 32 hex digits\n',
};

const samples = writeSamples('samples');

it('each sample has an expected output', () => {
  expect(samples.map(({ name }) => name).sort()).toEqual(Object.keys(OUTPUTS).sort());
});

it.concurrent.for(samples)(
  'the sample $name prints what it should',
  async ({ name, path }, { expect, onTestFinished }) => {
    const hands = new URL('./busy-hands.js', import.meta.url).href;
    const loaders = path.endsWith('.ts') ? [import.meta.resolve('tsx'), hands] : [hands];
    const { child, output } = start(process.execPath, [...loaders.flatMap((it) => ['--import', it]), path], {
      cwd: scratchFolder(),
      env: { XDG_CONFIG_HOME: scratchFolder() },
    });
    onTestFinished(() => child.kill('SIGKILL'));
    const wanted = OUTPUTS[name];
    const beginning = () => (wanted instanceof RegExp ? output.stdout : output.stdout.slice(0, wanted.length));
    await expect
      .poll(() => [beginning(), output.stderr], { timeout: 25_000 })
      .toEqual([wanted instanceof RegExp ? expect.stringMatching(wanted) : wanted, '']);
  },
);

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

it('the example launcher moves, helps, starts a command with the layouts, and ends it and itself on a chord', async () => {
  const game = join(scratchFolder(), 'game.cjs');
  writeFileSync(game, `console.log('running', process.env.SDL_GAMECONTROLLERCONFIG); setInterval(() => {}, 1000);`);
  const player = new URL('./launcher-player.js', import.meta.url).href;
  const args = ['--import', player, 'docs/examples/launcher.js', 'missing', `node ${game}`];
  const { child, output, ended } = start(process.execPath, args);
  onTestFinished(() => child.kill('SIGKILL'));
  // A capital presses, and a small letter lets go.
  const answers = async (letters, expected) => {
    const before = output.stdout.length;
    child.stdin.write(letters);
    await expect.poll(() => output.stdout.slice(before)).toMatch(expected);
  };
  await expect.poll(() => output.stdout).toMatch(/^> missing\n/);
  await answers('Aa', /ENOENT/);
  await answers('Ss', /South plays, and Select \+ Start quits/);
  await answers('S', /Its pads:\n[\da-f]{32},/);
  await answers('sDd', /^ {2}missing\n> node [^\n]*\n\n\n$/);
  await answers('Aa', /^running [\da-f]{32},Pad a b9[^,\n]*,a:b0,b:b1,[^\n]*\n$/);
  await answers('STst', /^ {2}missing\n> node [^\n]*\n\n\n$/);
  child.stdin.write('STst');
  expect(await ended).toMatchObject({ status: 0, stderr: '' });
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
