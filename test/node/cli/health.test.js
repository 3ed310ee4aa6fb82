import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Axis, Button } from 'gamepad-node';
import { serveGamepads } from 'gamepad-node/remote';
import { createVirtualGamepad } from 'gamepad-node/virtual';
import { expect, it } from 'vitest';
import { scratchFolder } from '../../support/environment.js';
import { openManager } from '../../support/managers.js';
import { parseLines, runCli } from '../../support/processes.js';
import { RAW } from '../../support/sdl-pads.js';
import { openCli } from '../../support/tester.js';

const [HEADER, CONNECT] = parseLines(readFileSync('test/fixtures/recording-v4.jsonl', 'utf8'));

/** Tries every control, with these faults. */
function recordTest({ dead, bouncing, triggerTop = 1, reach = 1, drift = 0, dropsOut }) {
  const lines = [HEADER];
  let [time, pad] = [0, 0];
  const add = (wait, record) => lines.push({ ...record, time: (time += wait), pad });
  const connect = () => add(5, { ...CONNECT, details: { ...CONNECT.details, extraAxes: [], extraRests: [] } });
  const press = (name, wait, value = 1) =>
    [value, 0].forEach((value, at) => add(at ? 1 : wait, { type: 'button', index: Button[name], value }));
  const stick = (first, x, y) =>
    [x, y].forEach((value, at) => add(0, { type: 'axis', index: first + at, value, continues: at === 0 }));
  connect();
  for (const name of Object.keys(Button)) if (name !== dead) press(name, 1, name === 'rightTrigger' ? triggerTop : 1);
  press('south', 60);
  if (bouncing) press('south', 3);
  if (dropsOut) (add(5, { type: 'disconnect' }), pad++, connect());
  for (const first of [Axis.leftX, Axis.rightX]) {
    const radius = first === Axis.leftX ? reach : 1;
    for (let step = 0; step < 48; step++)
      stick(first, radius * Math.cos((step * Math.PI) / 24), radius * Math.sin((step * Math.PI) / 24));
    stick(first, first === Axis.leftX ? drift : 0, 0);
  }
  add(700, { type: 'end' });
  const path = join(scratchFolder(), 'test.jsonl');
  writeFileSync(path, lines.map((line) => `${JSON.stringify(line)}\n`).join(''));
  return path;
}

const verdictOn = async (faults) =>
  parseLines((await runCli(['--replay', recordTest(faults), '--json'])).stdout).at(-1);
const WORN = { dead: 'north', bouncing: true, triggerTop: 0.8, reach: 0.75, drift: 0.2, dropsOut: true };

it('finds nothing wrong with a sound pad, and does not call one healthy that has a dead button', async () => {
  const [sound, dead] = await Promise.all([verdictOn({}), verdictOn({ dead: 'north' })]);
  expect(sound).toMatchObject({ type: 'verdict', verdict: 'healthy', findings: [], calibrationHelps: false });
  expect(sound.sticks.leftStick).toEqual({ drift: 0, reach: 1, circularityError: expect.closeTo(0) });
  expect(dead).toMatchObject({ verdict: 'incomplete', untried: ['north'] });
});

it('finds each fault of a worn pad, across its reconnect', async () => {
  const [json, { stdout }] = await Promise.all([verdictOn(WORN), runCli(['--replay', recordTest(WORN)])]);
  expect(json).toMatchObject({
    verdict: 'faulty',
    dropouts: 1,
    buttons: { south: { presses: 2, bounces: 1 } },
    triggers: { rightTrigger: { highest: 0.8 } },
  });
  expect(stdout.slice(stdout.indexOf('Pad 0')).trim().split('\n')).toEqual([
    'Pad 0, Test Pad: faulty.',
    '  south bounced 1 time in 2 presses',
    '  rightTrigger stops at 80%',
    '  leftStick drifts: it rests 20% off centre',
    '  leftStick reaches only 75% on one side',
    '  it dropped out 1 time',
    '  never moved, so dead or not tried: north',
    '  "gamepad-node calibrate" corrects drift and short travel.',
    'Circularity error, which is no fault: leftStick 25.0%, rightStick 0.0%.',
  ]);
});

it('follows the pad that was last pressed, tries its light, and gives its verdict on quitting', async () => {
  const { hands, terminal, shows } = openCli([], [{ name: 'First' }, { name: 'Second', led: true }]);
  await shows('1 of 2');
  await hands.do(1, 'tap', RAW.south);
  await shows(/2 of 2[^]*L light/);
  terminal.type('l');
  await expect.poll(() => hands.commands).toContainEqual(['led', 255, 0, 0]);
  terminal.type('t');
  await shows('no adaptive triggers');
  terminal.type('q');
  await terminal.ended;
  expect(terminal.text()).toMatch(/Pad 1, Second: no fault found.*\n +never moved, so dead or not tried: east,/);
});

it('steps through the effects of adaptive triggers', async () => {
  const manager = openManager({ driver: 'none' });
  const told = [];
  createVirtualGamepad({ manager, adaptiveTriggers: true }).on('trigger', (side, { type }) =>
    told.push(`${side} ${type}`),
  );
  const { url, token } = await serveGamepads(manager, { port: 0 });
  const { terminal, shows } = openCli(['--connect', url, '--token', token], []);
  await shows('R rumble');
  for (const type of ['resistance', 'weapon', 'vibration', 'off']) {
    terminal.type('t');
    await expect.poll(() => told.slice(-2)).toEqual([`left ${type}`, `right ${type}`]);
  }
});
