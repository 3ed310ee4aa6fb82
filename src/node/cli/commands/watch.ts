import { type ChildProcess, spawn, type SpawnOptions } from 'node:child_process';
import type Which from 'which';
import { causeOf, hex4, printable, quote } from '../../../portable/util/text.js';
import type { BatteryLevel } from '../../../portable/vocabulary/battery.js';
import { isButtonName } from '../../../portable/vocabulary/controls.js';
import { matchesAny } from '../../../portable/vocabulary/device-filter.js';
import type { Gamepad } from '../../../portable/web/gamepad.js';
import { loadModule } from '../../system/load-module.js';
import { complain } from '../output.js';
import { createDescriber, type DriverOption, openManager } from '../pads.js';

export type Launch = (variables: Readonly<Record<string, string>>) => ChildProcess;

/** cmd.exe puts a variable's value into a line before it parses that, so these would act as its own syntax. */
function inertForCmd(value: string): string {
  return value
    .replace(/[&|<>^%!"]/g, '?')
    .replaceAll('(', '[')
    .replaceAll(')', ']');
}

/** A batch file, such as npm's, is read by cmd.exe. Node refuses to start one itself. */
function findBatchFile(program: string): string | null {
  const path = (loadModule('which') as typeof Which).sync(program, { nothrow: true });
  return path !== null && /\.(cmd|bat)$/i.test(path) ? path : null;
}

/** Starts a command with variables from a device, which stay text. A shell is used only for a batch file on Windows. */
function createLauncher([program = '', ...args]: readonly string[]): Launch {
  const isWindows = process.platform === 'win32';
  return (variables) => {
    const batchFile = isWindows ? findBatchFile(program) : null;
    const reachesCmd = batchFile !== null || (isWindows && /(^|[\\/])cmd(\.exe)?$/i.test(program));
    const entries = Object.entries(variables).map(
      ([name, value]) => [name, reachesCmd ? inertForCmd(value) : value] as const,
    );
    const options: SpawnOptions = {
      stdio: ['ignore', 'inherit', 'inherit'],
      env: { ...process.env, ...Object.fromEntries(entries) },
    };
    return batchFile
      ? (loadModule('cross-spawn') as typeof spawn)(batchFile, args, options)
      : spawn(program, args, options);
  };
}

/** Someone hammering a button must not fill the machine with slow commands. */
const MAX_RUNNING = 32;

export function isWatchEvent(name: string): boolean {
  return ['connect', 'disconnect', 'low-battery', 'button'].includes(name) || isButtonName(name);
}

const isLow = (level: BatteryLevel | null): boolean => level === 'low' || level === 'empty';

function createRunner(command: string[]): (details: Record<string, string>) => void {
  const [program = ''] = command;
  const launch = createLauncher(command);
  let running = 0;
  return (details) => {
    if (running >= MAX_RUNNING) return complain(`skipped an event: ${MAX_RUNNING} commands are still running`);
    const failed = (error: unknown): void => complain(`${quote(program)} did not start: ${causeOf(error)}`);
    try {
      const child = launch(details);
      running++;
      child.on('error', failed).on('close', (status, signal) => {
        running--;
        if (status !== 0 && child.pid !== undefined)
          complain(`${quote(program)} ended with ${signal ?? `status ${status}`}`);
      });
    } catch (error) {
      failed(error);
    }
  };
}

export function watch(
  command: string[],
  { on, device, driver }: DriverOption & { on: string[]; device?: string[] },
): void {
  const manager = openManager({ driver });
  const describe = createDescriber(manager);
  const run = createRunner(command);
  const lowPads = new WeakSet<Gamepad>();

  const fire = (event: string, gamepad: Gamepad, button: string = ''): void => {
    const pad = describe(gamepad);
    if (!(on.includes(event) || on.includes(button)) || (device && !matchesAny(device, pad))) return;
    run({
      GAMEPAD_EVENT: event,
      GAMEPAD_INDEX: String(pad.index),
      GAMEPAD_NAME: printable(pad.name),
      GAMEPAD_VENDOR_ID: hex4(pad.vendorId),
      GAMEPAD_PRODUCT_ID: hex4(pad.productId),
      GAMEPAD_GUID: pad.guid,
      GAMEPAD_BUTTON: button,
      GAMEPAD_BATTERY: pad.battery ?? '',
    });
  };
  const checkBattery = (gamepad: Gamepad, level: BatteryLevel | null): void => {
    if (isLow(level) && !lowPads.has(gamepad)) fire('low-battery', gamepad);
    if (isLow(level)) lowPads.add(gamepad);
    else lowPads.delete(gamepad);
  };

  manager.on('gamepadconnected', ({ gamepad }) => {
    fire('connect', gamepad);
    checkBattery(gamepad, describe(gamepad).battery);
  });
  manager.on('gamepaddisconnected', ({ gamepad }) => fire('disconnect', gamepad));
  manager.on('batterychange', ({ gamepad, level }) => checkBattery(gamepad, level));
  if (on.some((event) => event === 'button' || isButtonName(event))) {
    manager.on('buttondown', ({ gamepad, name }) => fire('button', gamepad, name));
  }
}
