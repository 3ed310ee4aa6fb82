import { debug, debugFailure } from '../../portable/checks/debug.js';
import { causeOf } from '../../portable/checks/text.js';
import type { Driver, DriverClient, DriverName } from '../drivers/driver.js';
import { openEvdevDriver } from '../drivers/evdev/native.js';
import { addCommand, ourCommand, sdlAdvice } from '../system/advice.js';
import { koffiFault } from '../system/koffi.js';
import { THIS_PLATFORM } from '../system/shipped-binaries.js';
import { nodeHidDriver, sdlDrivers, windowsDriver } from './on-demand.js';

export const DRIVER_CHOICES = ['auto', 'direct', 'kmamal', 'native', 'none'] as const;
export type DriverChoice = (typeof DRIVER_CHOICES)[number];

export interface DriverFailure {
  readonly driver: DriverName;
  readonly cause: string;
  /** Worked out only when somebody will read it. */
  readonly fix: () => string;
}

const NO_DRIVER: Driver = {
  name: 'none',
  library: null,
  poll() {},
  wakeups: () => ({ pollsInput: false, checkInterval: Infinity }),
  close() {},
};

function openNativeDriver(client: DriverClient): Driver {
  if (process.platform === 'linux') {
    // This driver starts without koffi, and would fail only at the first pad.
    const fault = koffiFault();
    if (fault) client.warn('NO_DRIVER', `No controller can be read: ${fault}. ${koffiFix()}`);
    return openEvdevDriver(client);
  }
  if (process.platform === 'win32') return windowsDriver().openWindowsDriver(client);
  if (process.platform === 'darwin') return nodeHidDriver().openNodeHidDriver(client);
  throw new Error('it runs on Linux, Windows and macOS only');
}

/** In the order that `auto` tries them: SDL knows more hardware, and `kmamal` also starts its video. */
const DRIVERS = {
  direct: { open: (client: DriverClient, sdl?: object) => sdlDrivers().openDirectDriver(client, sdl), fix: sdlAdvice },
  kmamal: {
    open: (client: DriverClient, sdl?: object) => sdlDrivers().openKmamalDriver(client, sdl),
    fix: () => `Run ${ourCommand('setup --force')} and use the main thread, or use another driver.`,
  },
  native: { open: openNativeDriver, fix: sdlAdvice },
} as const;

export const AUTO_ORDER = Object.keys(DRIVERS) as (keyof typeof DRIVERS)[];

function koffiFix(): string {
  return (
    `Run ${addCommand('koffi')} with optional dependencies allowed, where this program is installed. ` +
    `If it was built on another system, run ${ourCommand(`setup --platform ${THIS_PLATFORM}`)} there and ship that folder.`
  );
}

/** Opens the first driver that works, and says why those before it did not. `sdl` is the program's own @kmamal/sdl. */
export function openDriver(
  choice: DriverChoice,
  client: DriverClient,
  sdl?: object,
): { driver: Driver; failures: DriverFailure[] } {
  const failures: DriverFailure[] = [];
  if (choice === 'none') return { driver: NO_DRIVER, failures };

  const order = sdl ? new Set(['kmamal' as const, ...AUTO_ORDER]) : AUTO_ORDER;
  for (const name of choice === 'auto' ? order : [choice]) {
    try {
      debug(`trying the ${name} driver`);
      const driver = DRIVERS[name].open(client, sdl);
      debug(
        `the ${name} driver runs${driver.library ? ` on SDL ${driver.library.version}, ${driver.library.path}` : ''}`,
      );
      return { driver, failures };
    } catch (error) {
      debugFailure(`start the ${name} driver`, error);
      const cause = causeOf(error);
      // Without koffi no SDL would help.
      const fix = (): string => (koffiFault() ? koffiFix() : DRIVERS[name].fix());
      if (choice !== 'auto') throw new Error(`The ${name} driver cannot start: ${cause}. ${fix()}`, { cause: error });
      failures.push({ driver: name, cause, fix });
    }
  }
  const { cause, fix } = failures[0]!;
  client.warn('NO_DRIVER', `No controller will be found: ${koffiFault() ?? cause}. ${fix()}`);
  return { driver: NO_DRIVER, failures };
}
