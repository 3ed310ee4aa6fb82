import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createInput } from 'gamepad-node/input';
import { createVirtualGamepad, recordGamepads, replayGamepads } from 'gamepad-node/virtual';
import { expect, it } from 'vitest';
import { scratchFolder } from '../../support/environment.js';
import { logEvents, nextTurn, openManager } from '../../support/managers.js';
import { parseLines, runProgram } from '../../support/processes.js';

const VERSION_1 = readFileSync('test/fixtures/recording-v1.jsonl', 'utf8');
const VERSION_1_EVENTS = [
  'gamepadconnected 0',
  'buttondown 0 share',
  'axismove 0 leftY -0.25',
  'batterychange 0',
  'buttonup 0 share',
  'axismove 0 leftY 0',
  'gamepaddisconnected 0',
];
const ALL_EVENTS = ['gamepadconnected', 'gamepaddisconnected', 'buttondown', 'buttonup', 'axismove', 'batterychange'];

function fileWith(content) {
  const file = join(scratchFolder(), 'pad.jsonl');
  if (content !== undefined) writeFileSync(file, content);
  return file;
}

async function replay(file, { manager = openManager({ driver: 'none' }), ...options } = {}) {
  const log = logEvents(manager, ALL_EVENTS);
  const result = await replayGamepads(file, { manager, speed: Infinity, ...options });
  await nextTurn();
  return { ...result, log };
}

it('replays what was recorded, no earlier than it happened', async () => {
  const manager = openManager({ driver: 'none' });
  const [ignored, pad] = [1, 2].map(() => createVirtualGamepad({ manager }));
  pad.setAxis('leftX', 0.123456789);
  const file = fileWith();
  const recording = recordGamepads(manager, file, { index: 1 });
  await sleep(120);
  ignored.press('east');
  pad.press('south');
  pad.release('south');
  expect(await recording.stop()).toEqual({ events: 4 });
  const lines = parseLines(readFileSync(file, 'utf8'));
  expect(lines[0]).toEqual({ format: 'gamepad-node-recording', version: 5 });

  const startedAt = performance.now();
  const { cutOff, log } = await replay(file, { speed: 1 });
  expect(performance.now() - startedAt).toBeGreaterThanOrEqual(Math.max(lines.at(-1).time, 100));
  expect([cutOff, log]).toEqual([
    false,
    [
      'gamepadconnected 0',
      'axismove 0 leftX 0.123456789',
      'buttondown 0 south',
      'buttonup 0 south',
      'axismove 0 leftX 0',
      'gamepaddisconnected 0',
    ],
  ]);
});

it.for([
  ['as written', VERSION_1],
  ['with a byte-order mark, CRLF and blank lines', `\uFEFF${VERSION_1.replaceAll('\n', '\r\n\r\n')}`],
  ['as UTF-16', Buffer.from(`\uFEFF${VERSION_1}`, 'utf16le')],
  ['as Windows-1252', Buffer.from(VERSION_1, 'latin1')],
  ['with a character across two chunks', ' '.repeat(64 * 1024 - 1 - VERSION_1.indexOf('é')) + VERSION_1],
])('opens format version 1 %s', async ([, content]) => {
  const manager = openManager({ driver: 'none' });
  const ids = [];
  manager.on('gamepadconnected', ({ gamepad }) => ids.push(gamepad.id));
  expect(await replay(fileWith(content), { manager })).toEqual({ events: 6, cutOff: false, log: VERSION_1_EVENTS });
  expect(ids).toEqual(['Café Pad (STANDARD GAMEPAD Vendor: f00d Product: 0001)']);
});

it('writes any name in ASCII, and plays it back whole', async () => {
  const name = 'Café ゲーム 🎮\x9b';
  const [source, sink] = [0, 1].map(() => openManager({ driver: 'none' }));
  const file = join(scratchFolder(), 'named.jsonl');
  createVirtualGamepad({ manager: source, name });
  await recordGamepads(source, file).stop();
  const ids = [];
  sink.on('gamepadconnected', ({ gamepad }) => ids.push(gamepad.id));
  await replayGamepads(file, { manager: sink });
  expect([readFileSync(file).every((byte) => byte < 128), ids]).toEqual([true, [expect.stringContaining(name)]]);
});

it('plays a file up to a cut anywhere, says so, and leaves no pad behind', async () => {
  const bytes = Buffer.from(VERSION_1);
  for (let length = bytes.indexOf('\n'); length < bytes.length - 1; length += 7) {
    const { cutOff, events, log } = await replay(fileWith(bytes.subarray(0, length)));
    const wholeLines = bytes.toString('utf8', 0, length + 1).split('\n').length - 2;
    expect([cutOff, events, log.at(-1)]).toEqual([true, wholeLines, events > 0 ? 'gamepaddisconnected 0' : undefined]);
  }
});

it('leaves a playable file when the process is killed', async () => {
  const file = fileWith();
  await runProgram(`const { createVirtualGamepad, recordGamepads } = await import('gamepad-node/virtual');
    recordGamepads(lib.installNavigatorShim({ driver: 'none' }), ${JSON.stringify(file)});
    createVirtualGamepad().press('start');
    await sleep(1);
    process.kill(process.pid, 'SIGKILL');`);
  expect(await replay(file)).toMatchObject({ cutOff: true, log: expect.arrayContaining(['buttondown 0 start']) });
});

it('plays lines as they arrive', async () => {
  const file = fileWith();
  execFileSync('mkfifo', [file]);
  const manager = openManager({ driver: 'none' });
  const playing = replayGamepads(file, { manager });
  const pipe = await open(file, 'w');
  await pipe.write(`${VERSION_1.split('\n').slice(0, 3).join('\n')}\n`);
  await expect.poll(() => manager.getGamepads()[0]?.buttons[17].pressed).toBe(true);
  await pipe.close();
  expect(await playing).toEqual({ events: 2, cutOff: true });
});

it.for([
  ['"version":1', '"version":6', ':1: it has format version 6'],
  ['{"time":10,', '{oops', ':3: the line is not JSON'],
  ['"value":-0.25', '"value":7', ':4: record.value: Invalid value: Expected <=1 but received 7'],
  ['"index":17', '"index":18', ':3: pad 0 has no button 18'],
  ['"battery","pad":0', '"battery","pad":4', ':6: pad 4 is not connected'],
  [VERSION_1, '', ': it is empty'],
])('names the line of a damaged file: %#', async ([good, bad, message]) => {
  await expect(replay(fileWith(VERSION_1.replace(good, bad)))).rejects.toThrow(`pad.jsonl${message}`);
});

it('stops when it is aborted', async () => {
  const signal = AbortSignal.timeout(50);
  await expect(
    replay(fileWith(VERSION_1.replace('"time":50', '"time":9e12')), { speed: 1, signal }),
  ).rejects.toMatchObject({ name: 'TimeoutError' });
});

it('replaces a file only when told to, and only with a whole recording', async () => {
  const manager = openManager({ driver: 'none' });
  const file = fileWith('precious');
  expect(() => recordGamepads(manager, file)).toThrow('already exists');
  const recording = recordGamepads(manager, file, { overwrite: true });
  await nextTurn();
  expect(readFileSync(file, 'utf8')).toBe('precious');
  manager.close();
  await recording.finished;
  expect([(await replay(file)).cutOff, readdirSync(dirname(file))]).toEqual([false, ['pad.jsonl']]);
});

it('tells its devices apart by ids that say nothing else, also inside a combined pad', async () => {
  const manager = openManager({ driver: 'none' });
  const plug = (deviceId) => createVirtualGamepad({ manager, deviceId });
  const [first] = ['secret-a', 'secret-b'].map(plug);
  const file = join(scratchFolder(), 'ids.jsonl');
  const recording = recordGamepads(manager, file);
  first.disconnect();
  plug('secret-a');
  manager.combine([0, 1]);
  await recording.stop();
  const text = readFileSync(file, 'utf8');
  expect(text).not.toContain('secret');
  expect(parseLines(text).flatMap(({ deviceId }) => deviceId ?? [])).toEqual(
    [1, 2, 1, 3].map((it) => `recorded-${it}`),
  );
  expect(manager.describe(0).deviceId).toBe('secret-a+secret-b');
});

it('opens format version 5, with its members and its lost axis', async () => {
  const manager = openManager({ driver: 'none' });
  const input = createInput({ manager, actions: { gas: [{ pedal: 'extraAxis5', rest: -1 }] } });
  const values = [];
  manager.on('buttondown', () => (input.update(), values.push(input.value('gas'))));
  await replayGamepads('test/fixtures/recording-v5.jsonl', { manager });
  expect(values).toEqual([0.75, 0]);
});
