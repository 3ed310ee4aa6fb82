/** The log that `NODE_DEBUG=gamepad-node` switches on. Portable code writes to it too, so `util.debuglog` cannot serve. */
import { causeOf, printable } from './text.js';

interface NodeProcess {
  readonly pid?: number;
  readonly env?: Partial<Record<string, string>>;
  readonly stderr?: { write(text: string): unknown };
}

const nodeProcess = (): NodeProcess | undefined => (globalThis as { process?: NodeProcess }).process;

/** By Node's rules: a list of names with commas between them, in any case, where `*` stands for any text. */
function isSwitchedOn(): boolean {
  const sections = nodeProcess()?.env?.NODE_DEBUG;
  if (!sections) return false;
  const patterns = sections.split(',').map((name) => name.replace(/[^\w*-]/g, '').replaceAll('*', '.*'));
  return new RegExp(`^(${patterns.join('|')})$`, 'i').test('gamepad-node');
}

let isOn: boolean | undefined;

/** Never call it in every frame: its message is built even while the log is off. */
export function debug(message: string): void {
  if (!(isOn ??= isSwitchedOn())) return;
  const { pid, stderr } = nodeProcess()!;
  stderr?.write(`GAMEPAD-NODE ${pid}: ${printable(message)}\n`);
}

/** For an error that the program is not told of. `attempt` completes "could not ...". */
export function debugFailure(attempt: string, error: unknown): void {
  debug(`could not ${attempt}: ${causeOf(error)}`);
}

/** For a step that may fail unnoticed, as reading a device that has just gone does. Null if it threw. */
export function tryTo<Result>(attempt: string, step: () => Result): Result | null {
  try {
    return step();
  } catch (error) {
    debugFailure(attempt, error);
    return null;
  }
}

/** Surfaces an error from the user's code as an uncaught exception, without unwinding ours. */
export function reportError(error: unknown): void {
  queueMicrotask(() => {
    throw error;
  });
}
