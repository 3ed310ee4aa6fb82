import { readFile } from 'node:fs';
import { setTimeout } from 'node:timers';
import type { BatteryLevel } from '../../../../portable/vocabulary/hardware.js';
import { partsOf } from '../../../linux/device-info.js';

const REFRESH_TIME = 2000;

const NAMED_LEVELS: Partial<Record<string, BatteryLevel>> = {
  Critical: 'empty',
  Low: 'low',
  Normal: 'medium',
  High: 'full',
  Full: 'full',
};

/** The percentages are those at which SDL's own drivers change level. */
function parseLevel(uevent: string): BatteryLevel | null {
  const field = (name: string): string | undefined => new RegExp(`^POWER_SUPPLY_${name}=(.*)$`, 'm').exec(uevent)?.[1];
  if (['Charging', 'Full'].includes(field('STATUS') ?? '')) return 'wired';
  const percent = Number(field('CAPACITY'));
  if (Number.isNaN(percent)) return NAMED_LEVELS[field('CAPACITY_LEVEL') ?? ''] ?? null;
  return percent <= 5 ? 'empty' : percent <= 20 ? 'low' : percent <= 70 ? 'medium' : 'full';
}

const readings = new Set<Promise<void>>();

/** For a command that looks once and ends: a pad's first level comes a moment after it connects. */
export async function batteriesRead(): Promise<void> {
  await Promise.all(readings);
}

/** The battery of an evdev pad. */
export class SysfsBattery {
  readonly #file: string;
  readonly #changed: (level: BatteryLevel | null) => void;
  #isPending = true;

  static find(devicePath: string, changed: (level: BatteryLevel | null) => void): SysfsBattery | null {
    const [supply] = partsOf(devicePath, 'power_supply');
    return supply ? new SysfsBattery(`${supply}/uevent`, changed) : null;
  }

  private constructor(file: string, changed: (level: BatteryLevel | null) => void) {
    this.#file = file;
    this.#changed = changed;
    this.#read();
  }

  /** For every poll. It goes by a timer, because reading the clock allocates. */
  refreshSoon(): void {
    if (this.#isPending) return;
    this.#isPending = true;
    setTimeout(this.#read, REFRESH_TIME).unref();
  }

  /** Asynchronous, because the kernel may ask the device and wait for its answer. */
  readonly #read = (): void => {
    const reading = new Promise<void>((resolve) => {
      readFile(this.#file, 'utf8', (error, uevent) => {
        readings.delete(reading);
        resolve();
        this.#isPending = false;
        if (!error) this.#changed(parseLevel(uevent));
      });
    });
    readings.add(reading);
  };
}
