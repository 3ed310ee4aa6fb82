// With no option given, a control that nobody vouches for goes to rest.
import { fork } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { receiveGamepads, shareGamepads } from 'gamepad-node/bridge';
import { createVirtualGamepad } from 'gamepad-node/virtual';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { activeControls, collectWarnings, logEvents, openManager } from '../support/managers.js';
import { createPorts } from '../support/ports.js';

const block = (time) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, time);

function useFakeClock() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'performance'] });
  onTestFinished(() => vi.useRealTimers());
}

describe('a pad that reports without pause', () => {
  it.for([
    ['by default', undefined, {}, ['PAD_SILENT']],
    ['never, with Infinity', Infinity, { south: 1 }, []],
  ])('reads neutral after 500 ms of silence %s', async ([, silenceLimit, active, codes]) => {
    useFakeClock();
    const manager = openManager({ driver: 'none', silenceLimit });
    const [pad, warnings] = [createVirtualGamepad({ manager, continuous: true }), collectWarnings(manager)];
    pad.press('south');
    await vi.advanceTimersByTimeAsync(2000);
    pad.setSilent(true);
    await vi.advanceTimersByTimeAsync(450);
    expect(activeControls(manager)).toEqual({ south: 1 });
    await vi.advanceTimersByTimeAsync(50);
    expect([activeControls(manager), warnings.map(({ code }) => code)]).toEqual([active, codes]);
  });

  it('has no timer while it is at rest, and never needs its sensors', () => {
    useFakeClock();
    const manager = openManager({ driver: 'none' });
    const pad = createVirtualGamepad({ manager, continuous: true });
    const timersAt = (x) => (pad.setAxis('leftX', x), vi.getTimerCount());
    expect([0.03, 0.5, 0].map(timersAt)).toEqual([0, 1, 0]);
    expect(pad.device.hardware.motion.isRunning).toBe(false);
  });
});

describe('a sharer', () => {
  const SHARER = new URL('./hanging-sharer.js', import.meta.url);

  it.for([
    ['fork()', () => fork(SHARER, { execArgv: [] })],
    ['a worker', () => new Worker(SHARER, { execArgv: [] })],
  ])('that hangs behind %s has its controls at rest, and back with no new press', async ([, start]) => {
    const [sharer, manager] = [start(), openManager({ driver: 'none' })];
    onTestFinished(() => (sharer.kill ?? sharer.terminate).call(sharer));
    receiveGamepads(sharer, { manager });
    const log = logEvents(manager, ['buttondown', 'buttonup']);
    await expect.poll(() => log).toEqual(['buttondown 0 south']);
    (sharer.send ?? sharer.postMessage).call(sharer, { hangFor: 1500 });
    await expect.poll(() => activeControls(manager)).toEqual({});
    await expect.poll(() => activeControls(manager)).toEqual({ south: 1 });
    expect(log).toEqual(['buttondown 0 south', 'buttonup 0 south']);
  });

  it("is not taken for hung after the receiver's own loop was blocked", async () => {
    const [sharer, manager] = [fork(SHARER, { execArgv: [] }), openManager({ driver: 'none' })];
    onTestFinished(() => sharer.kill());
    receiveGamepads(sharer, { manager });
    const log = logEvents(manager, ['buttondown', 'buttonup']);
    await expect.poll(() => log).toEqual(['buttondown 0 south']);
    block(1000);
    expect(activeControls(manager)).toEqual({ south: 1 });
    await sleep(200);
    expect(log).toEqual(['buttondown 0 south']);
  });

  it('is given less than a second, and neither side has a timer while all is at rest', async () => {
    useFakeClock();
    const [source, manager] = [0, 1].map(() => openManager({ driver: 'none' }));
    const [pad, { ends, flush }] = [createVirtualGamepad({ manager: source }), createPorts()];
    shareGamepads(source, ends[0]);
    receiveGamepads(ends[1], { manager });
    await flush();
    const idleTimers = vi.getTimerCount();
    pad.press('south');
    for (let beat = 0; beat < 20; beat++) await Promise.all([vi.advanceTimersByTime(100), flush()]);
    expect(activeControls(manager)).toEqual({ south: 1 });
    vi.advanceTimersByTime(700);
    expect(activeControls(manager)).toEqual({});
    pad.release('south');
    await flush();
    expect(vi.getTimerCount()).toBe(idleTimers);
  });
});
