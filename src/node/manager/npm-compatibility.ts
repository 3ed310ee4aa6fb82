/** The calls that programs written for the npm package `gamepad-node` make, over what this library already has. */
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { aNumber, aString, satisfying } from '../../portable/checks/arguments.js';
import { debug } from '../../portable/checks/debug.js';
import { causeOf, printable } from '../../portable/checks/text.js';
import type { GamepadManagerEvents } from '../../portable/core/events.js';
import { GuardedEmitter, type ListenerOf, type NameOf } from '../../portable/listeners/guarded-emitter.js';
import type { EsMapping, Sourced } from '../../portable/mapping/types.js';
import { createWarning, printWarning } from '../../portable/vocabulary/warning.js';
import { addCommand, KMAMAL_VERSION, ourCommand } from '../system/advice.js';
import { loadModule } from '../system/load-module.js';
import { loadMapping } from './on-demand.js';

/** One pad's entry in an EmulationStation file. */
export interface ControllerConfig {
  name: string;
  guid: string | null;
  inputs: { name: string; type: 'button' | 'axis' | 'hat'; id: number; value: number; code: number | null }[];
}

/** By the path of each file that was loaded, the latest last. Every manager obeys them. */
export const additionalEntries = new Map<string, readonly Sourced<EsMapping>[]>();

/** The managers that read hardware and are open. */
export const openManagers = new Set<CompatibleManager>();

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
    const { mappings, problems } = loadMapping().parseEsText(loadMapping().readMappingText(source));
    if (problems.length > 0) warn(loadMapping().describeProblems(source, problems));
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

const anSdlModule = satisfying<object | null>('the module @kmamal/sdl', (value) => typeof value === 'object');

let givenSdl: object | undefined;

/** Checks the option `sdl`, and keeps it for `getSdl`. */
export function takeSdlOption(value: unknown, subject: string): object | undefined {
  const sdl = anSdlModule(value, subject) ?? undefined;
  givenSdl = sdl ?? givenSdl;
  return sdl;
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

type Name = NameOf<GamepadManagerEvents>;
type Listener<Event extends Name> = ListenerOf<GamepadManagerEvents, Event>;

/** What `GamepadManager` inherits for those programs. */
export abstract class CompatibleManager extends GuardedEmitter<GamepadManagerEvents> {
  #maxListeners = 0;
  readonly #warnedOf = new Set<Name>();

  abstract getGamepads(): unknown;
  abstract close(): void;
  /** @internal */
  abstract remap(): void;
  /** @internal */
  abstract warn(code: 'BAD_MAPPING', message: string): void;

  /** The same as `close()`. */
  destroy(): void {
    this.close();
  }

  /** Reads the devices and delivers the events that are due, as `getGamepads()` does. */
  poll(): void {
    this.getGamepads();
  }

  /** Changes nothing: the manager reads the devices whenever it is asked, and by itself while there is a listener. */
  startPolling(rate?: number): void {
    debug(`startPolling(${rate ?? ''}) changes nothing; the option pollInterval sets a rate`);
  }

  /** Changes nothing: pads stay readable. */
  stopPolling(): void {
    debug('stopPolling() changes nothing; pause() stops input');
  }

  /** Warns, as Node does, once an event has more listeners than this. With 0, the default, there is no limit. */
  setMaxListeners(limit: number): this {
    this.#maxListeners = aNumber(0, Infinity)(limit, 'setMaxListeners: limit');
    return this;
  }

  getMaxListeners(): number {
    return this.#maxListeners;
  }

  prependListener<Event extends Name>(event: Event, listener: Listener<Event>): this {
    return this.addGuarded('prependListener', event, listener);
  }

  prependOnceListener<Event extends Name>(event: Event, listener: Listener<Event>): this {
    return this.addGuarded('prependOnceListener', event, listener);
  }

  /** As `listeners()`, but one that was added for a single call comes in a wrapper that has it as `listener`. */
  rawListeners<Event extends Name>(event: Event): Listener<Event>[] {
    return this.guardsOf(event).map((guard) => (guard.isOnce ? guard : guard.listener) as Listener<Event>);
  }

  /** @internal */
  protected override listenersChanged(): void {
    const limit = this.#maxListeners || Infinity;
    for (const event of this.eventNames()) {
      if (this.listenerCount(event) <= limit || this.#warnedOf.has(event)) continue;
      this.#warnedOf.add(event);
      process.emitWarning(`A GamepadManager has more than ${limit} ${event} listeners.`, 'MaxListenersExceededWarning');
    }
  }
}
