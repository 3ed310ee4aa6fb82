import { writeFile } from 'node:fs/promises';
import { defineConfig, type Options } from 'tsup';

const entries = (...names: string[]): Record<string, string> =>
  Object.fromEntries(names.map((name) => [name, `src/entries/${name}.ts`]));

const PORTABLE = entries('input', 'motion', 'bridge', 'electron');
const WITH_EXPORTS = { ...PORTABLE, ...entries('index', 'virtual', 'remote', 'react') };
const PUBLIC = { ...WITH_EXPORTS, ...entries('auto') };

/** What a program may never need. The source loads each as `require('#name')`, which package.json leads to its file. */
const ON_DEMAND = {
  'on-demand/sdl': 'src/node/drivers/sdl/index.ts',
  'on-demand/evdev': 'src/node/drivers/evdev/native.ts',
  'on-demand/evdev-pad': 'src/node/drivers/evdev/device/index.ts',
  'on-demand/windows': 'src/node/drivers/windows/native.ts',
  'on-demand/hidraw': 'src/node/drivers/hid/linux.ts',
  'on-demand/node-hid': 'src/node/drivers/hid/node-hid.ts',
  'on-demand/silence': 'src/portable/core/silence.ts',
  'on-demand/mapping': 'src/node/manager/mapping.ts',
  'on-demand/mapping-files': 'src/node/database/mapping-file.ts',
};

/** `npm pack --json` needs standard output to itself. */
const shared: Options = { target: 'node20', silent: true, removeNodeProtocol: false, noExternal: ['eventemitter3'] };

/** The inlined `ws` and `sax` call `require`, which an ES module lacks. */
const REQUIRE = `import { Module as NodeModule } from 'node:module';
const require = NodeModule.createRequire(typeof __filename === 'string' ? __filename : import.meta.url);`;

export default defineConfig([
  // For Node. `import` and `require` both get this, so a program that uses both has one state.
  {
    ...shared,
    entry: { ...PUBLIC, ...ON_DEMAND },
    format: 'cjs',
    splitting: true,
    treeshake: true,
    external: [/^#(?!embedded)/],
    inject: ['src/entries/shared.ts'],
    esbuildOptions: (options) =>
      void (options.alias = { eventemitter3: './node_modules/eventemitter3/dist/eventemitter3.esm.js' }),
    dts: { entry: { ...WITH_EXPORTS, ...entries('electron-preload') }, compilerOptions: { stripInternal: true } },
    // It declares only the globals. As an entry it would also export what it shares with the others.
    onSuccess: () => writeFile('dist/auto.d.cts', "import './index.cjs';\n"),
  },
  // For Bun, and bundlers that target Node. All but koffi is inside, and what is loaded on demand stays unevaluated until then.
  {
    ...shared,
    entry: PUBLIC,
    outDir: 'dist/module',
    format: 'esm',
    external: ['#embedded'],
    noExternal: ['eventemitter3', 'sax', 'ws'],
    banner: { js: REQUIRE },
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
      'feedback-worker': 'src/node/linux/uinput/feedback-worker.ts',
      uinput: 'src/node/linux/uinput/device.ts',
    },
    format: 'cjs',
    external: ['electron'],
  },
]);
