// No Mac is at hand, so CoreFoundation is a stand-in that counts the passes of the run loop.
import { afterEach, expect, it, vi } from 'vitest';
import { systemLoop } from '../../../src/node/devices/sdl/system-loop.ts';

const calls = vi.hoisted(() => []);
vi.mock('../../../src/node/ffi/koffi.ts', () => ({
  openLibrary: () => ({ func: (name) => () => calls.push(name) }),
}));
afterEach(() => vi.unstubAllGlobals());

it.for([
  { kind: 'Node', versions: {}, isTurned: true },
  { kind: "Electron's main process", versions: { electron: '45' }, type: 'browser', isTurned: false },
  { kind: "Electron's utility process", versions: { electron: '45' }, type: 'utility', isTurned: true },
  { kind: 'Electron run as Node', versions: { electron: '45' }, isTurned: true },
])('on macOS, we turn the run loop of $kind: $isTurned', ({ versions, type, isTurned }) => {
  vi.stubGlobal('process', { ...process, platform: 'darwin', versions, type });
  calls.length = 0;
  systemLoop()?.();
  expect(calls.includes('CFRunLoopRunInMode')).toBe(isTurned);
});
