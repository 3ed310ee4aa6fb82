import { defineConfig } from 'vitest/config';

/** A test skips where its driver, corpus or browser is missing. CI provides them all, so there a skip is a failure. */
const forbidSkips = {
  onTestRunEnd(modules) {
    const skipped = modules.flatMap((module) => [...module.children.allTests('skipped')]);
    for (const test of skipped) console.error(`Skipped in CI: ${test.fullName}`);
    if (skipped.length > 0) process.exitCode = 1;
  },
};

const SLOW = ['package', 'kernel', 'wine'];

export default defineConfig(({ mode }) => ({
  test: {
    // The slow suites have commands of their own, each with its folder's name as the mode.
    include: [SLOW.includes(mode) ? `test/${mode}/**/*.test.js` : 'test/{portable,node,docs}/**/*.test.js'],
    setupFiles: ['test/support/isolate.js'],
    // SDL is one per process, so each file gets its own.
    pool: 'forks',
    // They share one Wine, and its pads.
    fileParallelism: mode !== 'wine',
    testTimeout: 30_000,
    hookTimeout: 30_000,
    expect: { requireAssertions: true, poll: { timeout: 10_000, interval: 10 } },
    server: { deps: { external: [/\/dist\//] } },
    reporters: process.env.CI ? ['default', forbidSkips] : ['default'],
  },
}));
