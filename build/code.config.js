import { PORTABLE, PUBLIC } from './entries.js';

const INTERNAL = {
  cli: 'src/node/cli/main.ts',
  'feedback-worker': 'src/node/linux/uinput/feedback-worker.ts',
  // The kernel tests make their devices with it.
  uinput: 'src/node/linux/uinput/device.ts',
};

const shared = { transform: { target: 'node20' }, external: ['commander', 'electron', 'react'] };

export default [
  // For Node. `import` and `require` both get this, so a program that uses both has one state.
  {
    ...shared,
    input: { ...PUBLIC, ...INTERNAL },
    platform: 'node',
    output: { dir: 'dist', format: 'cjs', entryFileNames: '[name].cjs', chunkFileNames: '[name]-[hash].cjs' },
  },
  // For bundlers that target Node, which cannot all turn a `require` into an `import`.
  { ...shared, input: PUBLIC, platform: 'node', output: { dir: 'dist/module' } },
  // For browsers, with or without a bundler.
  {
    ...shared,
    input: { ...PORTABLE, remote: 'src/entries/remote-browser.ts', react: 'src/entries/react-browser.ts' },
    platform: 'browser',
    output: { dir: 'dist/browser' },
  },
  // A sandboxed preload must be one file.
  { ...shared, input: 'src/entries/electron-preload.ts', output: { file: 'dist/electron-preload.cjs', format: 'cjs' } },
];
