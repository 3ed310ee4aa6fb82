// Through the API, because rolldown's command lists every file on the output that `npm pack --json` uses.
import { rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'rolldown';
import { PORTABLE, PUBLIC } from './entries.js';

/** The modules that the source loads with `require`, and the file that each becomes. */
const ON_DEMAND = {
  'src/node/drivers/sdl/index.ts': 'sdl-drivers',
  'src/node/drivers/evdev/native.ts': 'evdev-driver',
  'src/node/drivers/evdev/device/device.ts': 'evdev-device',
  'src/node/drivers/windows/native.ts': 'windows-driver',
};

/** Leaves such a call a real `require`, where a bundler would load the module with its caller. */
const keepOnDemand = {
  name: 'on-demand',
  resolveId(path, importer, { kind }) {
    const name =
      kind === 'require-call' &&
      Object.entries(ON_DEMAND).find(
        ([file]) => resolve(file) === resolve(importer, '..', path.replace(/js$/, 'ts')),
      )?.[1];
    return name ? { id: `./${name}.cjs`, external: true } : null;
  },
};

/** Folders that load together share a file, since each file costs start-up time. */
const CHUNKS = {
  core: /portable.(checks|vocabulary|listeners|web|core|globals)/,
  manager: /node.(system|database|manager|drivers.[\w-]+\.ts)/,
  evdev: /node.(linux|drivers.evdev).[\w-]+\.ts/,
};

const shared = { transform: { target: 'node20' }, external: ['commander', 'electron', 'react'] };

const oneFile = (input, name) => ({
  ...shared,
  input,
  platform: 'node',
  output: { file: `dist/${name}.cjs`, format: 'cjs' },
});

rmSync('dist', { recursive: true, force: true });
await build([
  // For Node. `import` and `require` both get this, so a program that uses both has one state.
  {
    ...shared,
    input: {
      ...PUBLIC,
      ...Object.fromEntries(Object.entries(ON_DEMAND).map(([path, name]) => [name, path])),
    },
    platform: 'node',
    plugins: [keepOnDemand],
    output: {
      dir: 'dist',
      format: 'cjs',
      comments: false,
      entryFileNames: '[name].cjs',
      chunkFileNames: '[name]-[hash].cjs',
      codeSplitting: { groups: Object.entries(CHUNKS).map(([name, test]) => ({ name, test })) },
    },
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
  oneFile('src/node/cli/main.ts', 'cli'),
  oneFile('src/entries/electron-preload.ts', 'electron-preload'),
  oneFile('src/node/linux/uinput/feedback-worker.ts', 'feedback-worker'),
  // The kernel tests make their devices with this.
  oneFile('src/node/linux/uinput/device.ts', 'uinput'),
]);
