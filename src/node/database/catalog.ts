import type * as Files from '#mapping-files';
import { causeOf, printable } from '../../portable/checks/text.js';
import type {
  DeviceProfile,
  EsMapping,
  Knowledge,
  Mapping,
  Reach,
  SdlMapping,
  Sourced,
} from '../../portable/mapping/types.js';
import { parseGuid } from '../../portable/vocabulary/guid.js';
import type { Warn } from '../../portable/vocabulary/warning.js';
import { ourCommand } from '../system/advice.js';
import { esIdKey, esNameKey, sdlKey } from './format.js';
import { LINES_FILE, shippedPaths } from './locations.js';
import type { Problem } from './parsed.js';
import { readDatabase } from './reader.js';
import type { UserSetting } from './user-settings.js';

const PROBLEMS_IN_A_WARNING = 10;

// eslint-disable-next-line @typescript-eslint/no-require-imports -- as manager/on-demand.ts explains
const files = (): typeof Files => require('#mapping-files') as typeof Files;

export interface MappingReport {
  /** How many mappings were loaded, for any platform. */
  readonly mappings: number;
  readonly problems: readonly Problem[];
}

/** Every mapping that one manager knows of: the user's own and the database's. */
export class Catalog implements Knowledge {
  readonly user: Sourced[][] = [];
  readonly hints = process.env;
  readonly #warn: Warn;
  readonly #databaseFaults = new Set<string>();

  constructor(warn: Warn) {
    this.#warn = warn;
  }

  load([source, text]: UserSetting): void {
    try {
      this.add(source, text ?? files().readMappingText(source));
    } catch (error) {
      this.#warn('BAD_MAPPING', `Skipped ${printable(source)}: ${causeOf(error)}`);
    }
  }

  /** Counts more than all before it. Throws if the whole text is refused. */
  add(source: string, text: string): MappingReport {
    const { mappings, problems } = files().parseMappings(text);
    this.user.unshift(mappings.map((mapping) => ({ ...mapping, source })));
    if (problems.length > 0) {
      const lines = problems
        .slice(0, PROBLEMS_IN_A_WARNING)
        .map(({ line, message }) => `${printable(source)}:${line}: ${message}`);
      if (problems.length > lines.length)
        lines.push(`and ${problems.length - lines.length} more, which ${ourCommand('db check')} lists`);
      this.#warn('BAD_MAPPING', `Skipped ${lines.join('; ')}`);
    }
    return { mappings: mappings.length, problems };
  }

  sdlLines({ guid }: Pick<DeviceProfile, 'guid'>, isExact: boolean = false): Sourced<SdlMapping>[] {
    const keys = [sdlKey(guid), ...(parseGuid(guid).driver === 'x' ? [sdlKey('xinput')] : [])];
    return this.#find('sdl', keys, isExact ? guid : undefined) as Sourced<SdlMapping>[];
  }

  esEntries({ guid, name, kernelName }: DeviceProfile, reach: Reach): Sourced<EsMapping>[] {
    const keys = [esIdKey(guid), ...(reach === 'name' ? [esNameKey(kernelName ?? name)] : [])];
    return this.#find('emulationstation', keys, reach === 'guid' ? guid : undefined) as Sourced<EsMapping>[];
  }

  #find(format: Mapping['format'], keys: readonly string[], guid?: string): Sourced[] {
    const warnOnce: Warn = (code, message) => {
      if (!this.#databaseFaults.has(message)) this.#warn(code, message);
      this.#databaseFaults.add(message);
    };
    const found = readDatabase(format, warnOnce, (database) => database.find(keys, guid));
    if (!found && format === 'sdl' && this.#databaseFaults.size === 0) {
      warnOnce(
        'BAD_DATABASE',
        `The mapping database is missing from ${printable(shippedPaths(LINES_FILE).at(-1)!)}, so pads may be mapped wrongly. ` +
          `Run ${ourCommand('db update')}.`,
      );
    }
    return found ?? [];
  }
}
