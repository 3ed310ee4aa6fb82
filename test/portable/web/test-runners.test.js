import { getManager, installNavigatorShim, uninstallNavigatorShim } from 'gamepad-node';
import { createVirtualGamepad } from 'gamepad-node/virtual';
import { afterEach, expect, it, onTestFinished, vi } from 'vitest';
import { setTimeout as sleep } from 'node:timers/promises';

afterEach(uninstallNavigatorShim);

function makePad() {
  const pad = createVirtualGamepad();
  onTestFinished(() => pad.disconnect());
  return pad;
}

function failureOf(check) {
  try {
    check();
  } catch (error) {
    return error;
  }
}

it('pads and buttons compare by their state, and show it', () => {
  installNavigatorShim({ driver: 'none' });
  const pad = makePad();
  const [before] = navigator.getGamepads();
  pad.press('south');
  const [after] = navigator.getGamepads();
  expect(after.buttons[0]).not.toEqual(after.buttons[1]);
  expect(after.buttons[2]).toEqual(after.buttons[1]);
  expect(after).not.toEqual(before);
  expect([Object.keys(after), JSON.parse(JSON.stringify(after))]).toMatchObject([
    [],
    {
      index: 0,
      axes: [0, 0, 0, 0],
      buttons: { 0: { pressed: true, value: 1 } },
      vibrationActuator: { effects: ['dual-rumble'] },
    },
  ]);
  expect(failureOf(() => expect(after.buttons[0]).toEqual(after.buttons[1])).message).toMatch(
    /pressed: true.* to deeply equal .*pressed: false/,
  );
  expect(failureOf(() => expect(after).toBeNull()).name).toBe('AssertionError');
});

it.for(['before', 'after'])('late listeners are told of a virtual pad that was made just %s the shim', async (when) => {
  if (when === 'before') makePad();
  installNavigatorShim({ driver: 'none' });
  if (when === 'after') makePad();
  await sleep(100);
  const heard = [];
  window.addEventListener('gamepadconnected', ({ gamepad }) => heard.push(`window ${gamepad.index}`));
  getManager().on('gamepadconnected', ({ gamepad }) => heard.push(`manager ${gamepad.index}`));
  await sleep(10);
  expect(heard).toEqual(['window 0', 'manager 0']);
});

it.for([[['setTimeout', 'clearTimeout', 'performance']], [['setTimeout', 'clearTimeout']]])(
  'frames follow a faked %j, and come back with real time',
  async ([toFake]) => {
    installNavigatorShim({ driver: 'none' });
    let frames = 0;
    const frame = () => (frames++, requestAnimationFrame(frame));
    requestAnimationFrame(() => {});
    vi.useFakeTimers({ toFake });
    onTestFinished(() => vi.useRealTimers());
    requestAnimationFrame(frame);
    vi.advanceTimersByTime(60_000);
    expect(frames / 3600).toBeCloseTo(1, 1);
    vi.useRealTimers();
    frames = 0;
    await expect.poll(() => frames).toBeGreaterThan(3);
  },
);
