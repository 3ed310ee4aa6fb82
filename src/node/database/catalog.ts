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

interface Answer {
  /** Null if there is no database. */
  readonly found: Sourced[] | null;
  readonly faults: readonly string[];
}

function lookUp(format: Mapping['format'], keys: readonly string[], guid?: string): Answer {
  const faults: string[] = [];
  const note: Warn = (_, fault) => faults.push(fault);
  return { found: readDatabase(format, note, (database) => database.find(keys, guid)), faults };
}

const sdlKeys = (guid: string): string[] => [
  sdlKey(guid),
  ...(parseGuid(guid).driver === 'x' ? [sdlKey('xinput')] : []),
];

/** Every mapping that one manager knows of: the user's own and the database's. */
export class Catalog implements Knowledge {
  readonly user: Sourced[][] = [];
  readonly hints = process.env;
  readonly #warn: Warn;
  readonly #databaseFaults = new Set<string>();
  #ahead: { readonly guid: string; readonly answer: Answer } | null = null;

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

  /** Reads the lines for a pad that is about to be found. Any fault is told of only if they are then asked for. */
  readAhead(guid: string): void {
    this.#ahead = { guid, answer: lookUp('sdl', sdlKeys(guid), guid) };
  }

  sdlLines({ guid }: Pick<DeviceProfile, 'guid'>, isExact: boolean = false): Sourced<SdlMapping>[] {
    const ahead = isExact && this.#ahead?.guid === guid ? this.#ahead.answer : null;
    if (ahead) this.#ahead = null;
    const found = this.#accept(ahead ?? lookUp('sdl', sdlKeys(guid), isExact ? guid : undefined));
    if (!found && this.#databaseFaults.size === 0) {
      this.#warnOfDatabase(
        `The mapping database is missing from ${printable(shippedPaths(LINES_FILE).at(-1)!)}, so pads may be mapped wrongly. ` +
          `Run ${ourCommand('db update')}.`,
      );
    }
    return (found ?? []) as Sourced<SdlMapping>[];
  }

  esEntries({ guid, name, kernelName }: DeviceProfile, reach: Reach): Sourced<EsMapping>[] {
    const keys = [esIdKey(guid), ...(reach === 'name' ? [esNameKey(kernelName ?? name)] : [])];
    const found = this.#accept(lookUp('emulationstation', keys, reach === 'guid' ? guid : undefined));
    return (found ?? []) as Sourced<EsMapping>[];
  }

  #accept({ found, faults }: Answer): Sourced[] | null {
    faults.forEach((fault) => this.#warnOfDatabase(fault));
    return found;
  }

  #warnOfDatabase(fault: string): void {
    if (!this.#databaseFaults.has(fault)) this.#warn('BAD_DATABASE', fault);
    this.#databaseFaults.add(fault);
  }
}
