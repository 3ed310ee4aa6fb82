import { readFile, writeFile } from 'node:fs/promises';
import { defineConfig, type Options } from 'tsup';

const entries = (...names: string[]): Record<string, string> =>
  Object.fromEntries(names.map((name) => [name, `src/entries/${name}.ts`]));

const PORTABLE = entries('input', 'motion', 'bridge', 'electron');
const WITH_EXPORTS = { ...PORTABLE, ...entries('index', 'virtual', 'remote', 'react') };
const PUBLIC = { ...WITH_EXPORTS, ...entries('auto') };

/** `npm pack --json` needs standard output to itself. */
const shared: Options = { target: 'node20', silent: true, removeNodeProtocol: false, noExternal: ['eventemitter3'] };

/**
 * The inlined CommonJS packages call `require`, which an ES module lacks, so those calls go through our own. A `require` made at
 * the head of every file would bring `node:module` into a sandboxed preload, which may not load it.
 */
const requireThroughUs: NonNullable<Options['esbuildPlugins']>[number] = {
  name: 'require-through-us',
  setup(build) {
    build.onResolve({ filter: /^[\w:-]+$/ }, ({ path, kind, importer }) =>
      kind === 'require-call' && importer.includes('node_modules') && path !== 'signal-exit'
        ? { path, namespace: 'required' }
        : undefined,
    );
    // write-file-atomic seeds a temporary file's name with its `__filename`, which an ES module lacks too.
    build.onLoad({ filter: /write-file-atomic/, namespace: 'file' }, async ({ path }) => ({
      contents: (await readFile(path, 'utf8')).replace('__filename', "'write-file-atomic'"),
    }));
    build.onLoad({ filter: /./, namespace: 'required' }, ({ path }) => ({
      contents: `module.exports = require('./src/node/system/load-module.ts').requireHere(${JSON.stringify(path)});`,
      resolveDir: '.',
    }));
  },
};

export default defineConfig([
  // For Node. `import` and `require` both get this, so a program that uses both has one state.
  {
    ...shared,
    entry: PUBLIC,
    format: 'cjs',
    splitting: true,
    treeshake: true,
    dts: !process.env.BUILD_WITHOUT_TYPES && {
      entry: { ...WITH_EXPORTS, ...entries('electron-preload') },
      compilerOptions: { stripInternal: true },
    },
    // It declares only the globals. As an entry it would also export what it shares with the others.
    onSuccess: () => writeFile('dist/auto.d.cts', "import './index.cjs';\n"),
  },
  // For Bun, and bundlers that target Node. All but koffi is inside.
  {
    ...shared,
    entry: PUBLIC,
    outDir: 'dist/module',
    format: 'esm',
    external: ['#embedded'],
    noExternal: ['eventemitter3', 'sax', 'ws'],
    esbuildPlugins: [requireThroughUs],
  },
  // For browsers, with or without a bundler.
  {
    ...shared,
    entry: { ...PORTABLE, remote: 'src/entries/remote-browser.ts', react: 'src/entries/react-browser.ts' },
    outDir: 'dist/browser',
    format: 'esm',
    platform: 'browser',
  },
  // Programs that are one file each. The kernel tests make their devices with the last.
  {
    ...shared,
    entry: {
      ...entries('electron-preload'),
      cli: 'src/node/cli/main.ts',
      'feedback-worker': 'src/node/devices/linux/uinput/feedback-worker.ts',
      uinput: 'src/node/devices/linux/uinput/device.ts',
    },
    format: 'cjs',
    external: ['electron'],
  },
]);
