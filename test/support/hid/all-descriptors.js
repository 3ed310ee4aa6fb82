import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, sharedFolder } from '../environment.js';
import { parseLines } from '../processes.js';
import { FOUR_HATS, UNUSUAL } from './descriptors.js';

const folder = join(sharedFolder, 'hid-recordings');
const recorded = (existsSync(folder) ? readdirSync(folder) : [])
  .filter((name) => name.endsWith('.jsonl'))
  .flatMap((name) => parseLines(readFileSync(join(folder, name), 'utf8')));

/** Each real descriptor once, and our own for what none of those has. */
export const ALL_DESCRIPTORS = [
  ...new Map(recorded.map(({ label, descriptor }) => [descriptor, { label, descriptor }])).values(),
  { label: 'four hats', descriptor: Buffer.from(FOUR_HATS).toString('hex') },
  { label: 'an unusual pad', descriptor: Buffer.from(UNUSUAL).toString('hex') },
];

export const BUNDLED = join(root, '.cache/descriptors.cjs');

/** The parsers are no exports of the package, and the guests and Wine cannot run TypeScript. */
export async function bundleParsers(outfile = BUNDLED) {
  const { build } = await import('esbuild');
  const parts = [
    'portable/hid/described/parse',
    'node/devices/windows/hid/descriptor',
    'node/devices/windows/hid/reader',
  ];
  const contents = parts.map((part) => `export * from './src/${part}.ts';`).join('');
  await build({ stdin: { contents, resolveDir: root }, bundle: true, platform: 'node', outfile, logLevel: 'error' });
}
