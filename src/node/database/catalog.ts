import type * as Files from '#mapping-files';
import { debug } from '../../portable/checks/debug.js';
import { causeOf, printable } from '../../portable/checks/text.js';
import type { DeviceProfile, EsMapping, Knowledge, Reach, SdlMapping, Sourced } from '../../portable/mapping/types.js';
import type { Warn } from '../../portable/vocabulary/warning.js';
import { ourCommand } from '../system/advice.js';
import { LINES_FILE, shippedPaths } from './locations.js';
import { type Answer, lookUp, type Question, questionOfEntries, questionOfLines, textOf } from './look-up.js';
import type { Problem } from './parsed.js';
import type { UserSetting } from './user-settings.js';

// eslint-disable-next-line @typescript-eslint/no-require-imports -- as manager/on-demand.ts explains
const files = (): typeof Files => require('#mapping-files') as typeof Files;

export interface MappingReport {
  /** How many mappings were loaded, for any platform. */
  readonly mappings: number;
  readonly problems: readonly Problem[];
}

/** Every mapping that one manager knows of: the user's own and the database's. */
export class Catalog implements Knowledge {
  readonly hints = process.env;
  readonly #warn: Warn;
  /** A list for each text or file, the latest first. */
  readonly #fromProgram: Sourced[][] = [];
  readonly #fromSettings: Sourced[][] = [];
  readonly #ofAllManagers: ReadonlyMap<string, readonly Sourced[]>;
  readonly #databaseFaults = new Set<string>();
  readonly #ahead = new Map<string, Answer>();

  constructor(warn: Warn, ofAllManagers: ReadonlyMap<string, readonly Sourced[]> = new Map()) {
    this.#warn = warn;
    this.#ofAllManagers = ofAllManagers;
  }

  get user(): Knowledge['user'] {
    return [...this.#fromProgram, ...[...this.#ofAllManagers.values()].reverse(), ...this.#fromSettings];
  }

  load([source, text]: UserSetting): void {
    try {
      this.#addTo(this.#fromSettings, source, text ?? files().readMappingText(source));
    } catch (error) {
      this.#warn('BAD_MAPPING', `Skipped ${printable(source)}: ${causeOf(error)}`);
    }
  }

  /** Counts more than all before it. Throws if the whole text is refused. */
  add(source: string, text: string): MappingReport {
    return this.#addTo(this.#fromProgram, source, text);
  }

  #addTo(lists: Sourced[][], source: string, text: string): MappingReport {
    const { mappings, problems } = files().parseMappings(text);
    debug(`read ${mappings.length} of the user's mappings from ${source}`);
    lists.unshift(mappings.map((mapping) => ({ ...mapping, source })));
    if (problems.length > 0) this.#warn('BAD_MAPPING', files().describeProblems(source, problems));
    return { mappings: mappings.length, problems };
  }

  /** Reads what a pad that is about to be found will need. A fault is told of only if that is then asked for. */
  readAhead(guid: string, withEntries: boolean): void {
    const questions = [questionOfLines(guid, true), ...(withEntries ? [questionOfEntries(guid, 'guid')] : [])];
    for (const question of questions) this.#ahead.set(textOf(question), lookUp(question));
  }

  sdlLines({ guid }: Pick<DeviceProfile, 'guid'>, isExact: boolean = false): Sourced<SdlMapping>[] {
    const found = this.#ask(questionOfLines(guid, isExact));
    if (!found && this.#databaseFaults.size === 0) {
      this.#warnOfDatabase(
        `The mapping database is missing from ${printable(shippedPaths(LINES_FILE).at(-1)!)}, so pads may be mapped wrongly. ` +
          `Run ${ourCommand('db update')}.`,
      );
    }
    return (found ?? []) as Sourced<SdlMapping>[];
  }

  esEntries({ guid, name, kernelName }: DeviceProfile, reach: Reach): Sourced<EsMapping>[] {
    return (this.#ask(questionOfEntries(guid, reach, kernelName ?? name)) ?? []) as Sourced<EsMapping>[];
  }

  #ask(question: Question): Sourced[] | null {
    const text = textOf(question);
    const { found, faults } = this.#ahead.get(text) ?? lookUp(question);
    this.#ahead.delete(text);
    faults.forEach((fault) => this.#warnOfDatabase(fault));
    return found;
  }

  #warnOfDatabase(fault: string): void {
    if (!this.#databaseFaults.has(fault)) this.#warn('BAD_DATABASE', fault);
    this.#databaseFaults.add(fault);
  }
}
