import { dts } from 'rollup-plugin-dts';
import { PUBLIC } from './entries.js';

export default {
  input: { ...PUBLIC, 'electron-preload': 'src/entries/electron-preload.ts' },
  external: (id) => /^(node:|eventemitter3|react)/.test(id),
  plugins: [dts({ compilerOptions: { stripInternal: true } })],
  output: { dir: 'dist', entryFileNames: '[name].d.cts', chunkFileNames: '[name]-[hash].d.cts' },
};
