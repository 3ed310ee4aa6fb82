/** The one place that sees to it that motors and triggers stop: when their device closes, and before a signal ends the process. */
import { debugFailure } from '../../portable/checks/debug.js';
import { quote } from '../../portable/checks/text.js';
import type { Warn } from '../../portable/vocabulary/warning.js';

/** Ctrl-Break is SIGBREAK. */
const SIGNALS: NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP'];
if (process.platform === 'win32') SIGNALS.push('SIGBREAK');

const guarded = new Set<GuardedOutputs>();
let isListening = false;

function listen(isWanted: boolean): void {
  if (isWanted === isListening) return;
  isListening = isWanted;
  for (const signal of SIGNALS) {
    if (isWanted) process.prependListener(signal, onSignal);
    else process.off(signal, onSignal);
  }
}

function onSignal(signal: NodeJS.Signals): void {
  // We must still be listening here, because npm passes Ctrl-C on to its child, which so gets it twice.
  for (const outputs of guarded) outputs.stopNow();
  // Some of a program's handlers act only when they are the last one.
  listen(false);
  if (process.listenerCount(signal) > 0) return;
  // Windows can raise neither SIGHUP nor SIGBREAK.
  process.kill(process.pid, process.platform === 'win32' ? 'SIGTERM' : signal);
}

/** Motors or triggers that the system would leave running after the process has gone. The kernel stops evdev's by itself. */
export abstract class GuardedOutputs {
  protected isClosed = false;

  /** Turns everything off. It blocks until the device has been told, since the event loop may never turn again. */
  abstract stopNow(): void;

  close(isGone: boolean): void {
    if (!isGone) this.stopNow();
    this.isClosed = true;
    this.unguard();
  }

  protected get isGuarded(): boolean {
    return guarded.has(this);
  }

  /** Call this before anything starts. */
  protected guard(): void {
    guarded.add(this);
    listen(true);
  }

  /** Call this as soon as all has stopped: a process with a signal listener ignores Ctrl-C while its event loop is blocked. */
  protected unguard(): void {
    // The listeners stay a moment longer, or a signal that is already waiting for the event loop would be dropped.
    if (guarded.delete(this)) setTimeout(() => listen(guarded.size > 0), 1).unref();
  }
}

export type Refused = (cause: string) => void;

/** Warns of a device's first refusal only, since a game may ask again in every frame. */
export function warnOfFirstRefusal(name: string, warn: Warn, fix?: string): Refused {
  let hasWarned = false;
  return (cause) => {
    if (hasWarned) debugFailure(`rumble ${quote(name)}`, cause);
    else warn('RUMBLE_FAILED', `${quote(name)} refused to rumble: ${cause}.${fix ? ` ${fix}` : ''}`);
    hasWarned = true;
  };
}
