import type * as ChildProcess from 'node:child_process';
import { readFile } from 'node:fs';
import { basename } from 'node:path';
import { setTimeout } from 'node:timers';
import { debug, debugFailure } from '../../../../portable/util/debug.js';
import { usbId } from '../../../../portable/util/text.js';
import { type Battery, type BatteryLevel, levelAt, UNKNOWN_BATTERY } from '../../../../portable/vocabulary/battery.js';
import { loadModule } from '../../../system/load-module.js';
import { type EvdevNode, partsOf } from './sysfs.js';

type SysfsNode = Pick<EvdevNode, 'folder' | 'vendorId' | 'productId'>;

const REFRESH_TIME = 2000;
const ASKING_REFRESH_TIME = 30_000;

/** These drivers answer from what the pad last reported. Any other may ask the pad, and wait for many seconds. */
const NEVER_ASKS = /^(ps-controller|sony_controller|nintendo_switch|xpadneo|gip)/;

/** Xbox pads on Bluetooth send flags where a level belongs. The kernel scales them as one, which loses them. */
const isMisread = (node: SysfsNode, supply: string): boolean =>
  usbId(node).startsWith('045e') && supply.startsWith('hid-');

const NAMED_LEVELS: Partial<Record<string, BatteryLevel>> = {
  Critical: 'empty',
  Low: 'low',
  Normal: 'medium',
  High: 'full',
  Full: 'full',
};

export function parseBattery(uevent: string): Battery {
  const field = (name: string): string | undefined => new RegExp(`^POWER_SUPPLY_${name}=(.*)$`, 'm').exec(uevent)?.[1];
  const [status, capacity] = [field('STATUS'), Number(field('CAPACITY'))];
  // Drivers give 0 where they know no level: before the first report, and for a battery that is too hot to charge.
  const isUnknown = field('PRESENT') === '0' || (capacity === 0 && status !== 'Discharging');
  const percent = isUnknown || Number.isNaN(capacity) ? null : Math.max(0, Math.min(100, capacity));
  if (status === 'Charging' || status === 'Full') return { level: 'wired', percent, isCharging: status === 'Charging' };
  if (isUnknown) return UNKNOWN_BATTERY;
  const level = percent === null ? (NAMED_LEVELS[field('CAPACITY_LEVEL') ?? ''] ?? null) : levelAt(percent);
  return { level, percent, isCharging: status === 'Discharging' || status === 'Not charging' ? false : null };
}

/** In a process of its own, because Node cannot exit while a thread of its pool is still reading. */
function readApart(file: string, done: (text: string | null) => void): void {
  const child = (loadModule('node:child_process') as typeof ChildProcess).spawn('cat', [file], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  let text = '';
  child.stdout?.on('data', (chunk: Buffer) => (text += chunk.toString()));
  child
    .on('error', (error) => debugFailure('start cat', error))
    .on('close', (status) => done(status === 0 ? text : null));
  (child.stdout as { unref?(): void } | null)?.unref?.();
  child.unref();
}

const readings = new Set<Promise<void>>();

/** For a command that looks once and ends: a pad's first level comes a moment after it connects. */
export async function batteriesRead(): Promise<void> {
  await Promise.all(readings);
}

/** The battery of a pad that a kernel driver has, which its driver may add at any time. */
export class SysfsBattery {
  readonly #node: SysfsNode;
  readonly #changed: (battery: Battery) => void;
  #refreshTime = REFRESH_TIME;
  #isPending = true;
  #isClosed = false;

  constructor(node: SysfsNode, changed: (battery: Battery) => void) {
    this.#node = node;
    this.#changed = changed;
    this.#read();
  }

  /** For every poll. It goes by a timer, because reading the clock allocates. */
  refreshSoon(): void {
    if (this.#isPending) return;
    this.#isPending = true;
    setTimeout(this.#read, this.#refreshTime).unref();
  }

  /** The node's folder goes by its number, which the next device to come may get. */
  close(): void {
    this.#isClosed = true;
  }

  readonly #read = (): void => {
    if (this.#isClosed) return;
    const supply = partsOf(this.#node, 'power_supply').find((folder) => !isMisread(this.#node, basename(folder)));
    if (!supply) return void (this.#isPending = false);
    const mayAsk = !NEVER_ASKS.test(basename(supply));
    this.#refreshTime = mayAsk ? ASKING_REFRESH_TIME : REFRESH_TIME;
    const reading = new Promise<void>((resolve) => {
      const done = (uevent: string | null): void => {
        readings.delete(reading);
        resolve();
        this.#isPending = false;
        if (uevent === null) debug(`could not read the battery at ${supply}`);
        else if (!this.#isClosed) this.#changed(parseBattery(uevent));
      };
      if (mayAsk) readApart(`${supply}/uevent`, done);
      else readFile(`${supply}/uevent`, 'utf8', (error, uevent) => done(error ? null : uevent));
    });
    readings.add(reading);
  };
}
