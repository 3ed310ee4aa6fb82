/** A folder may import only those before it, so no two folders form a circle. */
const FOLDERS = [
  ...['checks', 'vocabulary', 'listeners', 'hid', 'motion', 'mapping', 'web', 'core', 'globals', 'stream'].map(
    inFolder('portable'),
  ),
  ...['virtual', 'input', 'react', 'bridge', 'electron', 'remote'].map(inFolder('portable')),
  ...['system', 'linux', 'drivers', 'database', 'manager', 'recording', 'virtual', 'remote'].map(inFolder('node')),
  'src/entries/',
  'src/node/cli/',
  'db/',
];

function inFolder(parent) {
  return (name) => `src/${parent}/${name}/`;
}

const anyOf = (paths) => `^(${paths.join('|')})`;
const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

export default {
  forbidden: [
    forbid('no-circle', {}, { circular: true }),
    forbid('no-node-in-portable-code', { path: '^src/portable/' }, { dependencyTypes: ['core'] }),
    forbid('drivers-deal-in-raw-state', { path: '^src/node/drivers/' }, { path: '^src/portable/(mapping|web|core)/' }),
    forbid('folder-without-a-place', { pathNot: anyOf(FOLDERS) }, {}),
    ...FOLDERS.slice(0, -1).map((folder, at) =>
      forbid('imports-point-one-way', { path: `^${folder}` }, { path: anyOf(FOLDERS.slice(at + 1)) }),
    ),
  ],
  options: { tsPreCompilationDeps: true, tsConfig: { fileName: 'tsconfig.json' }, exclude: 'node_modules' },
};
