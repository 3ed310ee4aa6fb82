import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../support/environment.js';
import { CLI, run } from '../support/processes.js';
import { earliestRuntimes } from '../support/tools.js';

describe.for(Object.entries(earliestRuntimes()))('%s', ([name, [command, ...flags]]) => {
  const runThere = (...args) => run(command, [...flags, ...args], { env: { DENO_DIR: scratchFolder() } });

  it("reads our virtual pad and SDL's, through a garbage collection", async () => {
    expect(await runThere('test/package/two-pads.cjs')).toMatchObject({
      stdout: 'direct true true\n',
      stderr: '',
      status: 0,
    });
  });

  it('runs doctor', async () => {
    const { stdout, stderr } = await runThere(CLI, 'doctor');
    expect({ stdout, stderr }).toEqual({
      stdout: expect.stringMatching(new RegExp(`System +${name} on[^]*Driver +direct`)),
      stderr: '',
    });
  });
});
