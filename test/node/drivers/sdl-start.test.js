import { afterEach, describe, expect, it, vi } from 'vitest';
import { setHints } from '../../../src/node/drivers/sdl/hints.ts';
import { loadSdl, Subsystem } from '../../../src/node/drivers/sdl/library.ts';
import { startControllers } from '../../../src/node/drivers/sdl/start.ts';
import { libraryPath } from '../../support/sdl-pads.js';

const EVENTS = 0x4000;

describe.skipIf(process.platform !== 'linux')("starting SDL's controllers", () => {
  const sdl = loadSdl(libraryPath());
  setHints(sdl);
  const isRunning = () => sdl.WasInit(Subsystem.GAMECONTROLLER) !== 0;

  afterEach(() => {
    sdl.QuitSubSystem(Subsystem.GAMECONTROLLER);
    expect(sdl.WasInit(0)).toBe(0);
  });

  function start(changes) {
    const [meanwhile, InitSubSystem] = [vi.fn(), vi.fn(sdl.InitSubSystem)];
    startControllers({ ...sdl, InitSubSystem, ...changes }, meanwhile);
    return { overlapped: meanwhile.mock.calls.length, startedHere: InitSubSystem.mock.calls.length, runs: isRunning() };
  }

  it('is left to another thread, while this one does other work', () => {
    expect(start()).toEqual({ overlapped: 1, startedHere: 0, runs: true });
  });

  it('stays on this thread once the program has started a part of SDL', () => {
    sdl.InitSubSystem(EVENTS);
    expect(start()).toEqual({ overlapped: 0, startedHere: 1, runs: true });
    sdl.QuitSubSystem(EVENTS);
  });

  it('stays on this thread if there is no other to be had', () => {
    expect(start({ CreateThread: () => null })).toEqual({ overlapped: 0, startedHere: 1, runs: true });
  });

  it("gives SDL's cause for a failure, which the other thread keeps to itself", () => {
    const fail = sdl.library.func('int SDL_JoystickDetachVirtual(int)');
    const library = { symbol: () => sdl.library.symbol('SDL_JoystickDetachVirtual') };
    expect(() => start({ library, InitSubSystem: fail })).toThrow(/^SDL's joysticks did not start \(.*joystick/i);
  });

  it('is waited for when the other work throws', () => {
    expect(() => startControllers(sdl, () => JSON.parse(''))).toThrow(SyntaxError);
    expect(isRunning()).toBe(true);
  });
});
