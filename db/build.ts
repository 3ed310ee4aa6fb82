/** Compiles the mapping database into dist/. Missing sources are an error only when publishing. */
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compileDatabase } from '../src/node/database/compile.js';
import { fetchSources, type SourceFile } from '../src/node/database/fetch-sources.js';
import { bundledDatabasePath, cloneDatabasePath } from '../src/node/database/locations.js';
import { packageFolder } from '../src/node/system/load-module.js';
import { writeAtomically } from '../src/node/system/write-atomically.js';
import { causeOf } from '../src/portable/checks/text.js';

/** The corpus tests read the downloads from here. */
function keepForTests(files: readonly SourceFile[]): void {
  const folder = join(packageFolder(), '.cache/mapping-sources');
  mkdirSync(folder, { recursive: true });
  for (const { source, bytes } of files) writeFileSync(join(folder, source.file), bytes);
}

try {
  const folder = process.env.GAMEPAD_NODE_DB_SOURCES;
  const files = await fetchSources(folder ? { from: folder } : { upstream: 'pinned' });
  const { header, content } = compileDatabase(files);
  if (!folder) keepForTests(files);
  writeAtomically(cloneDatabasePath(), content);
  writeAtomically(bundledDatabasePath(), compileDatabase(files.filter(({ source }) => source.isShipped)).content);
  console.error(
    `Built the mapping database: ${header.sources.map(({ name, mappings }) => `${mappings} from ${name}`).join(', ')}.`,
  );
} catch (error) {
  for (const path of [bundledDatabasePath(), cloneDatabasePath()]) rmSync(path, { force: true });
  console.error(`No mapping database was built: ${causeOf(error)}.`);
  if (process.env.npm_command === 'publish') {
    console.error(
      'The package is not published without it. Set GAMEPAD_NODE_DB_SOURCES to a folder that has the sources.',
    );
    process.exitCode = 1;
  } else {
    console.error(
      'SDL\'s own mappings, your files and the generic layouts still work. "gamepad-node db update" adds the database.',
    );
  }
}
