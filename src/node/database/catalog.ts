import { existsSync, realpathSync } from 'node:fs';
import { causeOf, printable } from '../../portable/checks/text.js';
import type {
  DeviceProfile,
  EsMapping,
  Knowledge,
  Mapping,
  SdlMapping,
  Sourced,
} from '../../portable/mapping/types.js';
import { parseGuid } from '../../portable/vocabulary/guid.js';
import type { Warn } from '../../portable/vocabulary/warning.js';
import { ourCommand } from '../system/advice.js';
import { esIdKey, esNameKey, sdlKey } from './format.js';
import { LINES_FILE, machineEsPaths, shippedPath, userMappingsPath } from './locations.js';
import { readMappingText } from './mapping-file.js';
import { parseMappings } from './parse.js';
import type { Problem } from './parsed.js';
import { readDatabase } from './reader.js';

const PROBLEMS_IN_A_WARNING = 10;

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

  /** From the one that counts least to the one that counts most. */
  loadUserSettings(): void {
    const { SDL_GAMECONTROLLERCONFIG: text, SDL_GAMECONTROLLERCONFIG_FILE: namedFile } = process.env;
    const present = [...machineEsPaths().reverse(), userMappingsPath()].filter((path) => existsSync(path));
    // On RetroPie two of the paths are one file.
    const files = new Map(present.map((path) => [realpathSync(path), path]));
    for (const path of [...files.values(), ...(namedFile ? [namedFile] : [])])
      this.#tryToAdd(path, () => readMappingText(path));
    if (text) this.#tryToAdd('SDL_GAMECONTROLLERCONFIG', () => text);
  }

  /** Counts more than all before it. Throws if the whole text is refused. */
  add(source: string, text: string): MappingReport {
    const { mappings, problems } = parseMappings(text);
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

  sdlLines({ guid }: Pick<DeviceProfile, 'guid'>): Sourced<SdlMapping>[] {
    return this.#find('sdl', [
      sdlKey(guid),
      ...(parseGuid(guid).driver === 'x' ? [sdlKey('xinput')] : []),
    ]) as Sourced<SdlMapping>[];
  }

  esEntries({ guid, name, kernelName }: DeviceProfile): Sourced<EsMapping>[] {
    return this.#find('emulationstation', [esIdKey(guid), esNameKey(kernelName ?? name)]) as Sourced<EsMapping>[];
  }

  #find(format: Mapping['format'], keys: readonly string[]): Sourced[] {
    const warnOnce: Warn = (code, message) => {
      if (!this.#databaseFaults.has(message)) this.#warn(code, message);
      this.#databaseFaults.add(message);
    };
    const found = readDatabase(format, warnOnce, (database) => database.find(keys));
    if (!found && format === 'sdl' && this.#databaseFaults.size === 0) {
      warnOnce(
        'BAD_DATABASE',
        `The mapping database is missing from ${printable(shippedPath(LINES_FILE))}, so pads may be mapped wrongly. ` +
          `Run ${ourCommand('db update')}, or copy the package's dist/mappings.db beside your bundle.`,
      );
    }
    return found ?? [];
  }

  #tryToAdd(source: string, read: () => string): void {
    try {
      this.add(source, read());
    } catch (error) {
      this.#warn('BAD_MAPPING', `Skipped ${printable(source)}: ${causeOf(error)}`);
    }
  }
}
