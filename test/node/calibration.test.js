import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createVirtualGamepad } from 'gamepad-node/virtual';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { scratchFolder } from '../support/environment.js';
import { activeControls, collectWarnings, nextTurn, openManager } from '../support/managers.js';
import { runCli, runProgram } from '../support/processes.js';
import { attachPad, detachAll } from '../support/sdl-pads.js';
import { remoteHands } from '../support/remote-hands.js';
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

function setUp(options, spec = WORN) {
  const pad = attachPad(spec);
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

it.for([1, 2])('opens format version %d', (version) => {
  saveByHand(readFileSync(`test/fixtures/calibration-v${version}.json`));
  const { read } = setUp();
  expect([read(LEFT_X, 0.5).leftX, read(LEFT_TRIGGER, 0.5).leftTrigger]).toEqual([expect.closeTo(0.5), 1]);
});

it.for([
  ['cut off', FROZEN.slice(0, 90), 'JSON'],
  ['newer', FROZEN.replace('"version": 1', '"version": 3'), 'needs a newer gamepad-node'],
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
  expect(terminal.text()).toMatch(/leftX +0.20 +-0.76 and 0.79 +0.00 +-1.00 and 1.00[^]*belongs\s+to\s+the\s+port/);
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

describe('never makes a pad worse', () => {
  const HEALTHY = { axes: 7, held: { [LEFT_TRIGGER]: -32768, 5: -32768, [PEDAL]: 32767 } };

  it('when controls are let go just after it began', async () => {
    const { manager, read, pad } = setUp({}, HEALTHY);
    pad.axes({ [LEFT_TRIGGER]: 32767, [LEFT_Y]: 32767, [LEFT_X]: raw(0.6) });
    const measuring = manager.calibrate(0);
    pad.axes({ [LEFT_TRIGGER]: -32768, [LEFT_Y]: 0, [LEFT_X]: 0 });
    for (const position of [-1, 1, 0]) read(LEFT_Y, position);
    for (const position of [1, -1]) read(LEFT_TRIGGER, position);
    // leftX was only let go, which says nothing of its reach.
    expect(Object.keys((await measuring.save()).controls).sort()).toEqual(['leftTrigger', 'leftY']);
    expect([activeControls(manager), read(LEFT_Y, 1), read(LEFT_TRIGGER, 1)]).toEqual([
      { extraAxis1: 1 },
      { extraAxis1: 1, leftY: 1 },
      { extraAxis1: 1, leftY: 1, leftTrigger: 1 },
    ]);
  });

  it.for([
    ['leftX', LEFT_X, 0],
    ['leftTrigger', LEFT_TRIGGER, -1],
  ])('when %s is held from start to end: that is refused until it is let go', async ([name, axis, rest]) => {
    const { manager, read } = setUp({}, HEALTHY);
    read(axis, 1);
    const measuring = manager.calibrate(0);
    for (const position of [-1, 1]) read(axis, position);
    await expect(measuring.save()).rejects.toThrow(`${name} did not come back to rest`);
    expect(manager.listCalibrations()).toEqual([]);
    read(axis, rest);
    expect((await measuring.save()).controls).toEqual({ [name]: { min: -1, rest, max: 1, noise: 0 } });
  });

  it.for([
    ['inverted', 'leftx:a0~,lefttrigger:a4~', { leftX: -1 }],
    ['moved to another control', 'leftx:a2,rightx:a0,righttrigger:a4', { rightX: 1 }],
  ])('when an axis is then %s', async ([, fields, pushed]) => {
    const rig = setUp();
    await calibrate(rig);
    rig.manager.addMappings(`${rig.manager.describe(0).guid},Test Pad,a:b0,${fields},`);
    const standard = (active) =>
      Object.fromEntries(Object.entries(active).filter(([name]) => !name.startsWith('extra')));
    expect([standard(activeControls(rig.manager)), standard(rig.read(LEFT_X, 0.79))]).toEqual([{}, pushed]);
  });

  it("when a healthy pad takes a worn one's place: it is left as it is, with a warning", async () => {
    const worn = setUp();
    await calibrate(worn);
    worn.manager.close();
    worn.pad.detach();
    const { manager, read } = setUp({}, HEALTHY);
    const warnings = collectWarnings(manager);
    await nextTurn();
    expect(warnings).toEqual([{ code: 'BAD_CALIBRATION', message: expect.stringContaining('taken for another pad') }]);
    expect([0, 0.5, 0.2].map((position) => read(LEFT_X, position).leftX ?? 0)).toEqual(
      [0, 0.5, 0.2].map((it) => expect.closeTo(it)),
    );
    expect(manager.describe(0).isCalibrated).toBe(false);
  });

  it('when that pad connects with its stick held: the calibration is dropped once it is let go', async () => {
    const worn = setUp();
    const measuring = worn.manager.calibrate(0);
    worn.sweep(LEFT_X, -0.76, 0.79);
    await measuring.save();
    worn.manager.close();
    worn.pad.detach();
    const { manager, read } = setUp({}, { ...HEALTHY, held: { ...HEALTHY.held, [LEFT_X]: raw(0.9) } });
    collectWarnings(manager);
    for (const position of [0.6, 0]) read(LEFT_X, position);
    await expect.poll(() => activeControls(manager)).toEqual({ extraAxis1: 1 });
  });
});

it('corrects an axis that both triggers share', async () => {
  const { manager, read, sweep } = setUp();
  manager.addMappings(`${manager.describe(0).guid},Test Pad,a:b0,lefttrigger:+a0,righttrigger:-a0,`);
  const measuring = manager.calibrate(0);
  sweep(LEFT_X, -0.76, 0.79);
  await measuring.save();
  const triggers = ({ leftTrigger = 0, rightTrigger = 0 }) => [leftTrigger, rightTrigger];
  expect([0.2, 0.79, -0.76].map((position) => triggers(read(LEFT_X, position)).join())).toEqual(['0,0', '1,0', '0,1']);
});

it('keeps what version 1 had when more is saved', async () => {
  const path = saveByHand(FROZEN);
  const { manager, read, sweep } = setUp();
  const measuring = manager.calibrate(0);
  sweep(PEDAL, -0.8);
  expect(Object.keys((await measuring.save()).controls)).toEqual(['leftX', 'leftTrigger', 'extraAxis1']);
  expect([JSON.parse(readFileSync(path)).version, read(LEFT_X, 0.75).leftX]).toEqual([2, 1]);
});

it("programs that save one pad at the same time keep each other's axes", async () => {
  const startAt = Date.now() + 1500;
  const program = (axis) => `
    const pad = attachPad({ axes: 10 }), manager = new lib.GamepadManager(), measuring = manager.calibrate(0);
    for (const position of [-20000, 20000, 0]) pad.axes({ ${axis}: position });
    await sleep(Math.max(0, ${startAt} - Date.now()));
    const fs = process.getBuiltinModule('node:fs'), { renameSync } = fs;
    // A slow disk, so that the saves overlap.
    fs.renameSync = (...paths) => (Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200), renameSync(...paths));
    await measuring.save();`;
  await Promise.all([0, 1, 2].map((axis) => runProgram(program(axis))));
  const [{ controls }] = openManager({ driver: 'none' }).listCalibrations();
  expect(Object.keys(controls).sort()).toEqual(['leftX', 'leftY', 'rightX']);
});

it('describe(), doctor, the tester and its verdict say that it applies', async () => {
  const rig = setUp();
  expect(rig.manager.describe(0).isCalibrated).toBe(false);
  await calibrate(rig);
  expect(rig.manager.describe(0).isCalibrated).toBe(true);
  const { env } = remoteHands([WORN]);
  const doctor = runCli(['doctor'], { env });
  const { hands, terminal, shows } = openCli([], [WORN]);
  await shows(/Test Pad +calibrated/);
  await hands.do(0, 'button', 0, true);
  await expect.poll(terminal.lit).toContain('( S )');
  terminal.type('q');
  await shows('A saved calibration applies.');
  expect((await doctor).stdout).toContain('A saved calibration applies to it.');
});
