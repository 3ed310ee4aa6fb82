import type {
  DeviceProfile,
  EsMapping,
  Mapping,
  MappingSources,
  Reach,
  SdlMapping,
  Sourced,
} from '../../portable/mapping/types.js';
import { debug } from '../../portable/util/debug.js';
import { causeOf, printable } from '../../portable/util/text.js';
import { parseGuid } from '../../portable/vocabulary/guid.js';
import type { Warn } from '../../portable/vocabulary/warning.js';
import { ourCommand } from '../system/advice.js';
import { esIdKey, esNameKey, sdlKey } from './format.js';
import { LINES_FILE, shippedPaths } from './locations.js';
import { describeProblems, parseMappings, readMappingText } from './mapping-file.js';
import type { Problem } from './parsed.js';
import { type DatabaseReader, layered, readDatabases } from './reader.js';
import type { UserSetting } from './user-settings.js';

export interface MappingReport {
  /** How many mappings were loaded, for any platform. */
  readonly mappings: number;
  readonly problems: readonly Problem[];
}

/** Every mapping that one manager knows of: the user's own and the database's. */
export class Catalog implements MappingSources {
  readonly hints = process.env;
  readonly #warn: Warn;
  /** A list for each text or file, the latest first. */
  readonly #fromProgram: Sourced[][] = [];
  readonly #fromSettings: Sourced[][] = [];
  readonly #ofAllManagers: ReadonlyMap<string, readonly Sourced[]>;
  readonly #databaseFaults = new Set<string>();
  /** Read for the first pad that nothing describes. */
  #allEntries: Sourced[] | undefined;

  constructor(warn: Warn, ofAllManagers: ReadonlyMap<string, readonly Sourced[]> = new Map()) {
    this.#warn = warn;
    this.#ofAllManagers = ofAllManagers;
  }

  get user(): MappingSources['user'] {
    return [...this.#fromProgram, ...[...this.#ofAllManagers.values()].reverse(), ...this.#fromSettings];
  }

  load([source, text]: UserSetting): void {
    try {
      this.#addTo(this.#fromSettings, source, text ?? readMappingText(source));
    } catch (error) {
      this.#warn('BAD_MAPPING', `Skipped ${printable(source)}: ${causeOf(error)}`);
    }
  }

  /** Counts more than all before it. Throws if the whole text is refused. */
  add(source: string, text: string): MappingReport {
    return this.#addTo(this.#fromProgram, source, text);
  }

  #addTo(lists: Sourced[][], source: string, text: string): MappingReport {
    const { mappings, problems } = parseMappings(text);
    debug(`read ${mappings.length} of the user's mappings from ${source}`);
    lists.unshift(mappings.map((mapping) => ({ ...mapping, source })));
    if (problems.length > 0) this.#warn('BAD_MAPPING', describeProblems(source, problems));
    return { mappings: mappings.length, problems };
  }

  sdlLines({ guid }: Pick<DeviceProfile, 'guid'>, isExact: boolean = false): Sourced<SdlMapping>[] {
    const keys = [sdlKey(guid), ...(parseGuid(guid).driver === 'x' ? [sdlKey('xinput')] : [])];
    const found = this.#find('sdl', keys, isExact ? guid : undefined);
    if (!found && this.#databaseFaults.size === 0) {
      this.#warnOfDatabase(
        `The mapping database is missing from ${printable(shippedPaths(LINES_FILE).at(-1)!)}, so pads may be mapped wrongly. ` +
          `Run ${ourCommand('db update')}.`,
      );
    }
    return (found ?? []) as Sourced<SdlMapping>[];
  }

  esEntries(
    { guid, name, kernelName }: Pick<DeviceProfile, 'guid' | 'name'> & Partial<DeviceProfile>,
    reach: Reach,
  ): Sourced<EsMapping>[] {
    if (reach === 'all')
      return (this.#allEntries ??= this.#read('emulationstation', (it) => it.entries()) ?? []) as Sourced<EsMapping>[];
    const keys = [esIdKey(guid), ...(reach === 'name' ? [esNameKey(kernelName ?? name)] : [])];
    return (this.#find('emulationstation', keys, reach === 'guid' ? guid : undefined) ?? []) as Sourced<EsMapping>[];
  }

  /** Null if there is no database. A `guid` narrows it to the mappings that have that one. */
  #find(format: Mapping['format'], keys: readonly string[], guid: string | undefined): Sourced[] | null {
    return this.#read(format, (database) => database.find(keys, guid));
  }

  #read(format: Mapping['format'], use: (database: DatabaseReader) => Sourced[]): Sourced[] | null {
    const found = readDatabases(format, (_, fault) => this.#warnOfDatabase(fault), use);
    return found.length > 1 ? layered(found) : (found[0] ?? null);
  }

  #warnOfDatabase(fault: string): void {
    if (!this.#databaseFaults.has(fault)) this.#warn('BAD_DATABASE', fault);
    this.#databaseFaults.add(fault);
  }
}
