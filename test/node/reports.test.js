// A report counts whole, and an axis has a rest, wherever a pad's input goes.
import { once } from 'node:events';
import { join } from 'node:path';
import { MessageChannel } from 'node:worker_threads';
import { receiveGamepads, shareGamepads } from 'gamepad-node/bridge';
import { createInput } from 'gamepad-node/input';
import { connectGamepads, serveGamepads } from 'gamepad-node/remote';
import { recordGamepads, replayGamepads } from 'gamepad-node/virtual';
import { afterEach, describe, expect, it, onTestFinished } from 'vitest';
import { scratchFolder } from '../support/environment.js';
import { nextTurn, openManager } from '../support/managers.js';
import { attachPad, detachAll, RAW } from '../support/sdl-pads.js';

afterEach(detachAll);

function openChannel() {
  const channel = new MessageChannel();
  onTestFinished(() => channel.port1.close());
  return channel;
}

/** Neither 0.1 alone nor the dead zone's edge is a press, so half of the second report would be a release. */
function swing(pad, manager) {
  for (const [x, y] of [
    [0.7, 0],
    [0.1, 0.7],
  ]) {
    pad.axis(RAW.leftX, Math.round(x * 32767));
    pad.axis(RAW.leftY, Math.round(y * 32767));
    manager.getGamepads();
  }
  pad.tap(RAW.south);
  pad.tap(RAW.south);
  manager.getGamepads();
}

/** Counts up to the second tap of `swing`, which is its last input. */
function countSwing(manager) {
  const input = createInput({ manager, actions: { move: [{ stick: 'left' }], jump: ['south'] } });
  return new Promise((resolve) => {
    let taps = 0;
    manager.on('buttonup', () => {
      if (++taps !== 2) return;
      input.update();
      resolve({ moves: input.pressCount('move'), jumps: input.pressCount('jump') });
    });
  });
}

const WHOLE = { moves: 1, jumps: 2 };

describe('a stick that swings from right to down in one report is never released', () => {
  it('in a recording', async () => {
    const [pad, source, sink] = [attachPad(), openManager(), openManager({ driver: 'none' })];
    const file = join(scratchFolder(), 'swing.jsonl');
    const recording = recordGamepads(source, file);
    swing(pad, source);
    await recording.stop();
    const counted = countSwing(sink);
    await replayGamepads(file, { manager: sink });
    expect(await counted).toEqual(WHOLE);
  });

  it('over the bridge', async () => {
    const [pad, source, sink] = [attachPad(), openManager(), openManager({ driver: 'none' })];
    const { port1, port2 } = openChannel();
    shareGamepads(source, port1);
    receiveGamepads(port2, { manager: sink });
    const counted = countSwing(sink);
    await once(sink, 'gamepadconnected');
    swing(pad, source);
    expect(await counted).toEqual(WHOLE);
  });

  it('in the frozen recording of version 4', async () => {
    const sink = openManager({ driver: 'none' });
    const counted = countSwing(sink);
    await replayGamepads('test/fixtures/recording-v4.jsonl', { manager: sink });
    expect(await counted).toEqual(WHOLE);
  });
});

describe.for([
  ['-1', -32768, -1],
  ['1', 32767, 1],
])('a pedal that rests at %s reads as released', ([, raw, rest]) => {
  const PEDAL = 6;

  /** The pedal is half way down. */
  async function connect() {
    const pad = attachPad({ axes: 7, productId: 7, held: { [PEDAL]: raw } });
    const manager = openManager();
    pad.axis(PEDAL, 0);
    expect(pedalOf(manager)).toBe(0);
    await nextTurn();
    return { pad, manager };
  }

  const pedalOf = (manager) => manager.getGamepads()[0]?.axes[4];

  it('while its manager is paused', async () => {
    const { manager } = await connect();
    manager.pause();
    const paused = pedalOf(manager);
    manager.resume();
    expect({ paused, resumed: pedalOf(manager) }).toEqual({ paused: rest, resumed: 0 });
  });

  it('once it is unplugged', async () => {
    const { pad, manager } = await connect();
    const gone = once(manager, 'gamepaddisconnected');
    pad.detach();
    expect((await gone)[0].gamepad.axes[4]).toBe(rest);
  });

  it('while its share is paused, and when its link is lost', async () => {
    const { manager } = await connect();
    const sink = openManager({ driver: 'none' });
    const { port1, port2 } = openChannel();
    const share = shareGamepads(manager, port1);
    receiveGamepads(port2, { manager: sink });
    await expect.poll(() => pedalOf(sink)).toBe(0);
    share.pause();
    await expect.poll(() => pedalOf(sink)).toBe(rest);

    const server = await serveGamepads(manager, { port: 0 });
    const far = openManager({ driver: 'none' });
    const receiver = connectGamepads(server.url, { manager: far, token: server.token });
    onTestFinished(() => receiver.close());
    await expect.poll(() => pedalOf(far)).toBe(0);
    const moved = once(far, 'axismove');
    await server.close();
    expect((await moved)[0].value).toBe(rest);
  });
});
