import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { scratchFolder } from '../../support/environment.js';
import { CLI, parseLines, run, runCli, start } from '../../support/processes.js';
import { openTerminal } from '../../support/pty.js';
import { remoteHands } from '../../support/remote-hands.js';
import { RAW } from '../../support/sdl-pads.js';
import { openCli } from '../../support/tester.js';

const HOSTILE_NAME = 'Pad\x1b[2J\x9b$(touch x);';

function startCli(args, pads = [{}]) {
  const hands = remoteHands(pads);
  const program = start(process.execPath, [CLI, ...args], { env: hands.env });
  onTestFinished(() => program.child.kill('SIGKILL'));
  return {
    hands,
    ...program,
    prints: (text, stream = 'stdout') => expect.poll(() => program.output[stream]).toMatch(text),
  };
}

describe('usage', () => {
  it.for([
    '',
    'list',
    'doctor',
    'map',
    'record',
    'serve',
    'watch',
    'db',
    'setup',
    'usb',
    'db list',
    'db update',
    'db search',
    'db check',
    'db stats',
  ])('"%s" has --help and --version', async (name) => {
    const [help, version] = await Promise.all(
      ['--help', '--version'].map((flag) => runCli([...name.split(' ').filter(Boolean), flag])),
    );
    expect(help).toMatchObject({ status: 0, stdout: expect.stringContaining(`Usage: gamepad-node ${name}`) });
    expect(version).toMatchObject({ status: 0, stdout: `${JSON.parse(readFileSync('package.json')).version}\n` });
  });

  it.for([
    ['lsit', 'Did you mean list?'],
    ['list --jsno', 'Did you mean --json?'],
    ['--dmeo', 'Did you mean --demo?'],
    ['db serch x', 'Did you mean search?'],
    ['--json list', "put '--json' after the command 'list'"],
    ['--demo list', "the command 'list' has no option '--demo'"],
    ['--json db list', "put '--json' after the command 'db list'"],
    ['map --only jump', 'Expected one of south, east'],
    ['setup --platform windows', 'Expected one of darwin-arm64'],
    ['--export', "needs '--connect <url>'"],
    ['serve --port many', 'Expected a whole number'],
    ['watch --on jump -- true', 'Expected connect, disconnect'],
  ])('"%s" exits with 2 and says why', async ([line, advice]) => {
    expect(await runCli(line.split(' '))).toMatchObject({ status: 2, stderr: expect.stringContaining(advice) });
  });
});

it('list prints a table or JSON, with no control characters', async () => {
  const [table, json, none] = await Promise.all(
    [
      [['list'], [{ name: HOSTILE_NAME }]],
      [['list', '--json'], [{ name: HOSTILE_NAME }]],
      [['list', '--json'], []],
    ].map((call) => startCli(...call).ended),
  );
  expect(table.stdout).toMatch(/^# +NAME.*\n0 +Pad\?\[2J\?\$\(touch x\); +1209:0001 +sdl +SDL +motors +-\n$/);
  expect(json.stdout).toMatch(/^[\n -~]+$/);
  expect([JSON.parse(json.stdout), JSON.parse(none.stdout)]).toMatchObject([
    [{ index: 0, name: HOSTILE_NAME, tier: 'sdl' }],
    [],
  ]);
});

describe('the tester, piped', () => {
  it('prints a line for each event', async () => {
    const { hands, prints } = startCli([]);
    await prints('gamepadconnected Test Pad (1209:0001)');
    await hands.do(0, 'tap', RAW.north);
    await prints(/\n[\d.]+ pad 0 buttondown north 1.000\n[\d.]+ pad 0 buttonup north 0.000\n$/);
  });

  it('prints JSON lines, and ends quietly when the pipe closes', async () => {
    const result = await run('bash', [
      '-c',
      'set -o pipefail; "$@" --demo --json | head -n 3',
      '-',
      process.execPath,
      CLI,
    ]);
    expect(result).toMatchObject({ status: 0, stderr: '' });
    expect(parseLines(result.stdout)).toMatchObject([
      { type: 'gamepadconnected', name: 'Demo Pad' },
      { index: 0 },
      { index: 0 },
    ]);
  });
});

it.for(['', 'list', 'doctor'])('"%s" points to map for a layout that is a guess', async (name) => {
  const { output } = startCli(name ? [name] : [], [{}, { known: false }]);
  await expect
    .poll(() => output.stdout + output.stderr)
    .toContain('pad 1 is a guess. If it is wrong, run "gamepad-node map"');
  expect(output.stdout + output.stderr).not.toContain('pad 0 is a guess');
});

describe('doctor', () => {
  it('gives the version, and says what a bug report needs', async () => {
    const { version } = JSON.parse(readFileSync('package.json'));
    const [text, json] = await Promise.all([runCli(['doctor']), runCli(['doctor', '--json'])]);
    expect(text.stdout).toContain(`gamepad-node ${version}`);
    expect(text.stdout).toMatch(/In a bug report, put:.*doctor --json.*NODE_DEBUG=gamepad-node/s);
    expect(JSON.parse(json.stdout).version).toBe(version);
  });

  it('notices mappings.txt.txt', async () => {
    const XDG_CONFIG_HOME = scratchFolder();
    mkdirSync(join(XDG_CONFIG_HOME, 'gamepad-node'));
    writeFileSync(join(XDG_CONFIG_HOME, 'gamepad-node/mappings.txt.txt'), '');
    const { stdout } = await runCli(['doctor'], { env: { XDG_CONFIG_HOME } });
    expect(stdout).toMatch(/mappings\.txt\.txt is not read.*Rename it to mappings\.txt/);
  });

  it.runIf(process.platform === 'linux')('names a missing /dev/input, with the fix for a container', async () => {
    const { stdout } = await runCli(['doctor']);
    expect(/no \/dev\/input.*-v \/dev\/input:\/dev\/input/.test(stdout)).toBe(!existsSync('/dev/input'));
  });

  it('reports the driver, SDL, the pads and what is hidden', async () => {
    const { stdout } = await startCli(['doctor', '--driver', 'direct'], [{}, { name: 'Desk Mouse', known: false }])
      .ended;
    expect(stdout).toMatch(
      /Driver +direct\n.*SDL +2\.\d+\.\d+, \S+SDL2.*Database .*Pads +0: Test Pad.*Hidden +Desk Mouse.*allow: \['1209:0002'\]/s,
    );
  });

  it('gives the cause and the fix when SDL does not load, with no home folder in the report', async () => {
    const home = scratchFolder();
    const { stdout } = await runCli(['doctor', '--json', '--driver', 'direct'], {
      env: { HOME: home, GAMEPAD_NODE_SDL: '/nowhere', SDL_GAMECONTROLLERCONFIG_FILE: join(home, 'x') },
    });
    expect(JSON.parse(stdout)).toMatchObject({
      driver: 'none',
      sdl: null,
      problems: expect.arrayContaining([expect.stringMatching(/did not load.*Install SDL2/)]),
    });
    expect(stdout).not.toContain(home);
  });
});

describe('record and --replay', () => {
  it('finish the file when Ctrl-C arrives more than once, as it does under npx', async () => {
    const file = join(scratchFolder(), 'session.jsonl');
    writeFileSync(file, 'older');
    const { prints, child, ended } = startCli(['record', file, '--force']);
    await prints('Ctrl-C stops', 'stderr');
    for (const end = performance.now() + 200; performance.now() < end;) child.kill('SIGINT');
    expect((await ended).stderr).toContain('recorded');
    expect(parseLines(readFileSync(file, 'utf8')).at(-1).type).toBe('end');
  });

  it('round-trip a session, and say when a file is cut off', async () => {
    const file = join(scratchFolder(), 'session.jsonl');
    const { hands, prints, child, ended } = startCli(['record', file]);
    await prints('Ctrl-C stops', 'stderr');
    await hands.do(0, 'tap', RAW.west);
    child.kill('SIGINT');
    expect(await ended).toMatchObject({ status: 0, stderr: expect.stringContaining('recorded 3 events') });
    expect(await runCli(['record', file])).toMatchObject({ status: 1, stderr: expect.stringContaining('--force') });

    const replayed = await runCli(['--replay', file, '--json']);
    expect(parseLines(replayed.stdout).map(({ type, name }) => `${type} ${name}`)).toEqual([
      'gamepadconnected Test Pad',
      'buttondown west',
      'buttonup west',
      'gamepaddisconnected Test Pad',
      'verdict Test Pad',
    ]);
    writeFileSync(file, readFileSync(file).subarray(0, -10));
    expect(await runCli(['--replay', file])).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('is cut off'),
    });
  });

  it('leave an error readable after the screen has gone', async () => {
    const { terminal } = openCli(['--replay', 'package.json']);
    expect([(await terminal.ended).exitCode, terminal.text()]).toEqual([
      1,
      expect.stringContaining('package.json:1: it is not a gamepad-node recording'),
    ]);
  });
});

const ADVISED_COMMAND = /GAMEPAD_NODE_TOKEN=([\w-]+) gamepad-node --connect "(ws:\/\/127\.0\.0\.1:\d+\/)"$/m;

it('serve prints its token once and in no argument, and --connect shows its pads and works their motors', async () => {
  const server = startCli(
    ['serve', '--port', '0', '--device', '1209:0001'],
    [{ name: 'Private', productId: 5 }, { name: 'Far Pad' }],
  );
  await server.prints('Serving');
  const [, token, url] = ADVISED_COMMAND.exec(server.output.stdout);
  const { terminal, shows } = openCli(['--connect', url], [], { env: { GAMEPAD_NODE_TOKEN: token } });
  await shows(/pad 0 +remote.*Far Pad/s);
  await server.hands.do(1, 'button', RAW.south, true);
  await expect.poll(terminal.lit).toEqual(['( S )']);
  terminal.type('r');
  await expect.poll(() => server.hands.commands[0]).toEqual(['rumble', 65535, 0]);
  server.child.kill('SIGINT');
  const { status, stdout, stderr } = await server.ended;
  await shows('No link');
  expect([status, (stdout + stderr + terminal.output).split(token).length]).toEqual([0, 2]);
});

describe('--demo needs no pad', () => {
  it('for serve', async () => {
    const server = startCli(['serve', '--demo', '--port', '0'], []);
    await server.prints('Serving');
    const [, token, url] = ADVISED_COMMAND.exec(server.output.stdout);
    await startCli(['--connect', url, '--token', token], []).prints('Demo Pad');
    server.child.kill('SIGINT');
    expect((await server.ended).status).toBe(0);
  });

  it('for usb', async () => {
    const { output } = startCli(['usb', '--demo', '--port', '0'], []);
    await expect.poll(() => output.stderr).toContain('exporting Demo Pad');
  });

  it('for record', async () => {
    const file = join(scratchFolder(), 'demo.jsonl');
    const recorder = startCli(['record', '--demo', file], []);
    await expect.poll(() => readFileSync(file, 'utf8')).toMatch(/Demo Pad.*"axis"/s);
    recorder.child.kill('SIGINT');
    expect((await recorder.ended).status).toBe(0);
  });
});

describe('watch', () => {
  it('passes details in the environment, for the chosen pads and events, with no shell', async () => {
    const script = `console.log(JSON.stringify([process.argv[1], ...['EVENT', 'NAME', 'BUTTON', 'PRODUCT_ID'].map((name) => process.env['GAMEPAD_' + name])]))`;
    const { hands, output, prints } = startCli(
      [
        'watch',
        '--device',
        '1209:0001',
        '--on',
        'connect',
        '--on',
        'home',
        '--on',
        'disconnect',
        '--',
        process.execPath,
        '-e',
        script,
        '$HOME',
      ],
      [{ name: HOSTILE_NAME }, { productId: 9 }],
    );
    await prints('connect');
    for (const call of [
      [1, 'tap', RAW.home],
      [0, 'tap', RAW.south],
      [0, 'tap', RAW.home],
    ])
      await hands.do(...call);
    await prints('home');
    await hands.do(0, 'detach');
    await prints('disconnect');
    expect(parseLines(output.stdout)).toEqual(
      [
        ['connect', ''],
        ['button', 'home'],
        ['disconnect', ''],
      ].map(([event, button]) => ['$HOME', event, 'Pad?[2J?$(touch x);', button, '0001']),
    );
  });

  it('is held up by neither a slow nor a failing command', async () => {
    const slow = startCli([
      'watch',
      '--on',
      'connect',
      '--on',
      'button',
      '--',
      'sh',
      '-c',
      'echo $GAMEPAD_EVENT; while kill -0 $PPID; do sleep 0.2; done',
    ]);
    const missing = startCli(['watch', '--on', 'connect', '--on', 'button', '--', 'no-such-program']);
    await Promise.all([slow.prints('connect'), missing.prints('did not start', 'stderr')]);
    for (const { hands } of [slow, missing, slow, missing]) await hands.do(0, 'tap', RAW.south);
    await slow.prints('connect\nbutton\nbutton\n');
    await missing.prints(/(did not start.*){3}/s, 'stderr');
  });
});

it('"doctor" breaks no word at 80 columns', async () => {
  const { stdout } = await runCli(['doctor', '--driver', 'native']);
  const terminal = openTerminal(process.execPath, [CLI, 'doctor', '--driver', 'native'], { rows: 60 });
  await terminal.ended;
  const report = (text) => text.slice(text.indexOf('Driver'), text.indexOf('Database')).split(/\s+/);
  await expect.poll(() => report(terminal.text())).toEqual(report(stdout));
});
