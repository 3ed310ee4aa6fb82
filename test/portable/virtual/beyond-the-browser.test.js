// Identity, silence, samples, triggers and forces: on a virtual pad, over the bridge, and in a recording.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { receiveGamepads, shareGamepads } from 'gamepad-node/bridge';
import { createInput } from 'gamepad-node/input';
import { connectGamepads, serveGamepads } from 'gamepad-node/remote';
import { createVirtualGamepad, recordGamepads, replayGamepads } from 'gamepad-node/virtual';
import { describe, expect, it, onTestFinished } from 'vitest';
import { scratchFolder } from '../../support/environment.js';
import { activeControls, collectWarnings, logEvents, openManager } from '../../support/managers.js';

const EVERYTHING = {
  deviceId: 'abc',
  connection: 'bluetooth',
  motion: true,
  adaptiveTriggers: true,
  forces: ['constant', 'spring'],
};
const DESCRIBED = {
  ...{ deviceId: 'abc', connection: 'bluetooth', battery: 'wired', batteryPercent: 40, isCharging: true },
  capabilities: { adaptiveTriggers: true, forces: true },
};
const PULL = { type: 'constant', strength: 1, duration: 20_000 };
const sampleAt = (timestamp) => ({ gyroscope: { x: 1, y: 2, z: 3 }, accelerometer: null, timestamp });

function setUp(padOptions = EVERYTHING, managerOptions) {
  const source = openManager({ driver: 'none', ...managerOptions });
  const pad = createVirtualGamepad({ manager: source, ...padOptions });
  pad.setBattery('wired', { percent: 40, isCharging: true });
  const felt = [];
  pad.on('force', (type, force) => felt.push(`${type} ${force?.strength ?? 'off'}`));
  pad.on('trigger', (side, { type }) => felt.push(`${side} ${type}`));
  return { source, pad, felt };
}

function openChannel() {
  const channel = new MessageChannel();
  onTestFinished(() => channel.port1.close());
  return channel;
}

async function bridged(rig, shareOptions = { forces: true }, sinkOptions) {
  const { port1, port2 } = openChannel();
  const manager = openManager({ driver: 'none', ...sinkOptions });
  const share = shareGamepads(rig.source, port1, shareOptions);
  receiveGamepads(port2, { manager });
  await expect.poll(() => manager.describe(0)).not.toBeNull();
  return { ...rig, manager, share };
}

describe.for([
  ['a virtual pad', (rig) => ({ ...rig, manager: rig.source })],
  ['a pad over the bridge', bridged],
])('%s', ([, reach]) => {
  it('is described, and a change of its percentage alone is no event', async () => {
    const { manager, pad } = await reach(setUp());
    expect(manager.describe(0)).toMatchObject(DESCRIBED);
    await sleep(1);
    const log = logEvents(manager, ['batterychange']);
    pad.setBattery('wired', { percent: 41 });
    await expect.poll(() => manager.describe(0)).toMatchObject({ batteryPercent: 41, isCharging: null });
    expect(log).toEqual([]);
  });

  it('gives every sample once, with its own time', async () => {
    const { manager, pad } = await reach(setUp());
    const { motion } = manager.getHardware(0);
    motion.start();
    await expect.poll(() => motion.read().accelerometer).not.toBeNull();
    motion.readAll();
    for (const time of [4, 8, 12]) pad.setMotion(sampleAt(time));
    await expect.poll(() => motion.read()).toEqual(sampleAt(12));
    expect([motion.readAll(), motion.readAll()]).toEqual([[4, 8, 12].map(sampleAt), []]);
  });

  it('ends a force at its time, and stops forces and triggers on a pause and a close', async () => {
    const { manager, felt } = await reach(setUp());
    const { forces, setTrigger } = manager.getHardware(0);
    expect(await forces.play({ type: 'spring', strength: 9, duration: 30 })).toBe('complete');
    await expect.poll(() => felt.splice(0, felt.length >= 2 ? 2 : 0)).toEqual(['spring 1', 'spring off']);
    const results = [forces.play({ ...PULL, strength: -9 }), forces.play(PULL)];
    setTrigger('left', { type: 'weapon' });
    for (const step of ['pause', 'resume', 'close']) manager[step]();
    await expect
      .poll(() => felt)
      .toEqual(['constant -1', 'constant 1', 'left weapon', 'constant off', 'left off', 'left weapon', 'left off']);
    expect(await Promise.all([...results, forces.play(PULL)])).toEqual(['preempted', 'preempted', 'preempted']);
  });
});

describe('silenceLimit', () => {
  it.for([
    ['on its own manager', (rig) => ({ manager: rig.source }), { silenceLimit: 300 }],
    ['on the sharing side', bridged, { silenceLimit: 300 }],
    ['on the receiving side', (rig) => bridged(rig, {}, { silenceLimit: 300 }), {}],
  ])('%s: a silent pad reads neutral, warns once, and comes back with no new press', async ([, reach, options]) => {
    const rig = setUp({ continuous: true }, options);
    const { manager } = await reach(rig);
    const warnings = [...new Set([rig.source, manager])].map(collectWarnings);
    const log = logEvents(manager, ['buttondown', 'buttonup']);
    rig.pad.press('south');
    await sleep(400);
    rig.pad.setSilent(true);
    await expect.poll(() => log).toEqual(['buttondown 0 south', 'buttonup 0 south']);
    expect([activeControls(manager), manager.describe(0).capabilities.continuous]).toEqual([{}, true]);
    rig.pad.setSilent(false);
    await expect.poll(() => activeControls(manager)).toEqual({ south: 1 });
    expect([log.length, warnings.flat().map(({ code }) => code)]).toEqual([2, ['PAD_SILENT']]);
  });

  it('holds in a loop that lets no timer run, and never for a pad that reports only changes', () => {
    const { source, pad } = setUp({ continuous: true }, { silenceLimit: 20 });
    collectWarnings(source);
    for (const each of [pad, createVirtualGamepad({ manager: source, motion: true })]) each.press('south');
    const afterABlock = () => {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 40);
      return source.getGamepads().map(({ buttons }) => buttons[0].pressed);
    };
    expect([afterABlock(), afterABlock(), (pad.setSilent(true), afterABlock())]).toEqual([
      [true, true],
      [true, true],
      [false, true],
    ]);
  });
});

it('equal pads differ in their ids, and go back to their own players', () => {
  const manager = openManager({ driver: 'none' });
  const input = createInput({ manager, players: 2, actions: { jump: ['south'] } });
  const plug = (deviceId) => createVirtualGamepad({ manager, deviceId });
  const pads = ['first', 'second'].map(plug);
  for (const step of ['press', 'disconnect']) for (const pad of pads) pad[step]('south');
  for (const id of ['second', 'first', 'first', undefined, undefined]) plug(id);
  expect([input.gamepadIndex(0), input.gamepadIndex(1)]).toEqual([1, 0]);
  expect(new Set([0, 1, 2, 3, 4].map((index) => manager.describe(index).deviceId)).size).toBe(5);
});

describe("a receiver's forces", () => {
  it('do not exist unless the sharing side allows them, and are not played if it asks all the same', async () => {
    const { source, felt } = setUp();
    const { port1, port2 } = openChannel();
    const records = [];
    port2.on('message', (message) => records.push(...(message.records ?? [])));
    shareGamepads(source, port1);
    const send = (message) => port2.postMessage({ gamepadNode: 2, to: 'sharer', session: 's', pad: 0, ...message });
    send({ type: 'hello' });
    send({ type: 'force', force: PULL });
    send({ type: 'trigger', side: 'right', effect: { type: 'resistance' } });
    await expect.poll(() => [records[0]?.forces, felt]).toEqual([[], ['right resistance']]);
  });

  it.for([
    ['the share is paused', ({ share }) => share.pause()],
    ['the sharing manager is paused', ({ source }) => source.pause()],
    ['the share is closed', ({ share }) => share.close()],
  ])('stop when %s, and do not start', async ([, stop]) => {
    const rig = await bridged(setUp());
    const { forces } = rig.manager.getHardware(0);
    void forces.play(PULL);
    await expect.poll(() => rig.felt).toEqual(['constant 1']);
    stop(rig);
    void forces.play(PULL);
    await sleep(50);
    expect(rig.felt).toEqual(['constant 1', 'constant off']);
  });

  it('stop when the link is lost', async () => {
    const { source, felt } = setUp();
    const server = await serveGamepads(source, { port: 0, forces: true });
    const manager = openManager({ driver: 'none' });
    const receiver = connectGamepads(server.url, { manager, token: server.token });
    onTestFinished(() => receiver.close());
    await expect.poll(() => manager.describe(0)).not.toBeNull();
    void manager.getHardware(0).forces.play(PULL);
    manager.getHardware(0).setTrigger('left', { type: 'vibration' });
    await expect.poll(() => felt.length).toBe(2);
    await server.close();
    expect(felt.slice(2)).toEqual(['constant off', 'left off']);
  });
});

describe('the formats', () => {
  async function record() {
    const { source, pad } = setUp();
    const file = join(scratchFolder(), 'all.jsonl');
    const recording = recordGamepads(source, file, { motion: true });
    for (const time of [4, 8]) pad.setMotion(sampleAt(time));
    pad.press('south');
    await recording.stop();
    return file;
  }

  it.for([
    ['a new recording', record, 'recorded-1'],
    ['the frozen recording of version 3', () => 'test/fixtures/recording-v3.jsonl', 'abc'],
  ])('%s plays with all of it', async ([, getFile, deviceId]) => {
    const manager = openManager({ driver: 'none' });
    let seen;
    manager.on('gamepadconnected', () => manager.getHardware(0)?.motion.start());
    manager.on('buttondown', () => (seen = [manager.describe(0), manager.getHardware(0).motion.readAll().slice(-2)]));
    await replayGamepads(await getFile(), { manager });
    expect(seen).toMatchObject([{ ...DESCRIBED, deviceId }, [4, 8].map(sampleAt)]);
  });
});

it.for([
  [({ forces }) => forces.play({ ...PULL, duration: Infinity }), /force\.duration must be a number from 1 to 30000/],
  [({ forces }) => forces.play({ type: 'constant', strength: 1 }), /force\.duration/],
  [({ forces }) => forces.play({ ...PULL, strength: NaN }), /force\.strength must be a finite number/],
  [({ forces }) => forces.play({ ...PULL, type: 'damper' }), /force\.type must be one of constant, spring/],
  [({ forces }) => forces.play({ ...PULL, center: 0 }), /unknown option "center"/],
  [({ forces }) => forces.stop('all'), /forces\.stop: type/],
  [({ setTrigger }) => setTrigger('top', { type: 'off' }), /setTrigger: side/],
  [({ setTrigger }) => setTrigger('left', { type: 'weapon', start: 0.9 }), /effect\.end must be more than start/],
  [() => openManager({ silenceLimit: 0 }), /option silenceLimit/],
])('a bad argument is a TypeError that names it: %#', ([call, message]) => {
  const { source, felt } = setUp();
  expect(() => call(source.getHardware(0))).toThrow(
    expect.objectContaining({ name: 'TypeError', message: expect.stringMatching(message) }),
  );
  expect(felt).toEqual([]);
});
