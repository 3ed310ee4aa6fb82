/** A folder may import only those before it, so no two folders form a circle. */
const FOLDERS = [
  ...['util', 'vocabulary'].map(inFolder('portable')),
  'src/portable/models.ts',
  ...['hid', 'motion', 'mapping', 'web', 'outputs', 'core', 'combine', 'globals', 'stream'].map(inFolder('portable')),
  ...['virtual', 'input', 'react', 'bridge', 'electron', 'remote'].map(inFolder('portable')),
  ...['system', 'ffi', 'files', 'devices', 'database', 'calibration', 'manager', 'recording', 'virtual', 'remote'].map(
    inFolder('node'),
  ),
  'src/entries/',
  'src/node/cli/',
  'db/',
];

function inFolder(parent) {
  return (name) => `src/${parent}/${name}/`;
}

const DEVICES = '^src/node/devices/';
const BACKENDS = 'linux|windows|macos|sdl';
const LINUX_FOLDERS = ['sys', 'uinput', 'hidraw', 'evdev'];

const anyOf = (paths) => `^(${paths.join('|')})`;
const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

export default {
  forbidden: [
    forbid('no-circle', {}, { circular: true }),
    forbid('no-node-in-portable-code', { path: '^src/portable/' }, { dependencyTypes: ['core'] }),
    forbid('devices-deal-in-raw-state', { path: DEVICES }, { path: '^src/portable/(mapping|web|core)/' }),
    forbid('host-knows-no-backend', { path: `${DEVICES}[^/]+$` }, { path: `${DEVICES}[^/]+/` }),
    forbid(
      'hid-knows-no-system',
      { path: `${DEVICES}hid/` },
      { path: [`${DEVICES}(${BACKENDS})/`, '^src/node/(ffi/|system/(?!block))', '^(node:)?(fs|os|process)$'] },
    ),
    // On Linux, SDL's backend reads evdev pads through Linux's.
    forbid(
      'backends-keep-apart',
      { path: `${DEVICES}(linux|windows|macos)/` },
      { path: `${DEVICES}(${BACKENDS})/`, pathNot: `${DEVICES}$1/` },
    ),
    ...LINUX_FOLDERS.map((folder, at) =>
      forbid(
        'linux-imports-point-one-way',
        { path: `${DEVICES}linux/${folder}/` },
        { path: `${DEVICES}linux/`, pathNot: `${DEVICES}linux/(${LINUX_FOLDERS.slice(0, at + 1).join('|')})/` },
      ),
    ),
    forbid('folder-without-a-place', { pathNot: anyOf(FOLDERS) }, {}),
    ...FOLDERS.slice(0, -1).map((folder, at) =>
      forbid('imports-point-one-way', { path: `^${folder}` }, { path: anyOf(FOLDERS.slice(at + 1)) }),
    ),
  ],
  options: { tsPreCompilationDeps: true, tsConfig: { fileName: 'tsconfig.json' }, exclude: 'node_modules' },
};
