// Extra controls, lights and motion: on the bridge, in recordings, and beside the first release's protocol.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { receiveGamepads, shareGamepads } from 'gamepad-node/bridge';
import { connectGamepads, serveGamepads } from 'gamepad-node/remote';
import { createVirtualGamepad, recordGamepads, replayGamepads } from 'gamepad-node/virtual';
import { describe, expect, it, onTestFinished } from 'vitest';
import { scratchFolder } from '../../support/environment.js';
import { collectWarnings, logEvents, openManager } from '../../support/managers.js';
import { parseLines, runProgram } from '../../support/processes.js';

const WHEEL = { kind: 'wheel', extraAxes: ['extraAxis1'], extraButtons: ['extra1'], led: true, motion: true };
const TURNING = { gyroscope: { x: 1, y: 2, z: 3 }, accelerometer: null };

function setUp(options = WHEEL) {
  const [source, sink] = [0, 1].map(() => openManager({ driver: 'none' }));
  return { source, sink, pad: createVirtualGamepad({ manager: source, ...options }) };
}

function openChannel() {
  const channel = new MessageChannel();
  onTestFinished(() => channel.port1.close());
  return channel;
}

const LINKS = {
  'a port'(source, manager) {
    const { port1, port2 } = openChannel();
    shareGamepads(source, port1);
    return receiveGamepads(port2, { manager });
  },
  async 'the network'(source, manager) {
    const server = await serveGamepads(source, { port: 0 });
    return connectGamepads(server.url, { manager, token: server.token });
  },
};

describe.for(Object.entries(LINKS))('over %s', ([, link]) => {
  async function connect() {
    const rig = setUp();
    const receiver = await link(rig.source, rig.sink);
    onTestFinished(() => receiver.close());
    await expect
      .poll(() => rig.sink.describe(0))
      .toMatchObject({ kind: 'wheel', capabilities: { led: true, player: true, motion: true } });
    return { ...rig, receiver };
  }

  it('extra controls and lights cross', async () => {
    const { pad, sink, receiver } = await connect();
    const log = logEvents(sink, ['axismove', 'buttondown']);
    const lights = [];
    pad.on('led', (color) => lights.push(color)).on('player', (player) => lights.push(player));
    pad.setAxis('extraAxis1', -1);
    pad.press('extra1');
    receiver.getHardware(0).setLed(1, 2, 3);
    receiver.getHardware(0).setPlayer(null);
    await expect
      .poll(() => [log, lights])
      .toEqual([
        ['axismove 0 extraAxis1 -1', 'buttondown 0 extra1'],
        [{ red: 1, green: 2, blue: 3 }, null],
      ]);
  });

  it('motion flows only while the receiver has started it', async () => {
    const { pad, sink, receiver } = await connect();
    const sensors = pad.device.hardware.motion;
    const { motion } = sink.getHardware(0);
    pad.setMotion(TURNING);
    await sleep(50);
    expect([sensors.isRunning, motion.read()]).toEqual([false, null]);
    motion.start();
    await expect.poll(() => motion.read()).toMatchObject(TURNING);
    for (const [step, isRunning] of [
      [() => motion.stop(), false],
      [() => motion.start(), true],
      [() => receiver.close(), false],
    ]) {
      step();
      await expect.poll(() => sensors.isRunning).toBe(isRunning);
    }
  });

  it('a burst of effects keeps the link, and the last one plays', async () => {
    const { pad, sink, receiver } = await connect();
    const [drops, levels] = [[], []];
    receiver.on('linkdown', ({ reason }) => drops.push(reason));
    pad.on('rumble', ({ weakMagnitude }) => levels.push(weakMagnitude));
    const { vibrationActuator } = sink.getGamepads()[0];
    const results = await Promise.all(
      Array.from({ length: 1500 }, (_, at) =>
        vibrationActuator.playEffect('dual-rumble', { duration: 500, weakMagnitude: (at + 1) / 1500 }),
      ),
    );
    expect([results.pop(), new Set(results), levels.slice(-2), drops]).toEqual([
      'complete',
      new Set(['preempted']),
      [1, 0],
      [],
    ]);
  });
});

describe('a refusal that retrying cannot cure', () => {
  it('gives one warning to the manager', async () => {
    const { source, sink } = setUp();
    const warnings = collectWarnings(sink);
    const receiver = connectGamepads((await serveGamepads(source, { port: 0 })).url, {
      manager: sink,
      token: 'not the token',
    });
    await sleep(800);
    receiver.close();
    expect(warnings).toEqual([
      { code: 'LINK_REFUSED', message: expect.stringContaining('the server refused the token') },
    ]);
  });

  it('or else to the process, without the token', async () => {
    const { url } = await serveGamepads(setUp().source, { port: 0 });
    const { stderr } = await runProgram(
      `const receiver = (await import('gamepad-node/remote')).connectGamepads('${url}?token=sesame'); await sleep(1500); receiver.close();`,
    );
    expect([stderr.match(/refused the token/g), stderr.includes('sesame')]).toEqual([['refused the token'], false]);
  });
});

// The frozen sample is a whole conversation between two peers of version 0.1.0.
describe('a peer of another version is refused at once', () => {
  const conversation = parseLines(readFileSync('test/fixtures/bridge-v1.jsonl', 'utf8'));
  const UPGRADE = expect.stringContaining('upgrade both');

  it('by a sharer, which warns and tells it', async () => {
    const { source } = setUp();
    const { port1, port2 } = openChannel();
    const [heard, warnings] = [[], collectWarnings(source)];
    port2.on('message', ({ gamepadNode, type }) => heard.push([gamepadNode, type]));
    shareGamepads(source, port1);
    for (const message of conversation) if (message.to === 'sharer') port2.postMessage(message);
    await expect.poll(() => heard.join(' ')).toBe('2,offer 2,bye 2,bye');
    expect(warnings).toEqual([{ code: 'LINK_REFUSED', message: UPGRADE }]);
  });

  it('by a receiver, which warns once', async () => {
    const { sink } = setUp();
    const { port1, port2 } = openChannel();
    const warnings = collectWarnings(sink);
    receiveGamepads(port2, { manager: sink });
    for (const message of conversation) if (message.to === 'receiver') port1.postMessage(message);
    await expect.poll(() => warnings).toEqual([{ code: 'LINK_REFUSED', message: UPGRADE }]);
    expect(sink.getGamepads()).toEqual([]);
  });
});

describe('a recording', () => {
  async function replay(file) {
    const manager = openManager({ driver: 'none' });
    const log = logEvents(manager, ['axismove']);
    const samples = new Set();
    manager.on('gamepadconnected', () => manager.getHardware(0)?.motion?.start());
    const timer = setInterval(() => samples.add(manager.getHardware(0)?.motion?.read()?.gyroscope?.z), 5);
    await replayGamepads(file, { manager });
    clearInterval(timer);
    return [log[0], samples.has(3)];
  }

  it.for([true, false])('has extra axes, and motion if that is %s', async (motion) => {
    const { source, pad } = setUp();
    const file = join(scratchFolder(), 'wheel.jsonl');
    const recording = recordGamepads(source, file, { motion });
    pad.setAxis('extraAxis1', 1);
    pad.setMotion(TURNING);
    await sleep(300);
    await recording.stop();
    expect(await replay(file)).toEqual(['axismove 0 extraAxis1 1', motion]);
  });

  it('of format version 2 opens', async () => {
    expect(await replay('test/fixtures/recording-v2.jsonl')).toEqual(['axismove 0 extraAxis1 1', true]);
  });
});
