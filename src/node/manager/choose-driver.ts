import { causeOf } from '../../portable/checks/text.js';
import type { Driver, DriverClient, DriverName } from '../drivers/driver.js';
import { openDirectDriver } from '../drivers/sdl/direct.js';
import { openKmamalDriver } from '../drivers/sdl/kmamal.js';

export const DRIVER_CHOICES = ['auto', 'kmamal', 'direct', 'none'] as const;
export type DriverChoice = (typeof DRIVER_CHOICES)[number];

export interface DriverFailure {
  readonly driver: DriverName;
  readonly cause: string;
  readonly fix: string;
}

const NO_DRIVER: Driver = { name: 'none', sdl: null, poll() {}, close() {} };

const INSTALL_SDL: Partial<Record<NodeJS.Platform, string>> = {
  linux: 'Install SDL2 (on Debian and Ubuntu: sudo apt-get install libsdl2-2.0-0)',
  darwin: 'Install SDL2 (brew install sdl2)',
};

const SDL_DRIVERS = {
  kmamal: {
    open: openKmamalDriver,
    fix: 'Run "npm install @kmamal/sdl@0.11.13" with network access and load it on the main thread, or use the direct driver.',
  },
  direct: {
    open: openDirectDriver,
    fix: `${INSTALL_SDL[process.platform] ?? 'Install SDL2'}, or set GAMEPAD_NODE_SDL to the path of the library.`,
  },
} as const;

/** Opens the first driver that works, and says why those before it did not. */
export function openDriver(choice: DriverChoice, client: DriverClient): { driver: Driver; failures: DriverFailure[] } {
  const failures: DriverFailure[] = [];
  if (choice === 'none') return { driver: NO_DRIVER, failures };

  for (const name of choice === 'auto' ? (['kmamal', 'direct'] as const) : [choice]) {
    const { open, fix } = SDL_DRIVERS[name];
    try {
      return { driver: open(client), failures };
    } catch (error) {
      const cause = causeOf(error);
      if (choice !== 'auto') throw new Error(`The ${name} driver cannot start: ${cause}. ${fix}`, { cause: error });
      failures.push({ driver: name, cause, fix });
    }
  }
  const { cause, fix } = failures.at(-1)!;
  client.warn('NO_DRIVER', `No controller will be found: ${cause}. ${fix}`);
  return { driver: NO_DRIVER, failures };
}
