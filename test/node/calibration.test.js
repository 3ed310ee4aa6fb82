import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createVirtualGamepad } from 'gamepad-node/virtual';
import { beforeEach, expect, it, vi } from 'vitest';
import { scratchFolder } from '../support/environment.js';
import { activeControls, collectWarnings, nextTurn, openManager } from '../support/managers.js';
import { runCli, runProgram } from '../support/processes.js';
import { attachPad, detachAll } from '../support/sdl-pads.js';
import { openCli } from '../support/tester.js';

const raw = (position) => Math.round(position * (position < 0 ? 32768 : 32767));
const [LEFT_X, LEFT_Y, LEFT_TRIGGER, PEDAL] = [0, 1, 4, 6];
const RESTING = { [LEFT_X]: raw(0.2), [LEFT_Y]: raw(0.1), [LEFT_TRIGGER]: raw(-0.74), 5: -32768, [PEDAL]: raw(0.9) };
const WORN = { axes: 7, held: RESTING };
const FROZEN = readFileSync('test/fixtures/calibration-v1.json', 'utf8');

let folder;
beforeEach(() => {
  vi.stubEnv('XDG_CONFIG_HOME', scratchFolder());
  folder = join(process.env.XDG_CONFIG_HOME, 'gamepad-node/calibrations');
  return () => {
    detachAll();
    vi.unstubAllEnvs();
  };
});

function setUp(options) {
  const pad = attachPad(WORN);
  const manager = openManager(options);
  const read = (axis, position) => (pad.axes({ [axis]: raw(position) }), activeControls(manager));
  const sweep = (axis, ...positions) =>
    [...positions, RESTING[axis] / (RESTING[axis] < 0 ? 32768 : 32767)].forEach((position) => read(axis, position));
  return { pad, manager, read, sweep };
}

async function calibrate({ manager, sweep }) {
  const measuring = manager.calibrate(0);
  sweep(LEFT_X, -0.76, 0.79);
  sweep(LEFT_TRIGGER, 0.6);
  sweep(PEDAL, -0.8);
  return measuring.save();
}

function saveByHand(text) {
  const { pad, manager } = setUp();
  const path = join(folder, `${manager.describe(0).deviceId}.json`);
  manager.close();
  pad.detach();
  mkdirSync(folder, { recursive: true });
  writeFileSync(path, text);
  return path;
}

it('gives a worn stick, a trigger and a backward pedal their whole travel, and leaves the rest alone', async () => {
  const rig = setUp();
  const { manager, read } = rig;
  await calibrate(rig);
  const atRest = { leftY: RESTING[LEFT_Y] / 32767, extraAxis1: -1 };
  expect(activeControls(manager)).toEqual(atRest);
  expect([-0.76, 0.79, 1, 0.495, -0.28].map((position) => read(LEFT_X, position).leftX)).toEqual([
    -1,
    1,
    1,
    expect.closeTo(0.5),
    expect.closeTo(-0.5),
  ]);
  expect([0.6, -0.07, -1].map((position) => read(LEFT_TRIGGER, position).leftTrigger)).toEqual([
    1,
    expect.closeTo(0.5),
    undefined,
  ]);
  expect([-0.8, 0.475].map((position) => read(PEDAL, position).extraAxis1)).toEqual([1, expect.closeTo(-0.5)]);
  expect(manager.describe(0).raw.axes[PEDAL]).toBeCloseTo(0.475);
  manager.pause();
  expect(activeControls(manager)).toEqual({ extraAxis1: -1 });
});

it('applies in a later process, unless it is switched off, and not to another pad of the model', async () => {
  await calibrate(setUp());
  const program = (options) => `
    for (const _ of [0, 1]) attachPad(${JSON.stringify(WORN)});
    lib.installNavigatorShim(${options});
    print(navigator.getGamepads().map(({ axes }) => axes[0].toFixed(1)));`;
  const runs = [
    runProgram(program('')),
    runProgram(program('{ calibration: false }')),
    runProgram(program(''), { env: { GAMEPAD_NODE_CALIBRATION: 'off' } }),
  ];
  expect((await Promise.all(runs)).map(({ printed }) => printed[0])).toEqual([
    ['0.0', '0.2'],
    ['0.2', '0.2'],
    ['0.2', '0.2'],
  ]);
});

it('shows its progress, rests through noise, keeps earlier controls, and can be listed and removed', async () => {
  const rig = setUp();
  const { manager, read, sweep } = rig;
  const { deviceId } = await calibrate(rig);
  const measuring = manager.calibrate(0);
  sweep(LEFT_Y, 0.09, 0.11);
  expect(measuring).toMatchObject({ phase: 'resting', progress: 0, deviceId, followsPort: true });
  await expect.poll(() => measuring.phase).toBe('moving');
  sweep(LEFT_Y, 0.9);
  expect(measuring.controls.filter(({ progress }) => progress > 0.1)).toEqual([
    { name: 'leftY', progress: expect.closeTo(0.51, 1) },
  ]);
  const saved = await measuring.save();
  // The side that was not tried keeps its length.
  expect([0.09, 0.11, 0.9, -1].map((position) => read(LEFT_Y, position).leftY)).toEqual([undefined, undefined, 1, -1]);
  expect(Object.keys(saved.controls).sort()).toEqual(['extraAxis1', 'leftTrigger', 'leftX', 'leftY']);
  expect(manager.listCalibrations()).toEqual([saved]);
  expect([manager.removeCalibration(deviceId), manager.removeCalibration(deviceId)]).toEqual([true, false]);
  expect(activeControls(manager).leftX).toBeCloseTo(0.2);
});

it('stores nothing once it is cancelled, and names what it cannot do', async () => {
  const { manager, sweep } = setUp();
  const measuring = manager.calibrate(0);
  sweep(LEFT_X, -1, 1);
  measuring.cancel();
  await expect(measuring.save()).rejects.toThrow('has been cancelled');
  expect(manager.listCalibrations()).toEqual([]);
  createVirtualGamepad({ manager });
  expect(() => manager.calibrate(1)).toThrow('pad 1 is virtual');
  expect(() => manager.calibrate(2)).toThrow('no pad is connected');
  expect(() => manager.removeCalibration('../mappings')).toThrow("a pad's deviceId");
});

it('opens format version 1', () => {
  saveByHand(FROZEN);
  const { read } = setUp();
  expect([read(LEFT_X, 0.5).leftX, read(LEFT_TRIGGER, 0.5).leftTrigger]).toEqual([expect.closeTo(0.5), 1]);
});

it.for([
  ['cut off', FROZEN.slice(0, 90), 'JSON'],
  ['newer', FROZEN.replace('"version": 1', '"version": 2'), 'needs a newer gamepad-node'],
  ['out of order', FROZEN.replace('0.25', '0.95'), 'rest between min and max'],
])('warns of a file that is %s, reads the pad as it is, and does not write over it', async ([, text, cause]) => {
  const path = saveByHand(text);
  const rig = setUp();
  const warnings = collectWarnings(rig.manager);
  await nextTurn();
  expect(warnings).toEqual([{ code: 'BAD_CALIBRATION', message: expect.stringContaining(cause) }]);
  expect(activeControls(rig.manager).leftX).toBeCloseTo(0.2);
  await expect(calibrate(rig)).rejects.toThrow(cause);
  expect(readFileSync(path, 'utf8')).toBe(text);
});

it('"calibrate" walks through it, shows before and after, and lists and removes it', async () => {
  const { hands, terminal, shows } = openCli(['calibrate'], [WORN], { cols: 120 });
  await shows('Move each stick');
  for (const position of [-0.76, 0.79, 0.2]) await hands.do(0, 'axes', { [LEFT_X]: raw(position) });
  await shows(/leftX +█+ moved/);
  terminal.type('\r');
  expect((await terminal.ended).exitCode).toBe(0);
  expect(terminal.text()).toMatch(
    /leftX +rests at 0.20, reaches -0.76 and 0.79 +rests at 0.00, reaches -1.00 and 1.00[^]*belongs to the port/,
  );
  const [, id] = /^(\w+) +Test Pad +leftX$/m.exec((await runCli(['calibrate', '--list'])).stdout);
  expect(await runCli(['calibrate', '--remove', id])).toMatchObject({
    status: 0,
    stdout: `Removed the calibration of ${id}.\n`,
  });
  expect(await runCli(['calibrate', '--remove', id])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('No calibration'),
  });
});
