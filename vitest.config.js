import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { hasKmamal } from './test/support/environment.js';

/** A test skips where its driver, corpus or browser is missing. CI provides them all, so there a skip is a failure. */
const forbidSkips = {
  onTestRunEnd(modules) {
    const skipped = modules.flatMap((module) => [...module.children.allTests('skipped')]);
    for (const test of skipped) console.error(`Skipped in CI: ${test.fullName}`);
    if (skipped.length > 0) process.exitCode = 1;
  },
};

const FOLDERS_WITH_A_MODE = ['extended', 'package', 'kernel', 'wine', 'electron', 'lint'];

const onKmamal = {
  name: 'kmamal',
  include: ['test/node/devices/{contract,process,faults}.test.js', 'test/extended/soak.test.js'],
  env: { TEST_SDL_DRIVER: 'kmamal' },
};

export default defineConfig(({ mode }) => {
  // Node parses these at each start, which can triple it. The quick tests start many programs, and use no network.
  if (mode === 'test') delete process.env.NODE_EXTRA_CA_CERTS;
  const include = [`test/${FOLDERS_WITH_A_MODE.includes(mode) ? mode : '{portable,node,docs}'}/**/*.test.js`];
  const parts = [{ name: mode, include }, ...(mode === 'extended' && (hasKmamal || process.env.CI) ? [onKmamal] : [])];
  const common = {
    setupFiles: ['test/support/isolate.js'],
    // SDL is one per process, so each file gets its own.
    pool: 'forks',
    testTimeout: 30_000,
    hookTimeout: 30_000,
    expect: { requireAssertions: true, poll: { timeout: 10_000, interval: 10 } },
    server: { deps: { external: [/\/dist\//] } },
  };
  return {
    test: {
      projects: parts.map((part) => ({ test: { ...common, ...part } })),
      // Most tests wait more than they compute. Those under Wine share its pads, and the other suites time real programs.
      maxWorkers: { test: availableParallelism() + 2, extended: 2 }[mode] ?? 1,
      reporters: process.env.CI ? ['default', forbidSkips] : ['default'],
    },
  };
});
