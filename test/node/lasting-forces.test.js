// A spring or a damper with `duration: Infinity`.
import { connectGamepads, serveGamepads } from 'gamepad-node/remote';
import { createVirtualGamepad } from 'gamepad-node/virtual';
import { expect, it, onTestFinished, vi } from 'vitest';
import { openManager } from '../support/managers.js';

const SPRING = { type: 'spring', strength: 0.5, duration: Infinity };

function plugWheel() {
  const [manager, felt] = [openManager({ driver: 'none' }), []];
  const wheel = createVirtualGamepad({ manager, forces: ['spring', 'damper', 'constant'] });
  wheel.on('force', (_, force) => felt.push(force?.duration ?? 'stop'));
  return { manager, wheel, felt, forces: manager.getHardware(0).forces };
}

it.for(['pause', 'close'])('has no timer, and ends on %s', async (end) => {
  const { manager, felt, forces } = plugWheel();
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const playing = [forces.play(SPRING), forces.play({ ...SPRING, type: 'damper' })];
  expect(vi.getTimerCount()).toBe(0);
  manager[end]();
  expect([await Promise.all(playing), felt]).toEqual([
    ['preempted', 'preempted'],
    [Infinity, Infinity, 'stop', 'stop'],
  ]);
});

it('is refused for a force that pulls by itself', () => {
  expect(() => plugWheel().forces.play({ ...SPRING, type: 'constant' })).toThrow(/duration/);
});

it('goes over a WebSocket, and ends with the link', async () => {
  const { manager, felt } = plugWheel();
  const [server, far] = [await serveGamepads(manager, { port: 0, forces: true }), openManager({ driver: 'none' })];
  const client = connectGamepads(server.url, { manager: far, token: server.token });
  onTestFinished(() => client.close());
  await expect.poll(() => far.getHardware(0)).toBeTruthy();
  const playing = far.getHardware(0).forces.play(SPRING);
  await expect.poll(() => felt).toEqual([Infinity]);
  await server.close();
  expect([await playing, felt]).toEqual(['preempted', [Infinity, 'stop']]);
});
