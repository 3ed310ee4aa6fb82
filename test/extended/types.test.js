import { expect, it } from 'vitest';
import { writeSamples } from '../docs/samples.js';
import { typeErrors } from '../support/type-check.js';

// Electron brings the types of a Node that has a `navigator` of its own.
it.for([
  ['Node 20', {}],
  ['Node 20 and the DOM', { lib: 'es2023,dom' }],
  ['a newer Node', { typesOf: 'node_modules/electron' }],
  ['a newer Node and the DOM', { lib: 'es2023,dom', typesOf: 'node_modules/electron' }],
])('the types work beside those of %s', { timeout: 120_000 }, async ([, options]) => {
  expect(await typeErrors(['test/fixtures/types.ts'], options)).toBe('');
});

it("the Electron helpers and example fit Electron's declarations", { timeout: 120_000 }, async () => {
  // Electron brings its own version of Node's types, which clashes with ours.
  const options = { lib: 'es2023,dom', flags: ['--skipLibCheck'] };
  expect(
    await typeErrors(
      ['test/fixtures/electron-types.ts', 'docs/examples/electron/main.js', 'docs/examples/electron/preload.js'],
      options,
    ),
  ).toBe('');
});

it("a manager's pads pass for the DOM's", { timeout: 120_000 }, async () => {
  expect(await typeErrors(['test/fixtures/dom-types.ts'], { lib: 'es2023,dom' })).toBe('');
});

it('every sample of the manual and the examples type-check', { timeout: 120_000 }, async () => {
  const samples = writeSamples('typed-samples').map(({ path }) => path);
  expect(samples.length).toBeGreaterThan(10);
  expect(await typeErrors([...samples, 'docs/examples/crates.js', 'docs/examples/robot.js'])).toBe('');
});
