import { describe, expect, it } from 'vitest';
import { SDL_DRIVER as driver } from '../support/environment.js';
import { run } from '../support/processes.js';

describe(`a soak on the ${driver} driver`, () => {
  it('matches its model through 10,000 plugs and unplugs, and nothing grows', { timeout: 180_000 }, async () => {
    // V8's optimising compilers and background threads take native memory of their own.
    const flags = ['--expose-gc', '--no-opt', '--no-maglev', '--single-threaded'];
    const result = await run(process.execPath, [...flags, 'test/extended/soak.js', driver], { timeout: 170_000 });
    expect(result).toMatchObject({ stderr: '', status: 0 });
    const { plugs, mostPads, effects, unsettled, early, late } = JSON.parse(result.stdout);
    expect({ plugs, mostPads, unsettled }).toEqual({ plugs: 10_000, mostPads: 16, unsettled: 0 });
    expect(effects).toBeGreaterThan(1000);
    expect(late).toMatchObject({
      descriptors: early.descriptors,
      handles: early.handles,
      listeners: early.listeners,
    });
    expect(late.heap - early.heap).toBeLessThan(400_000);
    expect(late.native - early.native).toBeLessThan(400_000);
  });
});
