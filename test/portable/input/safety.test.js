import { PassThrough } from 'node:stream';
import { receiveGamepads, shareGamepads } from 'gamepad-node/bridge';
import { createInput } from 'gamepad-node/input';
import { createVirtualGamepad } from 'gamepad-node/virtual';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { setUpDesk } from '../../support/desk.js';
import { openManager } from '../../support/managers.js';
import { createPorts } from '../../support/ports.js';
import { seededRandom } from '../../support/random.js';

describe('a dead-man action', () => {
  it.for([
    ['a button', 'here', ['leftShoulder']],
    ['a chord', 'here', [{ chord: ['leftShoulder', 'south'] }]],
    ['a button', 'over the bridge', ['leftShoulder']],
  ])('on %s %s is held exactly from a fresh press to the next interruption', async ([, where, bindings]) => {
    const random = seededRandom(33);
    const source = openManager({ driver: 'none' });
    const manager = where === 'here' ? source : openManager({ driver: 'none' });
    const { ends, flush } = createPorts();
    let [pad, input, share, isDown] = [null, null, null, true];
    const set = (value) => ['south', 'leftShoulder'].forEach((name) => pad.setButton(name, Number((isDown = value))));
    const start = () => {
      input?.close();
      input = createInput({ actions: { drive: { bindings, deadMan: true } }, manager });
    };
    const link = () => {
      share?.close();
      share = shareGamepads(source, ends[0]);
    };
    // What happens during the interruption makes no difference.
    const interrupt = (begin, end) => async () => {
      begin();
      await flush();
      if (random(2)) set(!isDown);
      await flush();
      end();
    };
    const interruptions = [
      start,
      interrupt(
        () => input.pause(),
        () => input.resume(),
      ),
      interrupt(
        () => source.pause(),
        () => source.resume(),
      ),
      interrupt(
        () => manager.pause(),
        () => manager.resume(),
      ),
      ...(where === 'here'
        ? []
        : [
            link,
            interrupt(
              () => share.pause(),
              () => share.resume(),
            ),
          ]),
    ];
    pad = createVirtualGamepad({ manager: source });
    set(true);
    if (where !== 'here') (receiveGamepads(ends[1], { manager }), link());
    start();
    onTestFinished(() => input.close());

    let heldFrames = 0;
    for (let step = 0; step < 400; step++) {
      const interrupts = random(3) === 0;
      if (interrupts) await interruptions[random(interruptions.length)]();
      else set(!isDown);
      const isFresh = !interrupts && isDown;
      await flush();
      input.update();
      expect(input.held('drive', 0), `step ${step}`).toBe(isFresh);
      heldFrames += isFresh;
    }
    expect(heldFrames).toBeGreaterThan(50);
  });

  it('needs a release after a silence', async () => {
    const manager = openManager({ driver: 'none', silenceLimit: 20 }).on('warning', () => {});
    const pad = createVirtualGamepad({ manager, motion: true, continuous: true });
    const input = createInput({
      actions: { drive: { bindings: ['south'], deadMan: true }, plain: ['south'] },
      manager,
    });
    const look = () => (input.update(), { drive: input.held('drive'), plain: input.held('plain') });
    pad.press('south');
    await expect.poll(look).toMatchObject({ plain: true });
    pad.setSilent(true);
    await expect.poll(look).toEqual({ drive: false, plain: false });
    pad.setSilent(false);
    await expect.poll(look).toEqual({ drive: false, plain: true });
  });

  it.for([
    ['a chord', { chord: ['south', 'east'] }, (pad) => pad.press('east'), []],
    ['a pair', { pair: ['east', 'south'] }, (pad) => pad.release('east'), ['east']],
  ])('on %s does not count a part that was held from before', ([, binding, complete, alsoHeld]) => {
    const manager = openManager({ driver: 'none' });
    const pad = createVirtualGamepad({ manager });
    for (const name of ['south', ...alsoHeld]) pad.press(name);
    const input = createInput({ actions: { drive: { bindings: [binding], deadMan: true } }, manager });
    const isHeldAfter = (change) => (change(pad), input.update(), input.held('drive'));
    expect(isHeldAfter(complete)).toBe(false);
    expect(isHeldAfter(() => (pad.release('south'), pad.press('south')))).toBe(true);
  });

  it("is not held by a plain terminal's key, which may be auto-repeat, and is by one that reports releases", () => {
    const keyboard = new PassThrough();
    const bindings = [{ key: 'Space' }];
    const actions = { drive: { bindings, deadMan: true }, plain: bindings };
    const input = createInput({ actions, manager: openManager({ driver: 'none' }), keyboard });
    onTestFinished(() => input.close());
    const type = (text) => (keyboard.emit('data', text), input.update(), [input.held('drive'), input.held('plain')]);
    const [KITTY, PRESS, REPEAT, RELEASE] = ['?15u', '32u', '32;1:2u', '32;1:3u'].map((it) => `\x1b[${it}`);
    for (const text of [' ', ' ', ' ', KITTY + REPEAT]) expect(type(text)).toEqual([false, true]);
    expect(type(RELEASE + PRESS)).toEqual([true, true]);
  });

  it('is not held by a pad that connects with the button down', () => {
    const manager = openManager({ driver: 'none' });
    const pads = [0, 1].map(() => createVirtualGamepad({ manager }));
    const input = createInput({
      actions: { drive: { bindings: ['south'], deadMan: true }, plain: ['south'] },
      manager,
    });
    const combined = manager.combine([0, 1]);
    pads[0].press('south');
    combined.split();
    input.update();
    expect({ drive: input.held('drive'), plain: input.held('plain') }).toEqual({ drive: false, plain: true });
  });
});

it("a gyro's turn during a pause is dropped", () => {
  const { input, frame, plug } = setUpDesk({ aim: [{ gyro: 'aim' }] });
  const pad = plug({ motion: true });
  let timestamp = 0;
  const turn = () => {
    for (let count = 0; count < 20; count++)
      pad.setMotion({
        gyroscope: { x: 2, y: 2, z: 0 },
        accelerometer: { x: 0, y: 9.81, z: 0 },
        timestamp: (timestamp += 4),
      });
  };
  input.pause();
  turn();
  input.resume();
  expect(frame().vector('aim').magnitude).toBe(0);
  turn();
  expect(frame().vector('aim').magnitude).toBeGreaterThan(0);
});

it('a time that goes backwards fires no gesture', () => {
  const { input, plug } = setUpDesk({
    double: { bindings: ['south'], taps: 2 },
    long: { bindings: ['south'], hold: 500 },
  });
  const pad = plug();
  const fired = [];
  for (const [time, value] of [
    [9000, 1],
    [9010, 0],
    [100, 1],
    [50, 1],
    [60, 0],
  ]) {
    pad.setButton('south', value);
    input.update(time);
    fired.push(...['double', 'long'].filter((action) => input.justPressed(action)));
  }
  expect(fired).toEqual([]);
});

describe('frames', () => {
  it('keep to their beat, skip those that are late, and lose no press', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
    onTestFinished(() => vi.useRealTimers());
    const { input, plug } = setUpDesk({ jump: ['south'] });
    const [pad, seen, start] = [plug(), [], performance.now()];
    const loop = (async () => {
      for await (const { index, skipped, delta } of input.frames({ rate: 50 })) {
        seen.push({ index, skipped, delta, at: performance.now() - start, presses: input.pressCount('jump') });
        if (index === 1) for (const value of [1, 0, 1, 0]) pad.setButton('south', value);
        vi.advanceTimersByTime(index === 1 ? 65 : 3);
        if (index === 5) input.close();
      }
    })();
    await vi.runAllTimersAsync();
    await loop;
    expect(seen).toEqual([
      { index: 0, skipped: 0, delta: 0, at: 0, presses: 0 },
      { index: 1, skipped: 0, delta: 20, at: 20, presses: 0 },
      { index: 4, skipped: 2, delta: 60, at: 85, presses: 2 },
      { index: 5, skipped: 0, delta: 20, at: 100, presses: 0 },
    ]);
  });

  it.for(['an abort', "the manager's close"])('end at once on %s', async (way) => {
    const [manager, stop] = [openManager({ driver: 'none' }), new AbortController()];
    const frames = createInput({ actions: {}, manager }).frames({ rate: 0.01, signal: stop.signal });
    await frames.next();
    const next = frames.next();
    if (way === 'an abort') stop.abort();
    else manager.close();
    expect(await next).toEqual({ done: true, value: undefined });
  });
});
