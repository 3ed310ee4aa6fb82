// `doctor --capture` in a real terminal, and then its files through the test that `npm test` runs on test/fixtures.
import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { root } from '../../support/environment.js';
import { describeOpaque, INPUT } from '../../support/hid/descriptors.js';
import { ADDRESS } from '../../support/hid/sony.js';
import { CENTRES, holding, REACH } from '../../support/hid/switch.js';
import { CLI, run } from '../../support/processes.js';
import { openTerminal } from '../../support/pty.js';
import { RECORDINGS } from '../captured-devices.js';
import { XBOX_360 } from '../devices.js';
import { plug, until } from '../rig.js';
import { leaveToHidGeneric, plugEmulated, plugRecorded } from '../uhid-pads.js';

const folder = mkdtempSync(join(tmpdir(), 'captures-'));

const AS_MACOS = join(folder, 'macos.cjs');
writeFileSync(
  AS_MACOS,
  `require(${JSON.stringify(join(root, 'test/kernel/macos.cjs'))}).passForMacos(${JSON.stringify(root)});`,
);

/** `moves` has, by a prompt's words, what works that control or lets go of it. All others are skipped. Returns the file's text. */
async function capture(t, name, moves, { nodeArgs = [], isUnread = false, before } = {}) {
  const file = join(folder, name);
  const terminal = openTerminal(process.execPath, [...nodeArgs, CLI, 'doctor', '--capture', file]);
  t.after(() => terminal.child.kill('SIGKILL'));
  const prompt = () => terminal.text().split('\n')[2].trim();
  await before?.(terminal);
  await until(() => prompt().includes('bottom face'));
  for (const [words, move] of Object.entries(moves)) {
    for (let asked = prompt(); !asked.includes(words); asked = prompt()) {
      terminal.type('s');
      await until(() => prompt() !== asked);
    }
    move(true);
    if (isUnread) await sleep(500).then(() => terminal.type('h'));
    await until(() => (isUnread ? /as held/.test(terminal.text()) : prompt() === 'Now let go.'));
    await sleep(200);
    move(false);
    await until(() => !prompt().includes(words) && prompt() !== 'Now let go.');
  }
  terminal.type('\r');
  await until(prompt, 'Done. Press Enter to save.');
  terminal.type('\r');
  assert.equal((await terminal.ended).exitCode, 0, terminal.text());
  return readFileSync(file, 'utf8');
}

const key = (device, code) => (isDown) => device.report(['key', code, Number(isDown)]);
const axis = (device, code, to) => (isDown) => device.report(['axis', code, isDown ? to : 0]);

test('a pad that is right, beside a keyboard that is typed on', async (t) => {
  const device = await plug(t, { ...XBOX_360, name: 'Pad (00:19:C1:AB:CD:EF)' });
  const keyboard = await plug(t, { name: 'Keys', keys: Array.from({ length: 60 }, (_, at) => at + 1), axes: [] });
  keyboard.report(['key', 30, 1]);
  const text = await capture(t, 'right-evdev.json', {
    'bottom face': key(device, 304),
    'up on the d-pad': axis(device, 17, -1),
    'left trigger': axis(device, 2, 255),
    'right stick down': axis(device, 4, 32767),
  });
  assert.deepEqual(
    JSON.parse(text).steps.map(({ control, held }) => [control, held.keys]),
    [
      ['south', [304]],
      ['dpadUp', []],
      ['leftTrigger', []],
      ['rightY', []],
    ],
  );
  assert.doesNotMatch(text, /AB:CD|"Keys"/);
});

test('a pad whose bottom button has the code of the right one', async (t) => {
  const device = await plug(t, { ...XBOX_360, vendorId: 0x1209, name: 'Swapped Pad' });
  assert.match(await capture(t, 'wrong-evdev.json', { 'bottom face': key(device, 305) }), /"keys":\[305\]/);
});

test('a Switch pad on hidraw, whose answers hold its address', async (t) => {
  leaveToHidGeneric(t);
  const pad = await plugEmulated(t, { family: 'switchPro', isUsb: true });
  const text = await capture(t, 'right-hidraw.json', {
    'bottom face': (isDown) => pad.set({ buttons: isDown ? holding('B') : holding() }),
    'left stick right': (isDown) => pad.set({ sticks: CENTRES.with(0, CENTRES[0] + (isDown ? REACH : 0)) }),
  });
  for (const bytes of [ADDRESS, ADDRESS.toReversed()]) assert.ok(!text.includes(Buffer.from(bytes).toString('hex')));
});

test('a plain pad on the macOS code', async (t) => {
  const recording = RECORDINGS.find(({ label }) => /Stadia|Logitech/i.test(label));
  const pad = await plugRecorded(t, recording);
  const { report } = recording.steps.find(({ moves }) => moves === 'b0');
  const moves = { 'bottom face': (isDown) => pad.send(isDown ? report : recording.rest) };
  const { platform, device } = JSON.parse(
    await capture(t, 'right-macos.json', moves, { nodeArgs: ['--require', AS_MACOS] }),
  );
  assert.deepEqual([platform, device.descriptor], ['darwin', recording.descriptor]);
});

test('a device that we do not read at all, on the macOS code', async (t) => {
  const descriptor = Buffer.from([0x06, 0x00, 0xff, 0x09, 0x01, ...describeOpaque([[1, 3, INPUT]]).slice(4)]).toString(
    'hex',
  );
  const pad = await plugRecorded(t, {
    name: 'Odd',
    bus: 3,
    vendor: 0x1209,
    product: 9,
    version: 1,
    descriptor,
    rest: '010000',
  });
  const before = (terminal) => until(() => /Tab tries/.test(terminal.text())).then(() => terminal.type('\t'));
  const moves = { 'bottom face': (isDown) => pad.send(isDown ? '010800' : '010000') };
  const text = await capture(t, 'wrong-unread.json', moves, {
    nodeArgs: ['--require', AS_MACOS],
    isUnread: true,
    before,
  });
  assert.deepEqual(JSON.parse(text).steps[0].held.reports, ['010800']);
});

test('the captures of the right pads pass, and the others fail with the cause', async () => {
  const flags = ['--configLoader=native', '--no-cache', '--reporter=tap-flat'];
  const options = { env: { TEST_CAPTURES: folder }, timeout: 300_000 };
  const { status, stdout } = await run(
    process.execPath,
    ['node_modules/vitest/vitest.mjs', 'run', 'captures', ...flags],
    options,
  );
  const outcomes = [...stdout.matchAll(/^(ok|not ok) .* in (\S+)\.json /gm)].map(
    ([, outcome, name]) => `${name} ${outcome}`,
  );
  assert.deepEqual(
    outcomes,
    ['right-evdev ok', 'right-hidraw ok', 'right-macos ok', 'wrong-evdev not ok', 'wrong-unread not ok'],
    stdout,
  );
  assert.match(stdout, /south moves east.*it is not listed as a pad/s);
  assert.equal(status, 1);
});
