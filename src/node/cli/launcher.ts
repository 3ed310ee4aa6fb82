import { type ChildProcess, spawn, type SpawnOptions } from 'node:child_process';
import type Which from 'which';
import { loadModule } from '../system/load-module.js';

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
export function createLauncher([program = '', ...args]: readonly string[]): Launch {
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
