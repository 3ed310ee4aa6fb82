// The part of the contract that needs no test runner and no particular pad, so that it also runs under Wine and on recorded pads.
//
// A bench has `open(options)`, which gives a manager, and `plug()`, which resolves with a pad. A pad has `south(isDown)`,
// `stick(x, y)`, `unplug()` and, if it has motors, `isRumbling()`. Each may be asynchronous. The bench cleans up after a case.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { createInput } from 'gamepad-node/input';

const PATIENCE = 30_000;
const LONG = { duration: 20_000, strongMagnitude: 1 };

/** Long enough for the slowest bench to send a report. */
const HOLD = 300;

async function until(read, expected) {
  const deadline = performance.now() + PATIENCE;
  while (!isDeepStrictEqual(await read(), expected) && performance.now() < deadline) await sleep(10);
  assert.deepEqual(await read(), expected);
}

function stateOf(manager) {
  const [pad] = manager.getGamepads();
  const [x, y] = pad?.axes.map((value) => Math.round(value * 10) / 10 + 0) ?? [];
  return pad ? { south: pad.buttons[0].pressed, x, y } : null;
}

const AT_REST = { south: false, x: 0, y: 0 };

async function connect({ open, plug }) {
  const pad = await plug();
  const manager = open();
  await until(() => stateOf(manager) !== null, true);
  await pad.rest?.();
  await until(() => stateOf(manager), AT_REST);
  return { manager, pad, actuator: manager.getGamepads()[0].vibrationActuator };
}

export const BACKEND_CONTRACT = {
  async 'lists a pad that is there from the start, in the first call'({ open, plug }) {
    const pad = await plug();
    const listed = open()
      .getGamepads()
      .map(({ mapping, vibrationActuator }) => ({ mapping, hasMotors: vibrationActuator !== null }));
    assert.deepEqual(listed, [{ mapping: 'standard', hasMotors: 'isRumbling' in pad }]);
  },

  async 'tells a listener of a new pad and of its press, with no poll'({ open, plug }) {
    const manager = open();
    const connected = once(manager, 'gamepadconnected');
    const pad = await plug();
    await connected;
    const pressed = new Promise((resolve) => manager.on('buttondown', ({ name }) => name === 'south' && resolve()));
    await pad.south(true);
    await pressed;
    assert.equal(stateOf(manager).south, true);
  },

  async 'counts a tap between two polls'(bench) {
    const { manager, pad } = await connect(bench);
    const input = createInput({ manager, actions: { jump: ['south'] } });
    input.update();
    for (const isDown of [true, false]) await sleep(HOLD, await pad.south(isDown));
    input.update();
    assert.equal(input.pressCount('jump'), 1);
  },

  async 'takes a report whole'(bench) {
    const { manager, pad } = await connect(bench);
    const input = createInput({ manager, actions: { move: [{ stick: 'left' }] } });
    for (const [x, y] of [
      [0.7, 0],
      [0.1, 0.7],
    ]) {
      await pad.stick(x, y);
      await until(() => stateOf(manager), { south: false, x, y });
    }
    input.update();
    assert.deepEqual([input.pressCount('move'), input.held('move')], [1, true]);
  },

  async 'releases what is held as a pad goes, and takes the pad again'(bench) {
    const { manager, pad } = await connect(bench);
    await pad.south(true);
    await until(() => stateOf(manager).south, true);
    const log = [];
    for (const type of ['buttonup', 'gamepaddisconnected']) manager.on(type, () => log.push(type));
    await pad.unplug();
    await until(() => ({ state: stateOf(manager), log }), { state: null, log: ['buttonup', 'gamepaddisconnected'] });
    await bench.plug();
    await until(() => manager.getGamepads().map((it) => it?.index), [0]);
  },

  async 'serves each of several managers what it asks for, and one after the others close'(bench) {
    const { manager, pad } = await connect(bench);
    const [second, picky] = [bench.open(), bench.open({ ignore: [/./] })];
    assert.deepEqual({ second: stateOf(second), picky: stateOf(picky) }, { second: AT_REST, picky: null });
    manager.close();
    await pad.south(true);
    await until(() => stateOf(second).south, true);
    second.close();
    // The host still runs, so this opens the pad anew.
    assert.notEqual(stateOf(bench.open()), null);
  },

  async 'stops the motors on a reset, on a pause and on a close'(bench) {
    const { manager, pad, actuator } = await connect(bench);
    if (!pad.isRumbling) return assert.equal(actuator, null);
    for (const stop of [() => actuator.reset(), () => manager.pause(), () => manager.close()]) {
      manager.resume();
      const effect = actuator.playEffect('dual-rumble', LONG);
      await until(() => pad.isRumbling(), true);
      await stop();
      assert.equal(await effect, 'preempted');
      await until(() => pad.isRumbling(), false);
    }
  },
};
