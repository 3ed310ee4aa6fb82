/** The npm package `gamepad-node`'s functions for EmulationStation files. */
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { EsMapping, Sourced } from '../../portable/mapping/types.js';
import { aString } from '../../portable/util/arguments.js';
import { debug } from '../../portable/util/debug.js';
import { causeOf, printable } from '../../portable/util/text.js';
import { createWarning, printWarning } from '../../portable/vocabulary/warning.js';
import { parseEsText } from '../database/es-format.js';
import { describeProblems, readMappingText } from '../database/mapping-file.js';
import { addCommand, KMAMAL_VERSION, ourCommand } from '../system/advice.js';
import { loadModule } from '../system/load-module.js';
import { additionalEntries, openManagers } from './gamepad-manager.js';
import { givenSdl } from './options.js';

/** One pad's entry in an EmulationStation file. */
export interface ControllerConfig {
  name: string;
  guid: string | null;
  inputs: { name: string; type: 'button' | 'axis' | 'hat'; id: number; value: number; code: number | null }[];
}

const toConfig = ({ name, guid, inputs }: EsMapping): ControllerConfig => ({
  name,
  guid,
  inputs: inputs.map((input) => ({ ...input })),
});

function warn(message: string): void {
  for (const manager of openManagers) manager.warn('BAD_MAPPING', message);
  if (openManagers.size === 0) printWarning(createWarning('BAD_MAPPING', message));
}

function readEntries(source: string): Sourced<EsMapping>[] {
  try {
    const { mappings, problems } = parseEsText(readMappingText(source));
    if (problems.length > 0) warn(describeProblems(source, problems));
    return mappings.map((mapping) => ({ ...mapping, source }));
  } catch (error) {
    warn(`Skipped ${printable(source)}: ${causeOf(error)}`);
    return [];
  }
}

/**
 * Gives every manager the entries of an EmulationStation file, and resolves with them. A missing file has none.
 *
 * @example
 * const entries = await loadAdditionalControllerConfig('/userdata/system/configs/emulationstation/es_input.cfg');
 */
// eslint-disable-next-line @typescript-eslint/require-await -- a wrong argument rejects, and the entries apply at once
export async function loadAdditionalControllerConfig(path: string | URL): Promise<ControllerConfig[]> {
  const source = resolve(
    path instanceof URL ? fileURLToPath(path) : aString(path, 'loadAdditionalControllerConfig: path'),
  );
  const entries = existsSync(source) ? readEntries(source) : [];
  debug(`read ${entries.length} entries from ${source}`);
  additionalEntries.delete(source);
  additionalEntries.set(source, entries);
  for (const manager of openManagers) manager.remap();
  return entries.map(toConfig);
}

/**
 * Lists the entries that `loadAdditionalControllerConfig` has loaded.
 *
 * @example
 * console.log(getAdditionalControllerList().map(({ name }) => name));
 */
export function getAdditionalControllerList(): ControllerConfig[] {
  return [...additionalEntries.values()].flat().map(toConfig);
}

/**
 * Drops the entries that `loadAdditionalControllerConfig` has loaded. Connected pads are mapped again at once.
 *
 * @example
 * clearAdditionalControllerConfigs();
 */
export function clearAdditionalControllerConfigs(): void {
  additionalEntries.clear();
  for (const manager of openManagers) manager.remap();
}

/**
 * Returns the module that was given as the option `sdl`, or else loads the installed `@kmamal/sdl`.
 *
 * @example
 * const window = getSdl().video.createWindow({ title: 'Game' });
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- its types are in a package that may not be installed
export function getSdl<Sdl = any>(): Sdl {
  try {
    return (givenSdl ?? loadModule('@kmamal/sdl')) as Sdl;
  } catch (error) {
    const fix = `Run ${addCommand(`@kmamal/sdl@${KMAMAL_VERSION}`)} and then ${ourCommand('setup --force')}.`;
    throw new Error(`getSdl: @kmamal/sdl did not load: ${causeOf(error)}. ${fix}`, { cause: error });
  }
}
