import { readFileSync } from 'node:fs';
import { dts } from 'rollup-plugin-dts';
import { PUBLIC } from './entries.js';

/** The plug-in declares every class as a value, also where the entry exports only its type. */
const keepTypeOnly = {
  name: 'type-only-classes',
  renderChunk(code, { name }) {
    if (!(name in PUBLIC)) return null;
    const source = readFileSync(PUBLIC[name], 'utf8');
    const mark = (exported) => (new RegExp(`\\btype ${exported}\\b`).test(source) ? `type ${exported}` : exported);
    return code.replace(/(?<=^export \{ ).*(?= \};$)/m, (names) => names.split(', ').map(mark).join(', '));
  },
};

export default {
  input: { ...PUBLIC, 'electron-preload': 'src/entries/electron-preload.ts' },
  external: (id) => /^(node:|eventemitter3|react)/.test(id),
  preserveEntrySignatures: 'strict',
  plugins: [dts({ compilerOptions: { stripInternal: true } }), keepTypeOnly],
  output: { dir: 'dist', entryFileNames: '[name].d.cts', chunkFileNames: '[name]-[hash].d.cts' },
};
