import { causeOf } from '../../../portable/checks/text.js';
import { compileDatabase } from '../../database/compile.js';
import { fetchSources } from '../../database/fetch-sources.js';
import { downloadedDatabasePath } from '../../database/locations.js';
import { writeAtomically } from '../../files/write-atomically.js';
import { complain, count, print } from '../output.js';

export async function updateDatabase({ from }: { from?: string }): Promise<void> {
  try {
    const { header, content, problems } = compileDatabase(
      await fetchSources(from === undefined ? { upstream: 'latest' } : { from }),
    );
    writeAtomically(downloadedDatabasePath(), content);
    for (const problem of problems) complain(`skipped ${problem}`);
    print(
      ...header.sources.map(({ name, mappings }) => `${name}: ${count(mappings, 'mapping')}`),
      `Saved to ${downloadedDatabasePath()}`,
    );
  } catch (error) {
    throw new Error(`The database is unchanged: ${causeOf(error)}`, { cause: error });
  }
}
