/** Compiles the mapping databases into dist/. Missing sources are an error only when publishing. */
import { cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { compileDatabase } from '../src/node/database/compile.js';
import { fetchSources, type SourceFile } from '../src/node/database/fetch-sources.js';
import { CLONE_FILE, ENTRIES_FILE, LINES_FILE } from '../src/node/database/locations.js';
import { writeAtomically } from '../src/node/files/write.js';
import { requireHere } from '../src/node/system/load-module.js';
import { causeOf } from '../src/portable/util/text.js';

// This runs the source unbuilt, as an ES module, and it loads some packages with `require`.
globalThis.require = requireHere;

const inProject = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));
const inDist = (path: string): string => inProject(`dist/${path}`);
const BATOCERA = inDist('batocera');

/** The corpus tests read the downloads from here. */
function keepForTests(files: readonly SourceFile[]): void {
  const folder = inProject('.cache/mapping-sources');
  mkdirSync(folder, { recursive: true });
  for (const { source, bytes } of files) writeFileSync(join(folder, source.file), bytes);
}

/** Under the LGPL, so they stay apart from our code, with their source and their terms. */
function writeBatocera(file: SourceFile): void {
  const { credit, url, commit } = file.source;
  cpSync(inProject('db/licences'), BATOCERA, { recursive: true });
  writeAtomically(join(BATOCERA, 'es_input.cfg'), file.bytes);
  writeAtomically(inDist(ENTRIES_FILE), compileDatabase([file]).content);
  const readme = [
    `es_input.cfg is Batocera's, unchanged. ${credit}`,
    `Upstream: ${url.replace('{ref}', commit)}`,
    `index.db is that file converted for quick look-up, on ${new Date().toISOString().slice(0, 10)}, by gamepad-node's db/build.ts.`,
    'Both are under the GNU Lesser General Public License, version 3 or later: see COPYING.LESSER and COPYING.',
    'gamepad-node works without this folder, and gives no warning if it is deleted.',
  ];
  writeAtomically(join(BATOCERA, 'README.txt'), `${readme.join('\n\n')}\n`);
}

/** Where Bun compiles to. koffi's own loader computes its addon's path, which a compiler cannot follow. */
const KOFFI_ADDONS = ['linux', 'win32', 'darwin'].flatMap((platform) =>
  ['x64', 'arm64'].flatMap((arch) =>
    (platform === 'linux' ? ['linux', 'musl'] : [platform]).map(
      (folder) => `@koromix/koffi-${platform}-${arch}/${folder}_${arch}/koffi.node`,
    ),
  ),
);

/** See src/node/system/embedded.ts. */
function embed(lines: string): void {
  writeAtomically(
    inDist('embedded/bundle.js'),
    `export const lines = ${JSON.stringify(lines)};\nexport const requireKoffi = null;\n`,
  );
  const attempts = KOFFI_ADDONS.map((addon) => `  try { return require('${addon}'); } catch {}\n`).join('');
  writeAtomically(
    inDist('embedded/bun.js'),
    `export { lines } from './bundle.js';\nexport function requireKoffi() {\n${attempts}}\n`,
  );
}

try {
  const folder = process.env.GAMEPAD_NODE_DB_SOURCES;
  const files = await fetchSources(folder ? { from: folder } : { upstream: 'pinned' });
  const named = (name: string): SourceFile => files.find(({ source }) => source.name === name)!;
  const { header, content } = compileDatabase(files);
  if (!folder) keepForTests(files);
  writeAtomically(inDist(CLONE_FILE), content);
  const lines = compileDatabase([named('SDL_GameControllerDB')]).content;
  writeAtomically(inDist(LINES_FILE), lines);
  embed(lines);
  writeBatocera(named('Batocera'));
  console.error(
    `Built the mapping database: ${header.sources.map(({ name, mappings }) => `${mappings} from ${name}`).join(', ')}.`,
  );
} catch (error) {
  for (const path of [inDist(LINES_FILE), inDist(CLONE_FILE), BATOCERA]) rmSync(path, { force: true, recursive: true });
  embed('');
  console.error(`No mapping database was built: ${causeOf(error)}.`);
  if (process.env.npm_command === 'publish') {
    console.error(
      'The package is not published without it. Set GAMEPAD_NODE_DB_SOURCES to a folder that has the sources.',
    );
    process.exitCode = 1;
  } else {
    console.error(
      'Evdev codes, your files and the generic layouts still work. "gamepad-node db update" adds the database.',
    );
  }
}
