import { isMainThread } from 'node:worker_threads';
import { debug, debugFailure } from '../../portable/util/debug.js';
import { causeOf } from '../../portable/util/text.js';
import type { Backend, Host } from '../devices/backend.js';
import type { Driver, DriverClient, DriverName } from '../devices/driver.js';
import { joinHost } from '../devices/host.js';
import { LinuxBackend } from '../devices/linux/backend.js';
import { MacosBackend } from '../devices/macos/backend.js';
import { openDirectDriver, openKmamalDriver } from '../devices/sdl/drivers.js';
import { WindowsBackend } from '../devices/windows/backend.js';
import { koffiFault } from '../ffi/koffi.js';
import { addCommand, ourCommand, sdlAdvice } from '../system/advice.js';
import { THIS_PLATFORM } from '../system/load-module.js';
import { hasPermissionModel } from '../system/permissions.js';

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
  wakeups: () => ({ pollsInput: false }),
  close() {},
};

function nativeBackend(): new (host: Host) => Backend {
  if (process.platform === 'linux') return LinuxBackend;
  if (process.platform === 'win32') return WindowsBackend;
  if (process.platform === 'darwin') return MacosBackend;
  throw new Error('it runs on Linux, Windows and macOS only');
}

function openNativeDriver(client: DriverClient): Driver {
  const Native = nativeBackend();
  return { name: 'native', library: null, ...joinHost(Native, client, (host) => new Native(host)) };
}

/** In the order that `auto` tries them: SDL knows more hardware, and `kmamal` also starts its video. */
const DRIVERS = {
  direct: { open: openDirectDriver, fix: sdlAdvice },
  kmamal: {
    open: openKmamalDriver,
    fix: () => `Run ${ourCommand('setup --force')} and use the main thread, or use another driver.`,
  },
  native: { open: openNativeDriver, fix: sdlAdvice },
} as const;

export const AUTO_ORDER = Object.keys(DRIVERS) as (keyof typeof DRIVERS)[];

function koffiFix(): string {
  if (hasPermissionModel()) return "Under Node's permission model, it needs --allow-addons.";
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

  // SDL leaks descriptors when its worker is terminated, and on macOS can crash once its first thread has ended.
  const first = !isMainThread ? 'native' : sdl ? 'kmamal' : 'direct';
  const order = new Set([first, ...AUTO_ORDER] as const);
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
      // Without koffi no SDL would help.
      const fault = koffiFault();
      const [cause, fix] = fault ? [fault, koffiFix] : [causeOf(error), DRIVERS[name].fix];
      if (choice !== 'auto') throw new Error(`The ${name} driver cannot start: ${cause}. ${fix()}`, { cause: error });
      failures.push({ driver: name, cause, fix });
    }
  }
  const { cause, fix } = failures.find(({ driver }) => driver === 'direct')!;
  client.warn('NO_DRIVER', `No controller will be found: ${cause}. ${fix()}`);
  return { driver: NO_DRIVER, failures };
}
