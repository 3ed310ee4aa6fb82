// Bundles the three parts into dist. `node build.js esm` makes the main process an ES module, dist/main.mjs.
import { copyFileSync } from 'node:fs';
import { buildSync } from 'esbuild';

const forElectron = { bundle: true, platform: 'node', external: ['electron'] };
const main =
  process.argv[2] === 'esm'
    ? { format: 'esm', outfile: 'dist/main.mjs' }
    : { format: 'cjs', outfile: 'dist/main.cjs', logOverride: { 'empty-import-meta': 'silent' } };

buildSync({ ...forElectron, entryPoints: ['main.js'], ...main });
// A sandboxed preload is always CommonJS, and one file.
buildSync({ ...forElectron, entryPoints: ['preload.js'], format: 'cjs', outfile: 'dist/preload.cjs' });
buildSync({ bundle: true, entryPoints: ['page.js'], outfile: 'dist/page.js' });
copyFileSync('index.html', 'dist/index.html');
