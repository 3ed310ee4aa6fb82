import { installNavigatorShim, uninstallNavigatorShim } from 'gamepad-node';
import { createVirtualGamepad } from 'gamepad-node/virtual';
import { JSDOM } from 'jsdom';
import { afterEach, beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import { nextTurn } from '../../support/managers.js';

beforeEach(() => vi.stubGlobal('window', new JSDOM().window));
afterEach(() => {
  uninstallNavigatorShim();
  vi.unstubAllGlobals();
});

function installWithPads(count = 1) {
  const pads = Array.from({ length: count }, () => createVirtualGamepad());
  onTestFinished(() => pads.forEach((pad) => pad.disconnect()));
  installNavigatorShim({ driver: 'none' });
  return pads;
}

/** Returns the indices of the pads that the listener hears of. */
function listen(options) {
  const heard = [];
  window.addEventListener(
    'gamepadconnected',
    ({ gamepad, target }) => heard.push(target === window && gamepad.index),
    options,
  );
  return heard;
}

it('announces the pads from the start once to a listener from before the shim, and once to a late one', async () => {
  const early = listen();
  const { addEventListener } = window;
  installWithPads(2);
  await nextTurn();
  const [late, lateOnce] = [listen(), listen({ once: true })];
  expect(late).toEqual([]);
  await nextTurn();
  const later = listen();
  await nextTurn();
  expect({ early, late, lateOnce, later }).toEqual({ early: [0, 1], late: [0, 1], lateOnce: [0], later: [] });
  expect(window.addEventListener).toBe(addEventListener);
});

it('announces them once to a listener that is added right after the shim', async () => {
  installWithPads();
  const heard = listen();
  await nextTurn();
  expect(heard).toEqual([0]);
});

it('keeps them past a listener that is removed again, and drops one that has gone', async () => {
  const [gone] = installWithPads(2);
  await nextTurn();
  const removed = vi.fn();
  window.addEventListener('gamepadconnected', removed);
  window.removeEventListener('gamepadconnected', removed);
  gone.disconnect();
  await nextTurn();
  const heard = [];
  window.ongamepadconnected = ({ gamepad }) => heard.push(gamepad.index);
  await nextTurn();
  expect({ heard, removed: removed.mock.calls }).toEqual({ heard: [1], removed: [] });
});
