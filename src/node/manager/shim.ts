import type { Hub } from '../../portable/core/hub.js';
import { hubOf, install, installedHub, uninstall } from '../../portable/globals/installation.js';
import { aBoolean, checkOptions } from '../../portable/util/arguments.js';
import { GamepadManager } from './gamepad-manager.js';
import { type GamepadManagerOptions, MANAGER_OPTIONS } from './options.js';

export interface ShimOptions extends GamepadManagerOptions {
  /** False adds `navigator.getGamepads` and nothing else, for code that takes any `window` to mean a browser. */
  window?: boolean;
}

let shim: { manager: GamepadManager; hub: Hub; options: GamepadManagerOptions } | null = null;

/**
 * The manager behind `navigator.getGamepads`, or null if the shim is not installed.
 *
 * @example
 * getManager()?.on('buttondown', ({ name }) => console.log(name));
 */
export function getManager(): GamepadManager | null {
  return shim && shim.hub === installedHub() ? shim.manager : null;
}

/**
 * Adds the Gamepad API to the global scope. Calling it again returns the same manager.
 *
 * @example
 * installNavigatorShim();
 * const [pad] = navigator.getGamepads();
 * console.log(pad?.buttons[0].pressed);
 */
export function installNavigatorShim(options?: ShimOptions): GamepadManager {
  const { window = true, ...managerOptions } = checkOptions('installNavigatorShim', options, {
    ...MANAGER_OPTIONS,
    window: aBoolean,
  });
  if (shim && getManager()) {
    reconfigure(shim.manager, shim.options, managerOptions);
  } else {
    const manager = new GamepadManager(managerOptions);
    shim = { manager, hub: hubOf(manager, 'manager'), options: managerOptions };
  }
  install(shim.hub, window);
  return shim.manager;
}

/**
 * Closes the manager and restores the global scope.
 *
 * @example
 * afterEach(uninstallNavigatorShim);
 */
export function uninstallNavigatorShim(): void {
  shim?.manager.close();
  shim = null;
  installedHub()?.close();
  uninstall();
}

/** Only mappings can change on a running manager. */
function reconfigure(
  manager: GamepadManager,
  current: GamepadManagerOptions,
  { mappings, ...others }: GamepadManagerOptions,
): void {
  if (mappings !== undefined && mappings !== current.mappings) manager.addMappings(mappings);
  const ignored = Object.entries<unknown>(others)
    // A running manager already shares its SDL with the program's.
    .filter(([name]) => name !== 'sdl')
    .filter(([name, value]) => String(value) !== String(current[name as 'allow']))
    .filter(([, value]) => value !== manager.driver && value !== 'auto')
    .map(([name]) => name);
  if (ignored.length === 0) return;
  manager.warn(
    'OPTION_IGNORED',
    `The shim is already installed, so ${ignored.join(' and ')} cannot change. Call uninstallNavigatorShim() first.`,
  );
}
